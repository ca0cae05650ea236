package shortestpath

import (
	"context"
	"errors"
	"slices"

	"gonum.org/v1/gonum/graph"

	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/shortestpath/internal/search"
	"github.com/robustmoco/robustmoco/shortestpath/internal/trip"
)

// A query is a search between two nodes of a prepared graph. That is the network's own,
// unless a trip or a negative cycle needs another.
type query[E Link] struct {
	snapshot       *snapshot[E]
	objectives     []model.Objective
	prepared       *search.Network
	source, target int32      // the target is -1 for all nodes
	part           *trip.Part // or nil
}

// newQuery prepares a query to a node, or to all nodes if none is given.
func (n *Network[E]) newQuery(ctx context.Context, s *Settings, from graph.Node, to ...graph.Node) (*query[E], error) {
	stops := make([][]int32, len(n.via)+2)
	plain := len(n.via) == 0 && n.closed == nil
	for i, node := range slices.Concat([]graph.Node{from}, n.via, to) {
		role := "via point"
		if i == 0 {
			role = "start"
		} else if i == len(stops)-1 {
			role = "destination"
		}
		nodes := choices(node)
		if plain = plain && len(nodes) == 1; len(nodes) == 0 {
			nodes = []graph.Node{node} // which is not in the graph
		}
		for _, node := range nodes {
			v, err := n.snapshot.locate(role, node)
			if err != nil {
				return nil, err
			}
			stops[i] = append(stops[i], v)
		}
	}
	q := &query[E]{snapshot: n.snapshot, objectives: n.objectives, prepared: n.prepared, source: stops[0][0], target: -1}
	var err error
	if !plain {
		err = q.cut(ctx, trip.Trip{Graph: n.snapshot.flat, States: n.snapshot.states, Closed: n.closed, Stops: stops}, len(s.Limits) > 0)
	} else if len(to) > 0 {
		q.target = n.snapshot.sink(q.source, stops[1][0])
	}
	if err == nil {
		q.prepared, q.objectives, err = q.prepared.For(ctx, q.objectives, q.source, q.target)
	}
	if err != nil && err == ctx.Err() {
		return &query[E]{snapshot: n.snapshot, objectives: n.objectives}, nil // the run will say so before it searches
	}
	return q, q.named(err)
}

// cut makes q a query on the part of a trip that can matter.
func (q *query[E]) cut(ctx context.Context, t trip.Trip, limited bool) (err error) {
	if q.part, err = t.Cut(ctx, q.objectives, q.prepared.Negative(), limited); err != nil {
		return err
	}
	q.source, q.target, q.objectives = q.part.Source, q.part.Target, slices.Clone(q.objectives)
	for i, o := range q.objectives {
		if q.objectives[i], err = o.Select(q.part.Links, len(t.Stops)); err != nil {
			return err
		}
	}
	q.prepared, q.objectives, err = q.prepared.Beside(ctx, q.part.Graph, q.objectives)
	return err
}

// named tells an error about a link which nodes that link joins.
func (q *query[E]) named(err error) error {
	if input := (*moco.InputError)(nil); q.part != nil && errors.As(err, &input) && input.Element >= 0 {
		input.Element = int(q.part.Links[input.Element])
	}
	return q.snapshot.named(err)
}

// end returns the node of the query's graph at which paths to one of the user's end, or -1.
func (q *query[E]) end(node int32) int32 {
	if q.part != nil {
		return q.part.Ends[q.snapshot.states.Sink(node)] - 1
	}
	return q.snapshot.sink(q.source, node)
}

// ends yields those for all of the user's nodes.
func (q *query[E]) ends(yield func(int32) bool) {
	for node := range int32(q.snapshot.nodes) {
		if v := q.end(node); v >= 0 && !yield(v) {
			return
		}
	}
}

// path returns a path, whose worst case is given, as the user sees it.
func (q *query[E]) path(links []int, worst []int64) Path[E] {
	if q.part == nil {
		return Path[E]{model.Describe(q.objectives, q.snapshot.Links, links, worst), q.snapshot.nodesAlong(q.source, links)}
	}
	s := model.Describe(q.objectives, q.part.Links, links, worst)
	p, taken := Path[E]{}, make([]int, 0, len(links))
	p.Elements, p.Worst, p.Nominal = make([]E, 0, len(links)), s.Worst, s.Nominal
	for _, link := range s.Elements {
		if link >= 0 {
			p.Elements, taken = append(p.Elements, q.snapshot.Links[link]), append(taken, int(link))
		}
	}
	p.Nodes = q.snapshot.nodesAlong(q.part.Starts[links[0]], taken)
	return p
}
