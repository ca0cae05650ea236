package model

import (
	"context"
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/internal/decimal"
)

// A Reroundable is an oracle's refusal of costs that rounding each to the nearest
// may have spoilt, as when that turns a cycle of a graph negative. The remedy travels
// with the error, and so passes any wrapper around the oracle.
type Reroundable struct {
	Err error
	// Reround returns the objectives, rounded otherwise where that is needed.
	Reround func(context.Context, []Objective) ([]Objective, error)
}

func (r *Reroundable) Error() string { return r.Err.Error() }
func (r *Reroundable) Unwrap() error { return r.Err }

// MayCancel reports whether o has costs of both signs that were rounded or have
// noise. Only then can rounding change the sign of a sum.
func (o *Objective) MayCancel() bool {
	return o.source != nil && slices.Min(o.source[0]) < 0 && slices.Max(o.source[0]) > 0
}

// Finer returns the user's own nominal costs, rounded up to units of which per make
// a cost of 1, or nil if o has them exactly. If any is computed, all count as
// noisy: a difference of computed numbers can have few digits by chance.
func (o *Objective) Finer() (costs []int64, per int64) {
	if o.source == nil {
		return nil, 1
	}
	places := 0
	for per = 1; o.Total+int64(len(o.Nominal)) <= decimal.Huge/10/per; per *= 10 {
		places++
	}
	noisy := slices.ContainsFunc(o.source[0], decimal.Computed)
	for _, c := range o.source[0] {
		if noisy {
			c += math.Ldexp(math.Abs(c), -decimal.NoiseBits)
		}
		costs = append(costs, decimal.Ceil(c, o.exp-places))
	}
	return costs, per
}

// Rerounded returns o with costs of its own, in which each nominal cost is the
// rounding, up or down, that is nearest to wanted. It is higher, by no more than
// noise, where least demands that. Both are nil to change nothing.
func (o Objective) Rerounded(wanted, least []int64) Objective {
	c := &Costs{
		Nominal: slices.Clone(o.Nominal), Deviation: o.Deviation, Total: o.Total, Deviating: o.Deviating,
		exp: o.exp, rounded: o.rounded, coarse: o.coarse, excess: o.excess, deficit: o.deficit, source: o.source,
	}
	for e := range wanted {
		own, old := o.source[0][e], o.Nominal[e]
		v := max(min(wanted[e], decimal.Ceil(own, o.exp)), decimal.Floor(own, o.exp), least[e])
		c.Nominal[e], c.Total, c.rounded = v, c.Total+max(v, -v)-max(old, -old), c.rounded || v != old
		c.excess, c.deficit = c.excess+max(v-old, 0), c.deficit+max(old-v, 0)
	}
	o.Costs = c
	o, _ = o.WithGamma(o.userGamma) // it was valid before
	return o
}
