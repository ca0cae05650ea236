package search

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"sync/atomic"

	"github.com/robustmoco/robustmoco/internal/decimal"
	"github.com/robustmoco/robustmoco/internal/run"
	"github.com/robustmoco/robustmoco/internal/zones"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/shortestpath/internal/bound"
	"github.com/robustmoco/robustmoco/shortestpath/internal/boundset"
	"github.com/robustmoco/robustmoco/shortestpath/internal/buffer"
	"github.com/robustmoco/robustmoco/shortestpath/internal/label"
)

// LSA works from the end of the front that is best in the first objective. With
// two objectives a second search, led by the other one, can come to meet it.

// An lsa is the state of LSA with sums of one width.
type lsa[T bound.Sum] struct {
	bound.Costs[T]
	planes boundset.Planes[T]
	ends   [2]end[T]
	used   int // of the ends
}

// An end is the search from one end of the front, and its client.
type end[T bound.Sum] struct {
	runClient
	search label.Search[T]
	bounds boundset.Set[T]
	// No path is missing that is better than this in the end's leading objective.
	frontier atomic.Int64
	corner   []int64 // scratch space
	_        buffer.Padding
}

func (e *end[T]) Covered(f []int64) bool { return e.bounds.Covers(f) }

func (e *end[T]) Reached(number, _ int32, values []int64) error {
	return e.bounds.Reached(number, values)
}

// A runClient is the part of a client that a run provides.
type runClient struct{ run *run.Run }

func (c runClient) Account(labels, bytes int64) error {
	c.run.Labels.Add(labels)
	return cmp.Or(c.run.Grow(bytes), c.run.Poll())
}

func (a *lsa[T]) prepare(r *run.Run, w *workspace) error {
	a.Prepare(r, &w.region, w.potentials)
	return forEach(r, len(r.Objectives), func(i int) error { return a.Fill(r, &w.region, i, w.potentials[i], &w.corridors[i]) })
}

// solve searches in stages that grow by half, and between them decides what a
// search of that size is worth.
func (a *lsa[T]) solve(r *run.Run, w *workspace) (err error) {
	if err := a.prepare(r, w); err != nil {
		return err
	}
	ends := 1
	// An approximate front would depend on where the ends happen to meet.
	if len(a.Objectives) == 2 && r.Workers > 1 && !r.Early() && r.Tolerance == 0 {
		ends = 2
	}
	// Pairs are so cheap that merging them pays only in a huge search.
	merging := r.Tolerance > 0 && (len(a.Objectives) != 2 || !a.Plain() || r.Early())
	a.begin(r, w, ends, merging)
	before := r.Labels.Load() // of an earlier attempt
	stage, planes, restart := w.region.Nodes()/2+256, 0, false
	due := func() bool {
		if int(r.Labels.Load()-before) < stage {
			return false
		}
		restart = r.Tolerance > 0 && !merging && (stage > 16*w.region.Nodes()+1<<12 || a.ends[0].search.Held() > r.Room()/4)
		if planes = a.worth(w, stage) - a.planes.Len(); planes <= a.planes.Len()/3 {
			planes = 0
		}
		stage += stage / 2
		return restart || planes > 0
	}
	for err == nil {
		if err = a.advance(r, due); err != nil || a.met(0) || a.met(ends-1) {
			break
		}
		if restart {
			merging, err = true, a.restart(r, w)
		}
		if planes > 0 && err == nil {
			err = a.addPlanes(r, planes)
		}
	}
	return a.end(err)
}

func (a *lsa[T]) begin(r *run.Run, w *workspace, ends int, merging bool) {
	a.planes.Reset(r, &w.region, &a.Costs, w.first)
	a.used = ends
	var tolerance zones.Tolerance
	if merging {
		tolerance = r.Tolerance
	}
	for lead := range ends {
		e := &a.ends[lead]
		e.runClient, e.corner = runClient{r}, e.corner[:0]
		for i := range a.Objectives {
			e.corner = append(e.corner, a.Ideal(i, w.region.Source))
		}
		e.frontier.Store(e.corner[lead])
		e.bounds.Reset(&a.planes, e.search.Arcs)
		e.search.Begin(&w.region, &a.Costs, lead, tolerance, e, &e.bounds)
	}
}

