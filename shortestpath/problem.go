package shortestpath

import (
	"context"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/graph"

	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/shortestpath/internal/search"
)

// NewProblem returns the paths in g between two nodes as a problem for
// robust.Solve or moco.Solve. Its elements are all links of g, and its sets list
// them in travel order.
//
// The oracle is a multi-objective A*, and safe for concurrent use. The problem is
// also a [moco.BottleneckOracle], by the published label setting algorithm.
//
// With banned turns or [Local] links, some links are listed more than once. Costs of turns
// and [AnyOf] need a [Network], and are an error here.
func NewProblem[E Link](g graph.Graph, from, to graph.Node) (moco.Problem[E], error) {
	s, err := newSnapshot[E](g)
	if err != nil {
		return nil, err
	}
	if len(s.turnCosts) > 0 || len(choices(from)) > 1 || len(choices(to)) > 1 {
		return nil, fmt.Errorf("%w: a problem cannot have costs of turns or several ends; use NewNetwork", moco.ErrInvalid)
	}
	source, err := s.locate("start", from)
	if err != nil {
		return nil, err
	}
	target, err := s.locate("destination", to)
	if err != nil {
		return nil, err
	}
	target = s.sink(source, target)
	return problem[E]{s, source, target, search.NewOracle(s.flat, source, target)}, nil
}

type problem[E Link] struct {
	snapshot       *snapshot[E]
	source, target int32
	oracle         *search.Oracle
}

func (p problem[E]) Elements() []E { return p.snapshot.Links }

func (p problem[E]) Concurrent() bool { return true }

// explained names the link of an error, and adds the remedy for a negative cycle.
func (p problem[E]) explained(err error) error {
	if input := (*moco.InputError)(nil); errors.As(err, &input) && input.Err == ErrNegativeCycle {
		input.Err = &model.Reroundable{Err: input.Err, Reround: p.reround}
	}
	return p.snapshot.named(err)
}

func (p problem[E]) reround(ctx context.Context, objectives []model.Objective) ([]model.Objective, error) {
	n, objectives, err := search.NewNetwork(ctx, p.snapshot.flat, objectives)
	if err == nil {
		_, objectives, err = n.For(ctx, objectives, p.source, p.target)
	}
	return objectives, p.snapshot.named(err)
}

func (p problem[E]) Solve(ctx context.Context, q moco.Query, yield func([]int) bool) error {
	if err := q.Check(len(p.snapshot.Links)); err != nil {
		return p.snapshot.named(err)
	}
	return p.explained(p.oracle.Solve(ctx, q, yield))
}

func (p problem[E]) SolveBottleneck(ctx context.Context, q moco.BottleneckQuery, yield func([]int) bool) error {
	if err := q.Check(len(p.snapshot.Links)); err != nil {
		return p.snapshot.named(err)
	}
	return p.snapshot.named(p.oracle.SolveBottleneck(ctx, q, yield))
}
