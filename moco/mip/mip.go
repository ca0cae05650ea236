package mip

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/moco"
)

// Settings control how a problem is solved. A nil *Settings is the same as the
// zero value.
type Settings struct {
	// Solver chooses the program to run.
	Solver Solver
}

// New returns the problem whose feasible sets are those that keep all the
// constraints. Sets list their elements in the order of the slice, which New
// keeps. The problem is a [moco.RobustOracle], a [moco.ScalarOracle] and a
// [moco.ConcurrentOracle]: each query runs its own solver.
//
// The error matches [ErrNoSolver] if the solver is not on PATH, [moco.ErrInvalid]
// for a constraint that has no meaning, and [moco.ErrPrecision] for a helper whose
// range is beyond the solvers. Constraints that no set keeps are no error here;
// solving the problem then gives [moco.ErrInfeasible].
func New[E any](elements []E, constraints []Constraint[E], s *Settings) (moco.Problem[E], error) {
	p, err := newProblem(elements, constraints, newModel(len(elements)), cmp.Or(s, new(Settings)).Solver)
	if err != nil {
		return nil, err
	}
	return p, nil
}

// newProblem adds the constraints to m, which may have helpers already.
func newProblem[E any](elements []E, constraints []Constraint[E], m *model, solver Solver) (*problem[E], error) {
	for i, c := range constraints {
		terms, err := c.read(i, elements, m)
		if err != nil {
			return nil, err
		}
		m.add(c.label(i), row[float64]{terms, c.Bound}, c.Relation)
	}
	if err := m.presolve(); err != nil {
		return nil, err
	}
	command, err := solver.find(m.wide)
	return &problem[E]{elements: elements, model: m, solver: command}, err
}

type problem[E any] struct {
	elements []E
	model    *model
	solver   *command
	record   func(set []int, values []float64) // unless nil, learns of each feasible set
}

func (p *problem[E]) Elements() []E    { return p.elements }
func (p *problem[E]) Concurrent() bool { return true }
func (p *problem[E]) Cliques() [][]int { return p.model.cliques }

func (p *problem[E]) newSearch(costs []moco.UncertainCosts, weights []float64, known [][]int, memory int64) *search {
	s := &search{
		model: *p.model, solver: p.solver, memory: cmp.Or(memory, moco.DefaultMemoryLimit),
		record: p.record, weights: weights, failures: make([]int, len(p.model.conditions)),
	}
	for _, c := range costs {
		s.objectives = append(s.objectives, newObjective(c, p.model.cliques))
	}
	for _, set := range known {
		s.known = append(s.known, s.candidate(slices.Sorted(slices.Values(set))))
	}
	return s
}

func certain(row []int64) moco.UncertainCosts {
	return moco.UncertainCosts{Nominal: row, Deviation: make([]int64, len(row))}
}

func (p *problem[E]) Solve(ctx context.Context, q moco.Query, yield func(set []int) bool) error {
	var costs []moco.UncertainCosts
	for _, row := range q.Costs {
		costs = append(costs, certain(row))
	}
	var recent [][]int
	return moco.FromMinimizer(p.elements, func(ctx context.Context, q moco.MinimizeQuery) ([]int, error) {
		weights := make([]float64, len(costs))
		weights[q.Objective] = 1
		set, _, err := p.newSearch(costs, weights, recent, q.MemoryLimit).optimal(ctx, q.Objective, q.Limits, 0)
		if err == nil && !slices.ContainsFunc(recent, func(other []int) bool { return slices.Equal(other, set) }) {
			recent = append(recent[max(0, len(recent)-100):], set)
		}
		return set, err
	}).Solve(ctx, q, yield)
}

func (p *problem[E]) SolveScalar(ctx context.Context, q moco.ScalarQuery) ([]int, int64, error) {
	if err := cmp.Or(ctx.Err(), q.Check(len(p.elements))); err != nil {
		return nil, 0, err
	}
	s := p.newSearch([]moco.UncertainCosts{certain(q.Costs)}, []float64{1}, nil, q.MemoryLimit)
	return s.optimal(ctx, 0, []int64{math.MaxInt64}, q.Slack)
}

func (p *problem[E]) SolveRobust(ctx context.Context, q moco.RobustQuery) ([]int, float64, error) {
	if err := cmp.Or(ctx.Err(), q.Check(len(p.elements))); err != nil {
		return nil, 0, err
	}
	c, bound, err := p.newSearch(q.Costs, q.Weights, q.Known, q.MemoryLimit).good(ctx, q.Limits, q.Gap)
	return c.set, bound, err
}
