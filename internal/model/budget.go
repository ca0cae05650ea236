package model

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/robustmoco/robustmoco/internal/decimal"
	"github.com/robustmoco/robustmoco/moco"
)

// A Budget says how much of its deviations a set suffers in one objective. All
// that differs between its kinds, a whole Γ, a fractional one and a cap, is in
// this file; solvers ask it and do not look at the kind.
type Budget struct {
	Gamma float64 // Γ, at most the number of elements that can deviate
	Whole int     // ⌊Γ⌋
	Unit  int64   // the value of a cost of 1

	cap        int64 // the most that deviations add to a value, or decimal.Huge
	share, per int64 // (Γ - ⌊Γ⌋) × Unit is share/per
	places     int   // Unit is 10^places
	inexact    bool  // whether values are rounded up for want of more places
}

// Certain is the budget of an objective without uncertainty.
var Certain = Budget{Unit: 1, cap: decimal.Huge, per: 1}

// WithGamma returns a copy of o with another Γ. It shares the costs.
func (o Objective) WithGamma(gamma float64) (Objective, error) {
	if !(gamma >= 0) {
		return o, o.Errorf(-1, "gamma %v is negative or NaN", gamma)
	}
	o.userGamma, gamma = gamma, min(gamma, float64(o.Deviating))
	b := Budget{Gamma: gamma, Whole: int(gamma), Unit: 1, cap: decimal.Huge, per: 1}
	share, sharePlaces := decimal.Fraction(gamma)
	capped := gamma > 0 && o.userCap > 0 && !math.IsInf(o.userCap, 0) && decimal.Floor(o.userCap, o.exp) < o.Total
	needed := sharePlaces
	if capped && decimal.Floor(o.userCap, o.exp) != decimal.Ceil(o.userCap, o.exp) {
		needed = max(needed, decimal.Places(o.userCap)+o.exp, 1)
	}
	for b.places < needed && o.Total*b.Unit <= decimal.MaxTotal/10 {
		b.places++
		b.Unit *= 10
	}
	b.inexact = b.places < needed
	b.share = share * decimal.Pow10(max(0, b.places-sharePlaces))
	b.per = decimal.Pow10(max(0, sharePlaces-b.places))
	if capped {
		b.cap = decimal.Ceil(o.userCap, o.exp-b.places)
	}
	o.Budget = b
	return o, nil
}

// Fractional reports whether Γ is not a whole number.
func (b *Budget) Fractional() bool { return b.share > 0 }

// capped reports whether the total deviation has a cap.
func (b *Budget) capped() bool { return b.cap < decimal.Huge }

// Ranks returns ⌈Γ⌉, the number of largest deviations that count.
func (b *Budget) Ranks() int {
	if b.Fractional() {
		return b.Whole + 1
	}
	return b.Whole
}

// Part returns the value of the fractional part of Γ times the cost d ≥ 0.
// It is the only place where a value may be rounded. As all other terms are
// whole, every algorithm arrives at the exact worst case, rounded up.
func (b *Budget) Part(d int64) int64 {
	if b.per == 1 {
		return b.share * d
	}
	hi, lo := bits.Mul64(uint64(b.share), uint64(d))
	q, r := bits.Div64(hi, lo, uint64(b.per))
	return int64(q + min(r, 1))
}

// Times returns the value of Γ times the cost d ≥ 0, at most decimal.Huge.
func (b *Budget) Times(d int64) int64 {
	if d >= decimal.Huge/b.Unit/int64(b.Whole+1) {
		return decimal.Huge
	}
	return int64(b.Whole)*d*b.Unit + b.Part(d)
}

// Suffered returns the value that the deviation d adds to the worst case, if
// rank deviations come before it and have added spent.
func (b *Budget) Suffered(rank int, d, spent int64) int64 {
	switch {
	case rank < b.Whole:
		return min(d*b.Unit, b.cap-spent)
	case rank == b.Whole:
		return min(b.Part(d), b.cap-spent)
	}
	return 0
}

// Worst returns the worst-case value of a set with the profile p.
func (b *Budget) Worst(p Profile) int64 {
	var spent int64
	for rank, d := range p.Deviations[:min(len(p.Deviations), b.Ranks())] {
		spent += b.Suffered(rank, d, spent)
	}
	return p.Nominal*b.Unit + spent
}

// ownSurcharge is what Worst adds to the nominal cost, for the user's own
// deviations and the least reading of the budget. It reorders them.
func (o *Objective) ownSurcharge(deviations []float64) *big.Rat {
	slices.Sort(deviations)
	sum, one := new(big.Rat), big.NewRat(1, 1)
	left := decimal.Rat(decimal.Least(min(o.userGamma, float64(len(deviations)))))
	for _, d := range slices.Backward(deviations) {
		if left.Sign() <= 0 {
			break
		}
		share := slices.MinFunc([]*big.Rat{left, one}, (*big.Rat).Cmp)
		sum.Add(sum, new(big.Rat).Mul(share, decimal.Rat(d)))
		left.Sub(left, one)
	}
	if o.userCap == 0 || math.IsInf(o.userCap, 0) {
		return sum
	}
	return slices.MinFunc([]*big.Rat{sum, decimal.Rat(decimal.Least(o.userCap))}, (*big.Rat).Cmp)
}