// restart begins an approximate search anew, now with merging. It keeps its solutions and zones.
func (a *lsa[T]) restart(r *run.Run, w *workspace) error {
	e := &a.ends[0]
	e.search.End()
	err := e.bounds.End()
	e.search.Begin(&w.region, &a.Costs, 0, r.Tolerance, e, &e.bounds)
	return err
}

// advance searches until the ends have met, or the first finds that a pause is due.
func (a *lsa[T]) advance(r *run.Run, due func() bool) error {
	var pause atomic.Bool
	return r.Parallel(a.used, func(lead int) (err error) {
		for err == nil && !a.met(lead) && !pause.Load() {
			if err = a.step(lead); lead == 0 && due() {
				pause.Store(true)
			}
		}
		return err
	})
}

// step advances the search from one end.
func (a *lsa[T]) step(lead int) error {
	e := &a.ends[lead]
	before := e.search.Labels()
	if err := e.search.Advance(); err != nil {
		return err
	}
	e.frontier.Store(max(e.search.Frontier(), e.frontier.Load()))
	if err := e.bounds.Update(e.search.Labels()-before, a.corner(lead)); err != nil || !e.run.Early() {
		return err
	}
	proven := min(e.frontier.Load(), e.bounds.Owed())
	return e.run.Release(func(worst []int64) bool { return worst[0] < proven })
}

func (a *lsa[T]) takesPlanes() bool {
	return len(a.Objectives) >= 2 && len(a.Objectives) <= boundset.MaxObjectives
}

// worth returns how many planes are worth their time after so many labels. Ten of
// them cost about as much as ten labels at each node, and save most of the rest.
func (a *lsa[T]) worth(w *workspace, labels int) int {
	if !a.takesPlanes() {
		return 0
	}
	r, progress := a.ends[0].run, 0.0
	for lead, frontier := range a.corner(0)[:a.used] {
		ideal := a.Ideal(lead, w.region.Source)
		progress += float64(frontier-ideal+1) / float64(max(min(w.largest[lead], r.Ceilings[lead])-ideal, 0)+1)
	}
	perNode := float64(labels) / float64(w.region.Nodes())
	expected := perNode / min(progress, 1)
	gain := expected * math.Sqrt(min(perNode/3, 1)) // an early guess is not to be trusted
	if r.Tolerance > 0 {
		gain *= 2.5
	}
	if len(a.Objectives) > 2 {
		gain *= 5
	}
	if gain < 20 {
		return 0
	}
	return int(min(6+math.Sqrt(gain)*2/3, boundset.MaxPlanes))
}

// addPlanes adds up to n planes, and shares their scouting among the ends.
func (a *lsa[T]) addPlanes(r *run.Run, n int) error {
	before := a.planes.Len()
	if err := a.planes.Add(n, a.corner(0)); err != nil || a.planes.Len() == before {
		return err
	}
	err := r.Parallel(a.used, func(lead int) error { return a.ends[lead].bounds.Activate(a.corner(lead), lead, a.used) })
	if a.used == 2 {
		a.ends[0].bounds.Adopt(&a.ends[1].bounds)
		a.ends[1].bounds.Adopt(&a.ends[0].bounds)
	}
	return err
}

// end hands over the paths held back, and returns the first error. A search that was
// stopped from outside also says how good its front is.
func (a *lsa[T]) end(err error) error {
	r := a.ends[0].run
	stopped := err != nil && (err == r.Poll() || errors.Is(err, moco.ErrMemoryLimit))
	for lead := range a.used {
		a.ends[lead].search.End()
	}
	var failed error
	for lead := range a.used {
		if stopped && !r.Early() {
			_ = a.ends[lead].bounds.Spread() // the result can do without
		}
		failed = cmp.Or(failed, a.ends[lead].bounds.End())
	}
	if stopped && failed == nil {
		a.ends[0].bounds.Prove(a.corner(0))
	}
	return cmp.Or(err, failed)
}

// corner returns, in the space of one end, a point that every missing path is at least.
func (a *lsa[T]) corner(lead int) []int64 {
	corner := a.ends[lead].corner
	for i := range a.used {
		corner[i] = min(a.ends[i].frontier.Load(), decimal.Huge)
	}
	return corner
}

// met reports whether, as one end sees it, the front is complete.
func (a *lsa[T]) met(lead int) bool {
	corner := a.corner(lead)
	return slices.Max(corner) == decimal.Huge || a.ends[lead].bounds.Covers(corner)
}
