package moco

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/robustmoco/robustmoco/internal/sets"
	"github.com/robustmoco/robustmoco/pareto"
)

// A ScalarOracle has its own way to answer a single row of costs, and may stop
// short of an optimum. Package robust asks many such queries, for weighted sums of
// the objectives. Any other oracle gets them through Solve, with that row in the
// place of each objective.
type ScalarOracle interface {
	Oracle
	// SolveScalar returns a feasible set, and a bound that no feasible set costs
	// less than. The bound should be within q.Slack of the set's cost: a weaker one
	// is safe, but proves less. The caller may keep the set.
	//
	// The error matches ErrInfeasible if, and only if, there is no feasible set.
	// Other errors are as for Solve, and may come with the best set so far.
	SolveScalar(ctx context.Context, q ScalarQuery) (set []int, bound int64, err error)
}

// A ScalarQuery asks for a set of least cost in one objective.
type ScalarQuery struct {
	Costs       []int64 // by element; like a row of [Query]
	Slack       int64   // how much more than the least a set may cost; never negative
	MemoryLimit int64   // as in [Query]
}

// Check returns an error matching [ErrInvalid] unless q is a well-formed query
// for a problem with the given number of elements.
func (q ScalarQuery) Check(elements int) error {
	if q.Slack < 0 {
		return fmt.Errorf("%w: slack %d is negative", ErrInvalid, q.Slack)
	}
	return Query{Costs: [][]int64{q.Costs}, MemoryLimit: q.MemoryLimit}.Check(elements)
}

// FromScalar returns the problem with the given elements whose only solver is for
// a single objective, such as a min-cost flow, a matching or a scheduler. It keeps
// the slice. The problem is a [ScalarOracle], and gets one query at a time.
//
// Minimize returns a feasible set with the least sum of costs, which are as in a
// row of [Query], or an error matching [ErrInfeasible] if there is none. It does
// not modify costs, and may reuse the set's slice in the next call.
//
// With such a problem, robust.Solve builds a front from weighted sums and proves
// its Gap. Weighted sums miss the points that lie in a dent of the front, so where
// they cannot prove what was asked for, the result is not complete and the error
// matches [ErrUnproven]. Large problems have shallow dents: ask for an Epsilon.
func FromScalar[E any](elements []E, minimize func(ctx context.Context, costs []int64) (set []int, err error)) Problem[E] {
	return scalarProblem[E]{elements, minimize}
}

type scalarProblem[E any] struct {
	elements []E
	minimize func(context.Context, []int64) ([]int, error)
}

func (p scalarProblem[E]) Elements() []E { return p.elements }

// Kind implements sets.Kinded.
func (p scalarProblem[E]) Kind() sets.Kind { return sets.OnlyScalar }

func (p scalarProblem[E]) SolveScalar(ctx context.Context, q ScalarQuery) ([]int, int64, error) {
	if p.minimize == nil {
		return nil, 0, fmt.Errorf("%w: the problem has no minimize function", ErrInvalid)
	}
	if err := errors.Join(q.Check(len(p.elements)), ctx.Err()); err != nil {
		return nil, 0, err
	}
	set, err := p.minimize(ctx, q.Costs)
	if ctx.Err() != nil {
		err = ctx.Err() // a solver that was interrupted has proved nothing
	}
	if err != nil {
		return nil, 0, err
	}
	if e, err := sets.NewChecker(len(p.elements)).CheckYielded(set); err != nil {
		return nil, 0, &InputError{Objective: -1, Element: e, Err: err}
	}
	return slices.Clone(set), sets.Sum(q.Costs, set), nil
}

// Solve minimises each row alone. That is a whole answer only if the ideal point
// is then reached or covered.
func (p scalarProblem[E]) Solve(ctx context.Context, q Query, yield func(set []int) bool) error {
	if err := q.Check(len(p.elements)); err != nil {
		return err
	}
	var ideal []int64
	var points [][]int64
	for _, row := range q.Costs {
		set, least, err := p.SolveScalar(ctx, ScalarQuery{Costs: row})
		if errors.Is(err, ErrInfeasible) {
			return nil
		} else if err != nil {
			return err
		}
		if ideal, points = append(ideal, least), append(points, sets.Sums(q.Costs, set)); !yield(set) {
			return nil
		}
	}
	if q.Covered != nil && q.Covered(ideal) || slices.ContainsFunc(points, func(p []int64) bool { return pareto.Covers(p, ideal) }) {
		return ctx.Err()
	}
	return ErrUnproven
}
