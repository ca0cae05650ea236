package trip

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/internal/decimal"
	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/shortestpath/internal/buffer"
	"github.com/robustmoco/robustmoco/shortestpath/internal/network"
	"github.com/robustmoco/robustmoco/shortestpath/internal/queue"
)

// A Part is a graph whose paths from Source to Target have the front of a trip.
type Part struct {
	Graph          *network.Graph
	Source, Target int32   // the target is -1 if routes may end anywhere
	Links          []int32 // by link, the trip's, or -1 for a free step
	Starts         []int32 // for the first links, which leave the source, the states that they lead to
	Ends           []int32 // without a target, by state, 1 + its node in the last layer or else 0
}

// A workspace is the buffers of Cut.
type workspace struct {
	forward  []dijkstra // by objective
	backward dijkstra
	local    []int32 // by vertex, 1 + its place in kept; all zero between queries
	kept     []int32
}

var workspaces buffer.Pool[workspace]

// Cut builds the part of the trip that can matter. If costs are negative, or there is no
// target, that is all that the source leads to. Limited tells whether the query has limits.
func (t Trip) Cut(ctx context.Context, objectives []model.Objective, negative, limited bool) (*Part, error) {
	legs := len(t.Stops) - 1
	if int64(legs)*int64(t.Graph.Nodes()+len(t.Graph.Head)) > math.MaxInt32/2 {
		return nil, fmt.Errorf("%w: %d legs are too many for a network of this size", moco.ErrInvalid, legs)
	}
	l, w := newLayers(t), workspaces.Get()
	defer workspaces.Put(w)
	w.local, w.kept = buffer.Resize(w.local, l.vertices()), w.kept[:0]
	defer func() {
		for _, v := range w.kept {
			w.local[v] = 0
		}
	}()
	w.keep(l.source)
	w.keep(l.target)
	huge := func(o model.Objective) bool { return o.Total*o.Unit > decimal.Huge/int64(legs) }
	if anywhere := len(t.Stops[legs]) == 0; anywhere || negative || slices.ContainsFunc(objectives, huge) {
		for i := 0; i < len(w.kept); i++ {
			l.out(w.kept[i], func(v, _ int32) { w.keep(v) })
		}
	} else if err := w.keepCorridors(ctx, l, objectives, limited); err != nil {
		return nil, err
	}
	return w.build(l), nil
}

func (w *workspace) keep(v int32) {
	if w.local[v] == 0 {
		w.kept = append(w.kept, v)
		w.local[v] = int32(len(w.kept))
	}
}

// keepCorridors finds the nominally shortest path in each objective. A path that is longer
// than all their worst cases, in every objective, is dominated. So a vertex is needless
// unless it lies on a path that is short enough in some objective.
func (w *workspace) keepCorridors(ctx context.Context, l *layers, objectives []model.Objective, limited bool) error {
	w.forward = buffer.Resize(w.forward, len(objectives))
	longest := make([]int64, len(objectives))
	for i := range objectives {
		f := &w.forward[i]
		f.start(l, l.out, objectives[i].Nominal, l.source)
		if err := f.grow(ctx, func(int32, int64) (settle, more bool) { return true, !f.visits[l.target].settled }); err != nil || !f.visits[l.target].settled {
			return err
		}
		var path []int
		for v := l.target; v != l.source; v = f.visits[v].previous {
			if a := f.visits[v].arc; a != free {
				path = append(path, int(l.Graph.Link[a]))
			}
		}
		for j, worst := range model.Worst(objectives, path) {
			longest[j] = max(longest[j], worst/objectives[j].Unit+1)
		}
	}
	for i := range objectives {
		f, b := &w.forward[i], &w.backward
		if limited { // rounding must not decide which paths keep them
			longest[i] += int64(len(l.Stops)) * objectives[i].Blur()
		}
		if err := f.grow(ctx, func(_ int32, distance int64) (settle, more bool) { return true, distance <= longest[i] }); err != nil {
			return err
		}
		b.start(l, l.in, objectives[i].Nominal, l.target)
		err := b.grow(ctx, func(v int32, distance int64) (settle, more bool) {
			if settle = f.visits[v].settled && f.visits[v].distance+distance <= longest[i]; settle {
				w.keep(v)
			}
			return settle, true
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// build returns the graph on the vertices that are kept.
func (w *workspace) build(l *layers) *Part {
	p := &Part{Source: 0, Target: 1}
	var from, to []int32
	for i, v := range w.kept {
		l.out(v, func(head, arc int32) {
			if w.local[head] == 0 {
				return
			}
			link := int32(-1)
			if arc != free {
				link = l.Graph.Link[arc]
			} else if v == l.source {
				p.Starts = append(p.Starts, l.state(head))
			}
			from, to, p.Links = append(from, int32(i)), append(to, w.local[head]-1), append(p.Links, link)
		})
	}
	if p.Graph = network.New(len(w.kept), from, to, false, nil); len(l.Stops[len(l.Stops)-1]) == 0 {
		p.Target, p.Ends = -1, slices.Clone(w.local[l.source-l.states:l.source])
	}
	return p
}

// A dijkstra is Dijkstra's algorithm on layers, in either direction. It can be resumed.
type dijkstra struct {
	steps   func(v int32, visit func(w, arc int32))
	links   []int32 // by arc
	costs   []int64 // by link
	visits  []visit // by vertex; zero but for the touched
	touched []int32
	queue   queue.Radix[int32]
}

type visit struct {
	distance      int64
	previous, arc int32
	seen, settled bool
}

func (d *dijkstra) start(l *layers, steps func(int32, func(w, arc int32)), costs []int64, root int32) {
	for _, v := range d.touched {
		d.visits[v] = visit{}
	}
	d.steps, d.links, d.costs = steps, l.Graph.Link, costs
	d.visits, d.touched = buffer.Resize(d.visits, l.vertices()), append(d.touched[:0], root)
	d.visits[root].seen = true
	d.queue.Reset(0)
	d.queue.Push(0, root)
}

// grow asks about each vertex in turn whether to settle it, and whether to go on after it.
func (d *dijkstra) grow(ctx context.Context, ask func(v int32, distance int64) (settle, more bool)) error {
	var v int32
	relax := func(w, arc int32) {
		distance := d.queue.Key
		if arc != free {
			distance += d.costs[d.links[arc]]
		}
		if at := &d.visits[w]; !at.seen || distance < at.distance {
			if !at.seen {
				d.touched = append(d.touched, w)
			}
			*at = visit{distance, v, arc, true, false}
			d.queue.Push(distance, w)
		}
	}
	for steps, more := 0, true; more && d.queue.Len > 0; steps++ {
		if steps%1024 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if v = d.queue.Pop(); d.visits[v].distance == d.queue.Key {
			if d.visits[v].settled, more = ask(v, d.queue.Key); d.visits[v].settled {
				d.steps(v, relax)
			}
		}
	}
	return nil
}
