package search

import (
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/internal/run"
	"github.com/robustmoco/robustmoco/pareto"
	"github.com/robustmoco/robustmoco/shortestpath/internal/bound"
	"github.com/robustmoco/robustmoco/shortestpath/internal/buffer"
	"github.com/robustmoco/robustmoco/shortestpath/internal/contract"
	"github.com/robustmoco/robustmoco/shortestpath/internal/network"
)

// A workspace is the buffers of one query.
type workspace struct {
	potentials []network.Potential // by objective
	shifts     []int64             // likewise, what they leave out of each path
	corridors  []bound.Corridor    // likewise
	local      []int32             // as for Region.Cut; all zero between queries
	region     network.Region
	first      [][]int64 // the worst cases of the first paths
	passed     []int32   // their nodes, but for the target
	corners    [][]int64 // the least values that they make needless
	longest    int       // the most links of a first path
	largest    []int64   // by objective, the largest worst case of a first path
	core       coreBuffers
	narrow     lsa[int32]
	wide       lsa[int64]
}

// within finds the region that can hold an efficient path and passes it to solve,
// unless there is no path. It looks in the core, if there is one that serves the run.
func (n *Network) within(r *run.Run, source, target int32, core *contract.Hierarchy, solve func(*workspace) error) error {
	w := n.workspaces.Get()
	defer n.workspaces.Put(w)
	s, err := n.whole(r, source, target)
	if err != nil {
		return err
	}
	if core != nil && core.Serves(r.Objectives) {
		s = w.core.onCore(r, core, s)
	}
	if found, err := w.firstPaths(r, s); !found {
		return err
	}
	err = forEach(r, len(w.corridors), func(i int) error {
		// A path that is dominated by one over a limit is over it too.
		return w.corridors[i].Widen(min(w.largest[i], r.Ceilings[i])/r.Objectives[i].Unit-w.shifts[i], r.Poll)
	})
	if err == nil {
		w.cut(r, s.graph, s.source, s.target)
		err = solve(w)
	}
	if err != nil {
		ideal := make([]int64, len(w.corridors))
		for i := range ideal {
			ideal[i] = (w.corridors[i].Shortest + w.shifts[i]) * r.Objectives[i].Unit
		}
		r.ProveBounds(slices.Values([][]int64{ideal}))
	}
	return err
}

// firstPaths adds the nominally shortest path in each objective to the front,
// and reports whether that succeeded.
func (w *workspace) firstPaths(r *run.Run, s space) (bool, error) {
	costs, potentials, source, target := s.costs, s.potentials(), s.source, s.target
	w.potentials, w.corridors = potentials, buffer.Resize(w.corridors, len(costs))
	connected := make([]bool, len(costs))
	err := forEach(r, len(costs), func(i int) (err error) {
		connected[i], err = w.corridors[i].Connect(s.graph, costs[i].out, costs[i].in, source, target, r.Poll)
		return err
	})
	if err != nil || !connected[0] {
		return false, err
	}
	w.longest, w.largest = 0, slices.Repeat([]int64{math.MinInt64}, len(costs))
	w.first, w.corners, w.shifts, w.passed = nil, nil, nil, w.passed[:0]
	view := r.NewView()
	for i := range w.corridors {
		path := w.corridors[i].Path()
		for _, a := range path {
			w.passed = append(w.passed, s.graph.Tail[a])
		}
		path = s.graph.Links(path, false)
		worst := model.Worst(r.Objectives, path)
		w.longest, w.first = max(w.longest, len(path)), append(w.first, worst)
		w.shifts = append(w.shifts, potentials[i].Shift(source, target))
		for j, v := range worst {
			w.largest[j] = max(w.largest[j], v)
		}
		if view.Covers(worst) {
			continue
		}
		ok, err := r.Admits(worst, func() []int { return path })
		if ok {
			w.corners, err = slices.AppendSeq(w.corners, r.Corners(worst)), r.Add(path, worst)
		}
		if err != nil {
			return false, err
		}
	}
	return true, nil
}

// cut sets the region to the nodes that can matter and lead to the target. It has
// the first paths too, so that its front is the whole graph's.
//
// No path through a node is better, in any objective, than the nominally shortest
// one through it. So the node is needless if those lengths break a limit or a first
// path covers them.
func (w *workspace) cut(r *run.Run, g *network.Graph, source, target int32) {
	least := make([]int64, len(w.corridors))
	matters := func(v int32) bool {
		beyond := true
		for i := range least {
			least[i] = (w.corridors[i].Through(v) + w.shifts[i]) * r.Objectives[i].Unit
			if beyond = beyond && least[i] > w.largest[i]; least[i] > r.Ceilings[i] {
				return false
			}
		}
		return !beyond && !slices.ContainsFunc(w.corners, func(corner []int64) bool { return pareto.Covers(corner, least) })
	}
	w.local = buffer.Resize(w.local, g.Nodes())
	nodes := append(buffer.Reserve(w.region.Node, g.Nodes()), target)
	w.local[target] = 1
	for _, v := range w.passed {
		if w.local[v] == 0 {
			nodes, w.local[v] = append(nodes, v), 1
		}
	}
	for i := 0; i < len(nodes); i++ {
		for _, in := range g.ArcsInto(nodes[i]) {
			if v := in.Tail; w.local[v] == 0 && nodes[i] != source && !g.Closed(v, source) && matters(v) {
				nodes, w.local[v] = append(nodes, v), 1
			}
		}
	}
	if len(nodes) > g.Nodes()/32 { // in the graph's own order, its arrays are read faster
		nodes = nodes[:0]
		for v, in := range w.local {
			if in != 0 {
				nodes = append(nodes, int32(v))
			}
		}
	}
	for i, v := range nodes {
		w.local[v] = int32(i + 1)
	}
	w.region.Node = nodes
	w.region.Cut(g, w.local, source, target)
	for i := range w.corridors {
		w.corridors[i].Arrange(&w.region, w.local)
	}
	for _, v := range nodes {
		w.local[v] = 0
	}
}

// forEach shares the tasks 0 to n-1 among the run's workers.
func forEach(r *run.Run, n int, task func(i int) error) error {
	workers := min(r.Workers, n)
	return r.Parallel(workers, func(worker int) error {
		for i := worker; i < n; i += workers {
			if err := task(i); err != nil {
				return err
			}
		}
		return nil
	})
}
