// Package oracle is the one place that asks an oracle what it can do.
//
// Most of what an oracle can do only makes a solve faster, so a wrapper may hide
// it. The solvers read [Capabilities] and never look at an oracle's type.
package oracle

import (
	"context"
	"errors"
	"slices"

	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/internal/sets"
	"github.com/robustmoco/robustmoco/moco"
)

// Capabilities are an oracle with its optional parts. A part that it lacks is nil.
type Capabilities struct {
	moco.Oracle
	Scalar     moco.ScalarOracle
	Lister     moco.ListOracle
	Robust     moco.RobustOracle
	Bottleneck moco.BottleneckOracle

	Concurrent bool // whether all of these take several queries at once
	Kind       sets.Kind
	Cliques    [][]int // as for sets.Partitioned
}

// Of returns the capabilities of o. Each part is that of the outermost layer that
// has it, where the layers are o and what it wraps.
func Of(o moco.Oracle) *Capabilities {
	c := &Capabilities{Oracle: o, Concurrent: concurrent(o)}
	for layer := o; layer != nil; layer = unwrap(layer) {
		for _, taken := range []bool{take(&c.Scalar, layer), take(&c.Lister, layer), take(&c.Robust, layer), take(&c.Bottleneck, layer)} {
			c.Concurrent = c.Concurrent && (!taken || concurrent(layer))
		}
		if k, ok := layer.(sets.Kinded); ok {
			c.Kind = k.Kind()
		}
		if p, ok := layer.(sets.Partitioned); ok {
			c.Cliques = p.Cliques()
		}
	}
	return c
}

// Reround returns the objectives in a rounding that the oracle takes. It shows the
// oracle each row that rounding may have spoilt, in a query that wants no set. Any
// error but a [model.Reroundable] is left for the search to meet.
func (c *Capabilities) Reround(ctx context.Context, objectives []model.Objective) ([]model.Objective, error) {
	for i := range objectives {
		if !objectives[i].MayCancel() {
			continue
		}
		q := moco.Query{
			Costs:   slices.Repeat([][]int64{objectives[i].Nominal}, len(objectives)),
			Covered: func([]int64) bool { return true },
			Known:   slices.Values([][]int64{slices.Repeat([]int64{-1 << 53}, len(objectives))}),
		}
		if refusal := (*model.Reroundable)(nil); errors.As(c.Solve(ctx, q, func([]int) bool { return false }), &refusal) {
			return refusal.Reround(context.WithoutCancel(ctx), objectives)
		}
	}
	return objectives, nil
}

// take sets a part that is still missing, and reports whether layer had it.
func take[T comparable](part *T, layer moco.Oracle) (taken bool) {
	if missing := *new(T); *part == missing {
		*part, taken = layer.(T)
	}
	return taken
}

func concurrent(o moco.Oracle) bool {
	c, ok := o.(moco.ConcurrentOracle)
	return ok && c.Concurrent()
}

func unwrap(o moco.Oracle) moco.Oracle {
	if w, ok := o.(moco.Wrapper); ok {
		return w.Unwrap()
	}
	return nil
}
