package shortestpath

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/graph"

	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/internal/run"
	"github.com/robustmoco/robustmoco/robust"
	"github.com/robustmoco/robustmoco/shortestpath/internal/search"
)

// A Tree holds the robust fronts from one node to all nodes, with the common
// beginnings of paths stored once. It is safe for concurrent use. Its fields
// mean what those of [Result] do.
type Tree[E Link] struct {
	Complete   bool
	Stats      robust.Stats // Solutions counts the paths to all nodes
	Epsilon    float64
	Gap        float64
	Resolution []float64

	query  *query[E]
	fronts search.Tree
}

// SolveAll is like [Network.Solve] for every destination, in a single search. It
// needs [LSA] or [Auto], and fails with [errors.ErrUnsupported] otherwise.
func (n *Network[E]) SolveAll(ctx context.Context, from graph.Node, s *Settings) (*Tree[E], error) {
	s = s.orDefault()
	if err := cmp.Or(n.check(), s.Algorithm.check()); err != nil {
		return nil, err
	}
	if s.Algorithm != Auto && s.Algorithm != LSA {
		return nil, fmt.Errorf("%w: %v cannot search for all destinations at once; use %v", errors.ErrUnsupported, s.Algorithm, LSA)
	}
	q, err := n.newQuery(ctx, s, from)
	if err != nil {
		return nil, err
	}
	t := &Tree[E]{Epsilon: s.Epsilon, Resolution: model.Resolutions(q.objectives), query: q}
	stats, err := run.Do(ctx, q.objectives, *s, run.Sink{}, func(r *run.Run) error {
		return q.prepared.ToAll(r, q.source, q.ends, &t.fronts)
	})
	if stats == nil {
		return nil, q.named(err)
	}
	t.Complete, t.Stats, t.Gap = err == nil, *stats, stats.Gap
	model.Coarsen(t.Resolution, q.objectives, t.fronts.Largest(q.objectives))
	return t, err
}

// To returns the front of paths to a node, in the order of [Result], building
// them anew on each call. It returns nil if the node is not in the graph or no
// path within the limits was found.
func (t *Tree[E]) To(node graph.Node) (paths []Path[E]) {
	if t == nil || t.query == nil {
		return nil
	}
	if v, err := t.query.snapshot.locate("destination", node); err == nil {
		t.fronts.Paths(t.query.end(v), func(links []int, worst []int64) {
			paths = append(paths, t.query.path(links, worst))
		})
	}
	return paths
}
