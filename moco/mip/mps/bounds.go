package mps

import (
	"fmt"
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/internal/decimal"
	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/robust"
)

var inf = math.Inf(1)

// A span is a lower and an upper bound.
type span [2]float64

// bounds returns finite bounds for each variable, within which the front is whole.
func (f *File) bounds() ([]span, error) {
	if len(f.Constants) != len(f.Objectives) || slices.Contains(f.Variables, nil) || len(f.Variables) != f.columns ||
		slices.ContainsFunc(f.Objectives, func(o robust.Objective[*Variable]) bool { return o.Cost == nil }) {
		return nil, text.Invalidf("the file has lost or gained a variable, a constant or a Cost since it was read")
	}
	bounds := make([]span, len(f.Variables))
	for j, v := range f.Variables {
		if bounds[j] = (span{v.Min, v.Max}); v.OrZero {
			bounds[j] = span{min(v.Min, 0), max(v.Max, 0)}
		}
		if v.Whole {
			bounds[j] = span{math.Ceil(bounds[j][0]), math.Floor(bounds[j][1])}
		}
	}
	const rounds = 50 // each takes linear time, and passes along any chain that is in the order of the file or its reverse
	for round := 0; round < rounds && (f.imply(bounds, round%2 == 1) || f.suffice(bounds)); round++ {
	}
	for j, b := range bounds {
		switch name := f.Variables[j].Name; {
		case !(b[0] <= b[1]):
			return nil, fmt.Errorf("%w: the bounds and constraints leave no value for %s", moco.ErrInfeasible, text.Quote(name))
		case b[1] == inf:
			return nil, text.Invalidf("the variable %s needs an upper bound, as the constraints give it none; add a line such as %s to BOUNDS", text.Quote(name), text.Quote(" UP "+f.boundSet+" "+name+" 1000"))
		case b[0] == -inf:
			return nil, text.Invalidf("the variable %s needs a lower bound, as the constraints give it none; add a line such as %s to BOUNDS", text.Quote(name), text.Quote(" LO "+f.boundSet+" "+name+" -1000"))
		}
	}
	return bounds, nil
}

// rests calls visit with each term of a row, and the range that the sum of the others had at first.
func (r *row) rests(bounds []span, visit func(t term, rest span)) {
	own := func(t term) span {
		a, b := t.coefficient*bounds[t.variable][0], t.coefficient*bounds[t.variable][1]
		return span{min(a, b), max(a, b)}
	}
	var sum, size span
	var open [2]int
	for _, t := range r.terms {
		for side, x := range own(t) {
			if text.Finite(x) {
				sum[side], size[side] = sum[side]+x, size[side]+math.Abs(x)
			} else {
				open[side]++
			}
		}
	}
	for _, t := range r.terms {
		rest := span{-inf, inf}
		for side, x := range own(t) {
			noise := size[side] * 1e-12 * float64(2*side-1)
			if text.Finite(x) && open[side] == 0 {
				rest[side] = sum[side] - x + noise
			} else if !text.Finite(x) && open[side] == 1 {
				rest[side] = sum[side] + noise
			}
		}
		visit(t, rest)
	}
}

// outward rounds an upper bound, on side 1, or a lower one away from the other: to the last whole
// number within it, or else to four digits.
func outward(x float64, side int, whole bool) float64 {
	sign := float64(2*side - 1)
	if x *= sign; whole {
		return sign*math.Floor(x+math.Abs(x)*1e-12+1e-9) + 0
	} else if x == 0 || !text.Finite(x) {
		return sign*x + 0
	}
	exp := max(int(math.Floor(math.Log10(math.Abs(x))))-3, -9)
	return sign*decimal.Float(decimal.Ceil(x+math.Abs(x)*1e-12, exp), exp) + 0
}

// imply closes the open bounds that a single row implies, and reports whether there were any.
func (f *File) imply(bounds []span, backward bool) (changed bool) {
	order := slices.All(f.rows)
	if backward {
		order = slices.Backward(f.rows)
	}
	before := slices.Clone(bounds) // later rows may narrow what this round has closed
	for _, r := range order {
		r.rests(bounds, func(t term, rest span) {
			a, b := (r.low-rest[1])/t.coefficient, (r.high-rest[0])/t.coefficient
			for side, x := range (span{min(a, b), max(a, b)}) {
				j := t.variable
				if x = outward(x, side, f.Variables[j].Whole); !text.Finite(before[j][side]) && text.Finite(x) && x < bounds[j][side] == (side == 1) {
					bounds[j][side], changed = x, true
				}
			}
		})
	}
	return changed
}

// suffice closes a bound in whose direction no objective gains, where all rows that need the variable
// to go that way are kept whatever the others do. A solution beyond it can be moved back.
func (f *File) suffice(bounds []span) (changed bool) {
	enough := make([]span, len(bounds)) // from 0, as deviations grow with the size
	for _, r := range f.rows {
		r.rests(bounds, func(t term, rest span) {
			for side, bound := range (span{r.low, r.high}) {
				if e, x := &enough[t.variable], (bound-rest[side])/t.coefficient; text.Finite(bound) && t.coefficient > 0 == (side == 0) {
					e[1] = max(e[1], x)
				} else if text.Finite(bound) {
					e[0] = min(e[0], x)
				}
			}
		})
	}
	for j, v := range f.Variables {
		for side, x := range (span{min(enough[j][0], bounds[j][1], v.Max), max(enough[j][1], bounds[j][0], v.Min)}) {
			gains := func(o robust.Objective[*Variable]) bool {
				nominal, _ := o.Cost(v)
				return nominal != 0 && nominal < 0 == (side == 1) != o.Maximize
			}
			if !text.Finite(bounds[j][side]) && text.Finite(x) && !slices.ContainsFunc(f.Objectives, gains) {
				if bounds[j][side], changed = outward(x, side, false), true; v.Whole {
					bounds[j][side] = math.Copysign(math.Ceil(math.Abs(x)), x) + 0
				}
			}
		}
	}
	return changed
}
