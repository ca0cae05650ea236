package mip

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/robustmoco/robustmoco/internal/decimal"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/robust"
)

// A charge is an objective of a model whose helpers have costs. It is minimised, and
// counts in a power of ten in which all sums are whole unless a helper is continuous.
type charge struct {
	nominal row[float64]
	// Each of these sums deviates for one unit of Γ: a clique of elements, or a helper.
	groups      []row[float64]
	gamma       float64
	least, most int64

	exp        int
	continuous *Helper // one that has a cost, if there is any
	resolution float64
	// standIn has the scale and the range of the charge, for a run.
	standIn robust.Objective[int]
}

// The digits that a charge's range may take: floating point adds up whole numbers of
// so many without error, and a solver places continuous helpers to about so many.
const wholeDigits, continuousDigits = 13, 9

func (p *pricedModel) newCharge(index int, o robust.Objective[int], helpers []UnitCost) (*charge, error) {
	fault := func(element int, format string, args ...any) error {
		return &moco.InputError{Objective: index, Name: o.Name, Element: element, Err: fmt.Errorf(format, args...)}
	}
	switch {
	case o.Cost == nil:
		return nil, fault(-1, "the Cost function is nil, and so is Helpers")
	case !(o.Gamma >= 0):
		return nil, fault(-1, "gamma %v is negative or NaN", o.Gamma)
	case o.Cap != 0 || o.Resolution != 0:
		return nil, fault(-1, "%w: a Cap or a Resolution in a model whose helpers have costs", errors.ErrUnsupported)
	}
	// An entry is a sum of variables with its unit cost.
	type entry struct {
		UnitCost
		parts []term[float64]
		group int
	}
	var entries []entry
	for g, clique := range p.model.cliques {
		for _, e := range clique {
			nominal, deviation := o.Cost(e)
			if !finite(nominal) || !finite(deviation) || deviation < 0 {
				return nil, fault(e, "cost %v or deviation %v is not finite, or the deviation is negative", nominal, deviation)
			}
			entries = append(entries, entry{UnitCost{nil, nominal, deviation}, []term[float64]{{e, 1}}, g})
		}
	}
	c := &charge{groups: make([]row[float64], len(p.model.cliques)+len(helpers)), gamma: min(o.Gamma, float64(len(entries)+len(helpers)))}
	for i, u := range helpers {
		if entries = append(entries, entry{u, p.parts[u.Helper], len(p.model.cliques) + i}); !u.Helper.Whole && (u.Nominal != 0 || u.Deviation != 0 && c.gamma > 0) {
			c.continuous = cmp.Or(c.continuous, u.Helper)
		}
	}
	total, places := 0.0, 0
	for i := range entries {
		e := &entries[i]
		if c.gamma == 0 {
			e.Deviation = 0
		}
		least, most := row[float64]{terms: e.parts}.span(p.model.variables)
		total += (math.Abs(e.Nominal) + e.Deviation) * max(-least, most)
		places = max(places, decimal.Places(e.Nominal), decimal.Places(e.Deviation)+decimal.Places(c.gamma))
	}
	if !(total < 1e290) {
		return nil, fault(-1, "the costs add up to more than a float64 holds")
	}
	size := int(math.Floor(math.Log10(max(total, 1e-280)))) + 1
	if c.exp = max(-places, size-wholeDigits); c.continuous != nil {
		c.exp = size - continuousDigits
	}
	if c.exp > -places || c.continuous != nil {
		c.resolution = decimal.Float(1, c.exp)
	}
	for _, e := range entries {
		if o.Maximize {
			e.Nominal = -e.Nominal
		}
		for k, r := range []*row[float64]{&c.nominal, &c.groups[e.group]} {
			own := []float64{e.Nominal, e.Deviation}[k]
			v := own / decimal.Float(1, c.exp)
			if c.continuous == nil {
				if math.Abs(math.Round(v)-v) > 1e-6*math.Abs(v) && e.Helper != nil {
					return nil, fault(-1, "%w: the cost %v of %s is too fine for a total of up to %.3g; lower the Max of the helpers, or round it to %g",
						moco.ErrPrecision, own, e.Helper.label(), total, c.resolution)
				}
				v = math.Round(v)
			}
			for _, t := range e.parts {
				if x := p.model.variables[t.variable]; v != 0 && (x.low != 0 || x.high != 0) {
					r.terms = append(r.terms, term[float64]{t.variable, v * t.coefficient})
				}
			}
		}
	}
	c.groups = slices.DeleteFunc(c.groups, func(g row[float64]) bool { return g.terms == nil })
	least, most := c.nominal.span(p.model.variables)
	for _, g := range c.groups {
		low, high := g.span(p.model.variables)
		most += max(-low, high)
	}
	c.least, c.most = int64(math.Floor(least))-1, int64(math.Ceil(most))+1
	c.standIn = robust.Objective[int]{
		Name: o.Name, Maximize: o.Maximize, LimitOnly: o.LimitOnly, Resolution: decimal.Float(1, c.exp),
		// An odd number keeps the scale from being any coarser.
		Cost: func(int) (float64, float64) { return decimal.Float(max(-c.least, c.most)|1, c.exp), 0 },
	}
	return c, nil
}

