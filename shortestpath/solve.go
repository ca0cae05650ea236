package shortestpath

import (
	"cmp"
	"context"
	"iter"
	"math"
	"unsafe"

	"gonum.org/v1/gonum/graph"

	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/internal/run"
	"github.com/robustmoco/robustmoco/robust"
)

// Solve returns the robust front of the paths in g between two nodes. It is
// [NewNetwork] followed by [Network.Solve]. Reading g and its costs takes linear
// time, and is not cut short when ctx ends.
func Solve[E Link](ctx context.Context, g graph.Graph, from, to graph.Node, objectives []robust.Objective[E], s *Settings) (*Result[E], error) {
	n, err := newNetwork(ctx, g, objectives)
	if err != nil && err == ctx.Err() {
		return &Result[E]{Gap: math.Inf(1), Stats: robust.Stats{Gap: math.Inf(1)}}, err
	} else if err != nil {
		return nil, err
	}
	return n.Solve(ctx, from, to, s)
}

// Solve returns one path between the nodes for each non-dominated vector of
// worst cases. From a node to itself that is the path without links.
//
// For invalid input the result is nil and the error matches [moco.ErrInvalid]. If
// the search stops short, because ctx ends or the memory limit is reached, the
// result holds the paths found so far. If there is no path, the error matches
// [moco.ErrInfeasible].
func (n *Network[E]) Solve(ctx context.Context, from, to graph.Node, s *Settings) (*Result[E], error) {
	s = s.orDefault()
	var objectives []model.Objective
	paths, stats, err := n.solver(ctx, from, to, s, &objectives).Collect()
	if stats == nil {
		return nil, err
	}
	result := &Result[E]{
		Paths:      paths,
		Complete:   err == nil,
		Stats:      *stats,
		Epsilon:    s.Epsilon,
		Gap:        stats.Gap,
		Resolution: model.Resolutions(objectives),
	}
	for _, p := range paths {
		model.Coarsen(result.Resolution, objectives, p.Worst, p.Nominal)
	}
	return result, err
}

// Stream is like [Network.Solve], but yields each path as soon as it is proven to
// belong to the front. Leaving the loop ends the search. If Solve would return an
// error, that comes last, with a zero Path.
//
// [LSA] yields paths in the order of a result, and searches with one worker to do
// so. The other algorithms yield as [robust.Stream] does.
func (n *Network[E]) Stream(ctx context.Context, from, to graph.Node, s *Settings) iter.Seq2[Path[E], error] {
	return n.solver(ctx, from, to, s.orDefault(), nil).Stream()
}

// Sweep is [robust.Sweep] for the paths between two nodes.
func (n *Network[E]) Sweep(ctx context.Context, from, to graph.Node, gammas []float64, s *Settings) ([]robust.Price, error) {
	if err := n.check(); err != nil {
		return nil, err
	}
	return model.Sweep[robust.Price, E](n.objectives, gammas, func(objectives []model.Objective) (front []robust.Solution[E], err error) {
		paths, _, err := n.with(objectives).solver(ctx, from, to, s.orDefault(), nil).Collect()
		for _, p := range paths {
			front = append(front, p.Solution)
		}
		return front, err
	})
}

// solver returns the search for a query. It sets used, unless that is nil, to its objectives.
func (n *Network[E]) solver(ctx context.Context, from, to graph.Node, s *Settings, used *[]model.Objective) run.Solver[Path[E]] {
	return func(out run.Outlet[Path[E]]) (*run.Stats, error) {
		if err := cmp.Or(n.check(), s.Algorithm.check()); err != nil {
			return nil, err
		}
		q, err := n.newQuery(ctx, s, from, to)
		if err != nil {
			return nil, err
		}
		if used != nil {
			*used = q.objectives
		}
		describe := func(links []int, worst []int64) (Path[E], int64) {
			p := q.path(links, worst)
			return p, model.Bytes(p.Solution) + int64(len(p.Nodes))*int64(unsafe.Sizeof(from))
		}
		stats, err := run.Do(ctx, q.objectives, *s, out.Sink(describe), func(r *run.Run) error {
			switch s.Algorithm {
			case LSA:
				return q.prepared.LSA(r, q.source, q.target)
			case DSA:
				return q.prepared.DSA(r, q.source, q.target, s.Disable)
			case LSAClassic:
				return q.prepared.LSAClassic(r, q.source, q.target)
			case DSAClassic:
				return q.prepared.DSAClassic(r, q.source, q.target, s.Disable)
			}
			return q.prepared.Auto(r, q.source, q.target, s.Disable)
		})
		return stats, q.named(err)
	}
}
