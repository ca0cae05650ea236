// Package search answers queries on a prepared network. It finds the region that
// can matter and its lower bounds, and runs the algorithm that was asked for.
package search

import (
	"slices"

	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/internal/run"
	"github.com/robustmoco/robustmoco/internal/solve/dsa"
	"github.com/robustmoco/robustmoco/internal/solve/oracle"
	"github.com/robustmoco/robustmoco/internal/solve/weighted"
	"github.com/robustmoco/robustmoco/robust"
	"github.com/robustmoco/robustmoco/shortestpath/internal/bound"
	"github.com/robustmoco/robustmoco/shortestpath/internal/buffer"
)

// LSA is label setting on running sums.
func (n *Network) LSA(r *run.Run, source, target int32) error {
	return n.within(r, source, target, n.core, func(w *workspace) error { return w.lsa(r) })
}

// DSA is DSA on boxes of thresholds with the A* oracle.
func (n *Network) DSA(r *run.Run, source, target int32, disabled robust.Enhancement) error {
	return n.within(r, source, target, nil, func(w *workspace) error { return w.dsa(r, disabled) })
}

// Auto is LSA, unless its labels would be so wide that DSA is the faster.
func (n *Network) Auto(r *run.Run, source, target int32, disabled robust.Enhancement) error {
	return n.within(r, source, target, n.core, func(w *workspace) error {
		if slices.ContainsFunc(r.Objectives, func(o model.Objective) bool {
			return !bound.AllDeviate(&w.region, &o) && min(o.Ranks(), w.longest) > bound.MaxLevels
		}) {
			return w.dsa(r, disabled)
		}
		return w.lsa(r)
	})
}

// LSAClassic is the published label setting with its filter.
func (n *Network) LSAClassic(r *run.Run, source, target int32) error {
	return n.classic(r, source, target, func(o *Oracle) error { return dsa.Bottleneck(r, oracle.Of(o)) })
}

// DSAClassic is the published DSA with Martins' algorithm.
func (n *Network) DSAClassic(r *run.Run, source, target int32, disabled robust.Enhancement) error {
	return n.classic(r, source, target, func(o *Oracle) error { return dsa.Classic(r, martins{o}, dsa.Enhancement(disabled)) })
}

func (w *workspace) lsa(r *run.Run) error {
	if bound.FitsNarrow(r.Objectives, w.potentials, &w.region) {
		return w.narrow.solve(r, w)
	}
	return w.wide.solve(r, w)
}

// dsa takes the region for the whole graph and its arcs for the elements, so
// that no subproblem pays for the rest.
func (w *workspace) dsa(r *run.Run, disabled robust.Enhancement) error {
	alone := w.region
	alone.Link, alone.Node = buffer.Identity(nil, len(alone.Link)), buffer.Identity(nil, len(alone.Node))
	r, o := r.Restrict(w.region.Link), oracle.Of(&Oracle{whole: &alone.Graph, region: &alone, labels: &r.Labels})
	boxes := func() error { return dsa.Boxes(r, o, dsa.Enhancement(disabled)) }
	if r.Tolerance == 0 {
		return boxes() // the first paths and their bounds serve a search that is stopped
	}
	return weighted.Solve(r, o, boxes)
}

// classic runs a published algorithm. It gains nothing from the first paths, but
// they leave something to use if it is stopped before it has found any.
func (n *Network) classic(r *run.Run, source, target int32, solve func(*Oracle) error) error {
	w := n.workspaces.Get()
	defer n.workspaces.Put(w)
	s, err := n.whole(r, source, target)
	if err != nil {
		return err
	}
	if found, err := w.firstPaths(r, s); !found {
		return err
	}
	o := NewOracle(n.graph, source, target)
	o.labels = &r.Labels
	return solve(o)
}