// scenario returns the costs when the deviations that are worst for the values occur.
// The sum of those values is their worst case, and that of no others is above theirs.
func (c *charge) scenario(values []float64) row[float64] {
	order, sums := make([]int, len(c.groups)), make([]float64, len(c.groups))
	for g := range order {
		order[g], sums[g] = g, c.groups[g].sum(values)
	}
	slices.SortStableFunc(order, func(g, h int) int { return cmp.Compare(math.Abs(sums[h]), math.Abs(sums[g])) })
	costs := row[float64]{terms: slices.Clone(c.nominal.terms)}
	for rank, g := range order[:min(len(order), int(math.Ceil(c.gamma)))] {
		share := 1.0
		if digits, places := decimal.Fraction(c.gamma); rank == int(c.gamma) {
			share = decimal.Float(digits, -places)
		}
		for _, t := range c.groups[g].terms {
			costs.terms = append(costs.terms, term[float64]{t.variable, t.coefficient * math.Copysign(share, sums[g])})
		}
	}
	return costs
}

// worst returns the worst case of the values, rounded up but for noise.
func (c *charge) worst(values []float64) int64 {
	return int64(math.Ceil(c.scenario(values).sum(values) - 0.02))
}

func worstCases(charges []*charge, values []float64) (worst []int64) {
	for _, c := range charges {
		worst = append(worst, c.worst(values))
	}
	return worst
}

// report returns the nominal value and the worst case as the user sees them.
func (c *charge) report(values []float64) (nominal, worst float64) {
	seen := func(v float64) float64 {
		if c.standIn.Maximize {
			v = 0 - v
		}
		if c.continuous == nil {
			return decimal.Float(int64(v), c.exp)
		}
		v, _ = strconv.ParseFloat(strconv.FormatFloat(v*decimal.Float(1, c.exp), 'g', 11, 64), 64) // it parses what it formats
		return v
	}
	if worst = float64(c.worst(values)); c.continuous != nil {
		worst = c.scenario(values).sum(values)
	}
	return seen(c.nominal.sum(values)), seen(worst)
}

// add adds the robust counterpart to a program, and returns terms whose least sum is
// the worst case. That is Γθ + Σ q as for elements, with θ and the q in a unit of their own.
func (c *charge) add(m *program) row[float64] {
	sum := m.inUnits(c.nominal)
	var largest float64
	for _, g := range c.groups {
		least, most := m.inUnits(g).span(m.variables)
		largest = max(largest, -least, most)
	}
	if largest == 0 {
		return sum
	}
	unit := powerOfTwo(largest / reliable)
	excess := variable{high: largest/unit + 1}
	theta := m.newVariable(excess)
	sum.terms = append(sum.terms, term[float64]{theta, min(c.gamma, float64(len(c.groups))) * unit})
	for _, g := range c.groups {
		q := m.newVariable(excess)
		sum.terms = append(sum.terms, term[float64]{q, unit})
		least, _ := m.inUnits(g).span(m.variables)
		for _, side := range m.inUnits(g).times(1 / unit).sides(least < 0) {
			m.rows = append(m.rows, row[float64]{terms: append(side.terms, term[float64]{theta, -1}, term[float64]{q, -1})})
		}
	}
	return sum
}
