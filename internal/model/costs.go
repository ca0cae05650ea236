package model

import (
	"errors"
	"math"
	"sync/atomic"

	"github.com/robustmoco/robustmoco/internal/decimal"
	"github.com/robustmoco/robustmoco/moco"
)

// Costs are the scaled numbers of an objective, which all its budgets share.
type Costs struct {
	Nominal, Deviation []int64 // by element
	Total              int64   // the sum of the absolute values of both
	Deviating          int     // the number of elements with a deviation
	// Key holds what solvers have prepared for these costs.
	Key moco.Key

	exp     int   // a cost of 1 is 10^exp to the user
	rounded bool  // whether any number changed
	coarse  bool  // whether the user asked for that
	excess  int64 // the most by which rounding can have raised a set's cost
	deficit int64 // and lowered it
	// The user's own nominal costs, as minimised, and deviations. They are kept
	// only where the integers do not tell all about them.
	source [][]float64
	fine   atomic.Pointer[fineCosts]
}

func (o *Objective) scale(nominal, deviation []float64, resolution float64) error {
	var s decimal.Scaled
	var err error
	if resolution == 0 {
		s, err = decimal.Scale(nominal, deviation)
	} else if exp, ok := powerOfTen(resolution); ok {
		s, err = decimal.Round(exp, nominal, deviation)
	} else {
		return o.Errorf(-1, "resolution %v is not a power of ten", resolution)
	}
	if r := (*decimal.RangeError)(nil); errors.As(err, &r) {
		return o.Errorf(r.Index, "%w: a value of size %g leaves room for a resolution of only %g; correct it, or choose that resolution",
			moco.ErrPrecision, math.Abs(r.Value), r.Resolution)
	}
	if math.IsInf(decimal.Float(s.Total, s.Exp), 0) {
		return o.Errorf(-1, "the costs add up to more than a float64 holds")
	}
	o.Costs = newCosts(s)
	if s.Rounded || s.Noisy {
		o.source, o.coarse = [][]float64{nominal, deviation}, s.Rounded && resolution != 0
		// Each number moved by at most half a unit, and may have had noise.
		o.excess = int64(len(nominal)) + s.Total>>(decimal.NoiseBits-1) + 1
		o.deficit = int64(len(nominal))
	}
	return nil
}

func newCosts(s decimal.Scaled) *Costs {
	c := &Costs{Nominal: s.Columns[0], Deviation: s.Columns[1], Total: s.Total, exp: s.Exp, rounded: s.Rounded}
	for _, d := range c.Deviation {
		if d > 0 {
			c.Deviating++
		}
	}
	return c
}

func powerOfTen(x float64) (exp int, ok bool) {
	if !(x > 0) || math.IsInf(x, 0) {
		return 0, false
	}
	exp = int(math.Round(math.Log10(x)))
	return exp, decimal.Float(1, exp) == x
}

// own returns an element's numbers as the user gave them, but minimised.
func (c *Costs) own(e int) (nominal, deviation float64) {
	if c.source != nil {
		return c.source[0][e], c.source[1][e]
	}
	return decimal.Float(c.Nominal[e], c.exp), decimal.Float(c.Deviation[e], c.exp)
}

// Restrict returns o for some of its elements, numbered anew. It serves a search,
// and knows nothing of the user's own numbers.
func (o Objective) Restrict(elements []int32) Objective {
	nominal, deviation := make([]int64, len(elements)), make([]int64, len(elements))
	for i, e := range elements {
		nominal[i], deviation[i] = o.Nominal[e], o.Deviation[e]
	}
	o.Costs = &Costs{Nominal: nominal, Deviation: deviation, Total: o.Total, Deviating: o.Deviating}
	return o
}

// Select returns o for a list of its elements, in which each comes up to so many times and
// -1 costs nothing. Unlike [Objective.Restrict] it serves a whole run. The scale stays,
// unless the total outgrows it.
func (o Objective) Select(elements []int32, times int) (Objective, error) {
	s := decimal.Scaled{Columns: [][]int64{pick(o.Nominal, elements), pick(o.Deviation, elements)}, Exp: o.exp, Rounded: o.rounded}
	for e, c := range s.Columns[0] {
		s.Total = min(s.Total+max(c, -c)+s.Columns[1][e], decimal.Huge)
	}
	old := o.Costs
	if s.Total = max(s.Total, old.Total); s.Total > decimal.MaxTotal {
		nominal, deviation := make([]float64, len(elements)), make([]float64, len(elements))
		for i, e := range elements {
			if e >= 0 {
				nominal[i], deviation[i] = old.own(int(e))
			}
		}
		if err := o.scale(nominal, deviation, 0); err != nil {
			return o, err
		}
		return o.WithGamma(o.userGamma)
	}
	o.Costs = newCosts(s)
	o.coarse, o.excess, o.deficit = old.coarse, old.excess*int64(times), old.deficit*int64(times)
	for i := 0; i < len(old.source) && len(elements) > 0; i++ { // nothing is rounded in an empty list
		o.source = append(o.source, pick(old.source[i], elements))
	}
	return o.WithGamma(o.userGamma)
}

func pick[T int64 | float64](column []T, elements []int32) []T {
	picked := make([]T, len(elements))
	for i, e := range elements {
		if e >= 0 {
			picked[i] = column[e]
		}
	}
	return picked
}

// Blur returns how much rounding can change the difference between the costs of two sets.
func (c *Costs) Blur() int64 { return c.excess + c.deficit }
