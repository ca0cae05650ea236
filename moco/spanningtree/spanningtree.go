// Package spanningtree is the multi-objective minimum spanning tree problem on
// an undirected gonum graph or multigraph.
//
// # Method
//
// The oracle works in two phases. Weighted sums of the objectives, solved by
// Kruskal's algorithm, bound the front and rule out what the query covers. Branch
// and bound then searches what is left: it bounds a node by the convex hull of
// its trees, and fixes each link whose cheapest exchange costs too much. With
// more than four objectives nodes are bounded by their ideal points.
//
// # Limits
//
// The work grows with the size of the front, which can be exponential.
package spanningtree

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/graph"

	"github.com/robustmoco/robustmoco/internal/links"
	"github.com/robustmoco/robustmoco/internal/sets"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/moco/internal/answer"
	"github.com/robustmoco/robustmoco/moco/internal/twophase"
)

// Link is the caller's own edge or line type, or [graph.Edge] or [graph.Line] itself.
type Link interface {
	From() graph.Node
	To() graph.Node
}

// New returns the problem of choosing links of g that join all its nodes without
// a cycle. The graph must be a [graph.Undirected] or a [graph.UndirectedMultigraph]
// whose edges, or lines, are all of type E. If it is not connected, solving the
// problem reports [moco.ErrInfeasible].
//
// The elements are the links, each once, ordered by the IDs of their nodes and
// then by their own, and a set lists its links in that order. Later changes to g
// do not affect the problem, which is a [moco.ConcurrentOracle], a
// [moco.ScalarOracle] and a [moco.ListOracle].
func New[E Link](g graph.Graph) (moco.Problem[E], error) {
	list, err := links.Read[E](g)
	if err != nil {
		return nil, err
	}
	if !list.Undirected {
		return nil, fmt.Errorf("%w: a spanning tree needs an undirected graph, not a %T", moco.ErrInvalid, g)
	}
	p := &problem[E]{links: list.Links, network: network{len(list.Nodes), list.From, list.To}}
	for e := range list.Links {
		if list.From[e] != list.To[e] {
			p.root.Free = append(p.root.Free, e)
		}
	}
	return p, nil
}

// A network is a graph with its nodes counted from 0.
type network struct {
	nodes    int
	from, to []int32 // by link
}

type problem[E Link] struct {
	links []E
	network
	root twophase.Node // all links but the loops
}

func (p *problem[E]) Elements() []E    { return p.links }
func (p *problem[E]) Concurrent() bool { return true }
func (p *problem[E]) Kind() sets.Kind  { return sets.Signed }

func (p *problem[E]) Solve(ctx context.Context, q moco.Query, yield func(set []int) bool) error {
	if err := q.Check(len(p.links)); err != nil {
		return err
	}
	return answer.Give(ctx, q, yield, func(a *answer.Answer) {
		if a.Grow(p.bytes()) {
			twophase.Branch(a, q, p.root, newKruskal(&p.network, a))
		}
	})
}

func (p *problem[E]) SolveScalar(ctx context.Context, q moco.ScalarQuery) ([]int, int64, error) {
	if err := q.Check(len(p.links)); err != nil {
		return nil, 0, err
	}
	return answer.Scalar(ctx, q, func(a *answer.Answer) (tree []int, slack int64, ok bool) {
		if a.Grow(p.bytes()) {
			if tree, ok = newKruskal(&p.network, a).Minimize(p.root, q.Costs); ok {
				return tree, 0, true
			}
		}
		return nil, 0, false
	})
}

func (p *problem[E]) List(ctx context.Context, q moco.ListQuery, yield func(set []int) bool) (int64, error) {
	if err := q.Check(len(p.links)); err != nil {
		return 0, err
	}
	return answer.List(ctx, q, yield, func(a *answer.Listing) {
		if a.Grow(p.bytes()) {
			newKruskal(&p.network, a.Answer).list(a, p.root, q.Row, q.Limit)
		}
	})
}

// bytes returns about what a search holds from the start.
func (n *network) bytes() int64 { return 32*int64(len(n.from)) + 64*int64(n.nodes) }