// budgetExcess returns the most by which a value can exceed that of ownSurcharge
// through rounding up, or through noise in Γ or the cap.
func (o *Objective) budgetExcess() int64 {
	switch {
	case decimal.Computed(o.Gamma) || o.capped() && decimal.Computed(o.userCap):
		return (o.Total*o.Unit)>>(decimal.NoiseBits-1) + 2
	case o.inexact:
		return 1
	}
	return 0
}

// UsesNominal reports whether Value reads its first argument.
func (b *Budget) UsesNominal() bool { return b.capped() }

// Clip returns a cost such that, if no deviation counts for more, the cap never binds.
func (b *Budget) Clip() int64 {
	if !b.capped() {
		return decimal.Huge
	}
	return b.cap / b.Unit / int64(b.Ranks())
}

// Value returns the worst case of a set from its costs if no element deviates,
// if ⌊Γ⌋ do and if ⌈Γ⌉ do. It rises with each, so it turns lower bounds on them
// into one on the worst case.
func (b *Budget) Value(nominal, whole, next int64) int64 {
	v := whole * b.Unit
	if b.Fractional() {
		v += b.Part(next - whole)
	}
	if b.capped() {
		v = min(v, nominal*b.Unit+b.cap)
	}
	return v
}

// SharesThresholds reports whether a set's own threshold has the same rank among
// its deviations under both budgets.
func (b *Budget) SharesThresholds(other *Budget) bool {
	return b.Gamma == other.Gamma && !b.capped() && !other.capped()
}

// Thresholds returns those that DSA needs, given the falling deviations that
// serve for Γ alone. A cap is one more threshold, which no deviation passes, and
// is at least as good as any θ for which Γθ reaches it.
func (b *Budget) Thresholds(deviations []int64) []int64 {
	if !b.capped() {
		return deviations
	}
	return slices.Insert(slices.DeleteFunc(deviations, func(theta int64) bool { return b.Times(theta) >= b.cap }), 0, decimal.Huge)
}

// Offset returns the value that a threshold θ adds to every set: Γθ, or the cap.
func (b *Budget) Offset(theta int64) int64 { return min(b.Times(theta), b.cap) }

// Varies reports whether a worst case is more than a sum of fixed costs: some
// deviations count, but not always all.
func (o *Objective) Varies() bool { return o.Gamma > 0 && !o.AllDeviate() }

// Uncertain returns o for an oracle that computes worst cases itself. They come
// out as values.
func (o *Objective) Uncertain() moco.UncertainCosts {
	c := moco.UncertainCosts{Nominal: make([]int64, len(o.Nominal)), Deviation: make([]int64, len(o.Nominal)), Gamma: o.Gamma}
	for e := range c.Nominal {
		c.Nominal[e], c.Deviation[e] = o.Nominal[e]*o.Unit, o.Deviation[e]*o.Unit
	}
	if o.capped() {
		c.Cap = o.cap
	}
	return c
}

// A Hit is the value that one element's deviation adds in a scenario.
type Hit struct {
	Element int
	Value   float64
}

// AllDeviate reports whether every set suffers all its deviations in full.
func (o *Objective) AllDeviate() bool { return o.Whole >= o.Deviating && !o.capped() }

// Scenario returns a scenario that is bad for a mixture of sets, which has the
// given share of each candidate. No set's worst case is below its cost in a
// scenario, nor in an average of several.
//
// Clique returns the elements that no set has together with a given one, and that one.
// They can all deviate for one unit of the budget (Büsing, Gersing and Koster 2023). No
// two candidates may be of one clique, and share is for all of its elements.
func (o *Objective) Scenario(candidates []int, share []float64, clique func(e int) []int) []Hit {
	// spend deals out the budget in the order of key, and returns what that adds.
	spend := func(key func(e int) float64) (hits []Hit, added float64) {
		ranked := make([]Hit, len(candidates))
		for j, first := range candidates {
			ranked[j].Element = first
			for _, e := range clique(first) {
				ranked[j].Value += key(e)
			}
		}
		slices.SortFunc(ranked, func(a, b Hit) int { return cmp.Or(cmp.Compare(b.Value, a.Value), a.Element-b.Element) })
		var spent int64
		for rank, first := range ranked[:min(len(ranked), o.Ranks())] {
			var most int64
			for _, e := range clique(first.Element) {
				if v := o.Suffered(rank, o.Deviation[e], spent); v > 0 {
					hits, most, added = append(hits, Hit{e, float64(v)}), max(most, v), added+share[e]*float64(v)
				}
			}
			spent += most
		}
		return hits, added
	}
	hits, added := spend(func(e int) float64 { return share[e] * float64(o.Deviation[e]) })
	if o.capped() { // a cap is best spent on what most of the sets have
		if other, more := spend(func(e int) float64 { return share[e] }); more > added {
			return other
		}
	}
	return hits
}

// OwnThreshold returns a threshold at which a set with the given positive
// deviations, largest first, costs just its worst case.
func (b *Budget) OwnThreshold(deviations []int64) int64 {
	switch {
	case b.Gamma == 0 || b.Worst(Profile{Deviations: deviations}) == b.cap:
		return decimal.Huge
	case len(deviations) <= b.Whole:
		return 0
	}
	return deviations[b.Whole]
}
