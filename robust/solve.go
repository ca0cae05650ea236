package robust

import (
	"context"
	"fmt"
	"iter"

	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/internal/run"
	"github.com/robustmoco/robustmoco/internal/solve/oracle"
	"github.com/robustmoco/robustmoco/moco"
)

// Solve returns the robust front of p: one feasible set for each non-dominated
// vector of worst cases.
//
// For invalid objectives or settings, or an objective that the oracle refuses,
// the result is nil and the error matches [moco.ErrInvalid]. If the search stops
// short, because ctx ends, the memory limit is reached or the oracle fails, the
// result holds the solutions found so far. If there is no feasible set, the error
// matches [moco.ErrInfeasible].
//
// A panic in the oracle or a callback reaches the goroutine that called Solve.
func Solve[E any](ctx context.Context, p moco.Problem[E], objectives []Objective[E], s *Settings) (*Result[E], error) {
	s = s.orDefault()
	in, err := newInstance(ctx, p, objectives)
	if err != nil {
		return nil, err
	}
	solutions, stats, err := in.solver(ctx, s).Collect()
	if stats == nil {
		return nil, err
	}
	result := &Result[E]{
		Solutions:  solutions,
		Complete:   err == nil,
		Stats:      *stats,
		Epsilon:    s.Epsilon,
		Gap:        stats.Gap,
		Resolution: model.Resolutions(in.objectives),
	}
	for _, solution := range solutions {
		model.Coarsen(result.Resolution, in.objectives, solution.Worst, solution.Nominal)
	}
	return result, err
}

// Stream is like [Solve], but yields each solution as soon as it is proven to
// belong to the front, in no fixed order. Leaving the loop ends the search. If
// Solve would return an error, that comes last, with a zero Solution.
//
// Proofs come between oracle calls, so an algorithm other than [DSA] or
// [Counterpart], or a problem that takes a single call, yields everything at the end.
func Stream[E any](ctx context.Context, p moco.Problem[E], objectives []Objective[E], s *Settings) iter.Seq2[Solution[E], error] {
	return run.Solver[Solution[E]](func(out run.Outlet[Solution[E]]) (*run.Stats, error) {
		in, err := newInstance(ctx, p, objectives)
		if err != nil {
			return nil, err
		}
		return in.solver(ctx, s.orDefault())(out)
	}).Stream()
}

// An instance is a problem with its costs read and scaled.
type instance[E any] struct {
	oracle     *oracle.Capabilities
	elements   []E
	objectives []model.Objective
}

func newInstance[E any](ctx context.Context, p moco.Problem[E], objectives []Objective[E]) (instance[E], error) {
	if p == nil {
		return instance[E]{}, fmt.Errorf("%w: the problem is nil", moco.ErrInvalid)
	}
	elements, o := p.Elements(), oracle.Of(p)
	scaled, err := model.New(elements, objectives)
	if err == nil {
		scaled, err = o.Reround(ctx, scaled)
	}
	return instance[E]{o, elements, scaled}, err
}

func (in instance[E]) solver(ctx context.Context, s *Settings) run.Solver[Solution[E]] {
	return func(out run.Outlet[Solution[E]]) (*run.Stats, error) {
		describe := func(set []int, worst []int64) (Solution[E], int64) {
			solution := model.Describe(in.objectives, in.elements, set, worst)
			return solution, model.Bytes(solution)
		}
		return run.Do(ctx, in.objectives, *s, out.Sink(describe), func(r *run.Run) error { return s.search(r, in.oracle) })
	}
}
