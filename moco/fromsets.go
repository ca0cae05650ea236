package moco

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/robustmoco/robustmoco/internal/sets"
	"github.com/robustmoco/robustmoco/pareto"
)

// FromSets returns the problem whose feasible sets are those listed, each as
// indices into elements in the order that solutions should show. It keeps
// elements and copies the sets. With no sets the problem is infeasible. An index
// that is out of range or repeated in a set gives an [*InputError].
//
// Each query reads the whole list. The problem is a [ConcurrentOracle] and a
// [BottleneckOracle].
func FromSets[E any](elements []E, feasible [][]int) (Problem[E], error) {
	p := &listProblem[E]{elements, make([][]int, len(feasible))}
	checker := sets.NewChecker(len(elements))
	for i, set := range feasible {
		if e, err := checker.Check(set); err != nil {
			return nil, &InputError{Objective: -1, Element: e, Label: fmt.Sprint("set ", i), Err: err}
		}
		p.feasible[i] = slices.Clone(set)
	}
	return p, nil
}

type listProblem[E any] struct {
	elements []E
	feasible [][]int
}

func (p *listProblem[E]) Elements() []E { return p.elements }

func (p *listProblem[E]) Concurrent() bool { return true }

// Kind implements sets.Kinded.
func (p *listProblem[E]) Kind() sets.Kind { return sets.Scanning }

func (p *listProblem[E]) Solve(ctx context.Context, q Query, yield func(set []int) bool) error {
	if err := q.Check(len(p.elements)); err != nil {
		return err
	}
	// The archive only spares the caller some sets, so at the memory limit it
	// just stops growing.
	var yielded pareto.Archive[int64, struct{}]
	capacity := cmp.Or(q.MemoryLimit, DefaultMemoryLimit) / int64(16*len(q.Costs)+32)
	return p.each(ctx, func(set []int) bool {
		costs := sets.Sums(q.Costs, set)
		if yielded.Covers(costs) || q.Covered != nil && q.Covered(costs) {
			return true
		}
		if int64(yielded.Len()) < capacity {
			record(&yielded, costs)
		}
		return yield(set)
	})
}

func (p *listProblem[E]) SolveBottleneck(ctx context.Context, q BottleneckQuery, yield func(set []int) bool) error {
	if err := q.Check(len(p.elements)); err != nil {
		return err
	}
	return p.each(ctx, yield)
}

// each visits a copy of each set, so that no caller can change the problem.
func (p *listProblem[E]) each(ctx context.Context, visit func(set []int) bool) error {
	var buffer []int
	for _, set := range p.feasible {
		if err := ctx.Err(); err != nil {
			return err
		}
		if buffer = append(buffer[:0], set...); !visit(buffer) {
			return nil
		}
	}
	return ctx.Err()
}
