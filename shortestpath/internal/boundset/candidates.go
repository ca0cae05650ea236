package boundset

import (
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/internal/run"
)

// A way is a label, or -1 for none, continued from its node along a plane's tree.
type way struct {
	label, node, plane int32
	scouted            bool // whether the label is a scout's
}

// A candidate is a path within the limits that is not in the run's front.
//
// The search wants no path that is at least its point. In an exact search those are
// strictly dominated, so the search finds all solutions itself. In an approximate
// one the run is owed a solution that covers the point, this one if there is no better.
type candidate struct {
	way
	worst, point []int64
	removed      bool // from the zones
	settled      bool // whether the run needs nothing of it
}

// Reached takes a permanent label at the target. If it is merged, the values are
// those of its apex.
func (s *Set[T]) Reached(label int32, values []int64) error {
	w := way{label: label, node: s.region.Target}
	if s.run.Tolerance == 0 {
		if s.active > 0 && len(values) > 2 && s.run.Goals == len(values) {
			s.remove(values)
		}
		return s.run.Add(s.links(w), values)
	}
	worst := model.Worst(s.run.Objectives, s.links(w))
	s.pointOf(worst)
	for i, x := range values[:s.run.Goals] {
		s.point[i] = min(s.point[i], x)
	}
	if s.Covers(s.point) {
		return nil
	}
	return s.add(w, worst)
}

// links returns the links of a way without its cycles, valid until the next call.
func (s *Set[T]) links(w way) []int {
	if s.path = s.path[:0]; w.scouted {
		for at := s.steps.At(w.label); at.arc >= 0; at = s.steps.At(at.parent) {
			s.path = append(s.path, int(at.arc))
		}
		slices.Reverse(s.path)
	} else if w.label >= 0 {
		s.path = s.trace(s.path, w.label)
	}
	if w.node != s.region.Target {
		s.path = s.arcs(s.path, s.list[w.plane].next, w.node)
	}
	s.path = s.region.Links(s.path, s.run.Tolerance > 0 || w.node != s.region.Target)
	return s.path
}

// offerBest offers the best path of each plane from the given one on.
func (s *Set[T]) offerBest(first int) (err error) {
	for j := first; j < len(s.list) && err == nil; j++ {
		if best := s.list[j].best; best != nil {
			err = s.offer(way{label: -1, node: s.region.Source, plane: int32(j)}, best, true)
		}
	}
	return err
}

// offer makes a candidate of a way that the search has not reached, if it is new.
// Worst is that of the way with its cycles if known is set, and otherwise at most that.
func (s *Set[T]) offer(w way, worst []int64, known bool) error {
	if s.candidates.Len() >= maxCandidates || s.Covers(s.pointOf(worst)) {
		return nil
	}
	if !known || s.run.Tolerance > 0 && s.run.Early() {
		if worst = model.Worst(s.run.Objectives, s.links(w)); s.Covers(s.pointOf(worst)) {
			return nil
		}
	}
	if worst[0] < s.passed { // a stream has been there already
		return nil
	}
	return s.add(w, worst)
}

// add makes a candidate with the point s.point, unless the way breaks a limit.
func (s *Set[T]) add(w way, worst []int64) error {
	if ok, err := s.run.Admits(worst, func() []int { return s.links(w) }); !ok {
		return err
	}
	both := slices.Concat(s.point, worst)
	c := &candidate{way: w, point: both[:len(worst)], worst: both[len(worst):]}
	_, _ = s.candidates.Add(c.point, c) // integers are always a valid point
	if s.changed = true; s.run.Tolerance > 0 {
		s.owed = min(s.owed, c.point[0])
	}
	return nil
}

// pointOf sets s.point to the least values that a path within the limits makes needless.
//
// Of ε it uses only half. The rest lets one solution stand for many candidates.
func (s *Set[T]) pointOf(worst []int64) []int64 {
	r := s.run
	for i, x := range worst {
		switch {
		case i >= r.Goals:
			x = run.Unbounded
		case r.Tolerance > 0:
			x = (r.Tolerance / 2).Reach(x)
		case i == 0:
			_, x = r.Objectives[0].Reported(x)
			x++
		}
		s.point[i] = x
	}
	return s.point
}

// Adopt takes over the points of another exact search's candidates.
func (s *Set[T]) Adopt(other *Set[T]) {
	for point := range other.candidates.All() {
		if !s.candidates.Covers(point) {
			_, _ = s.candidates.Add(point, &candidate{settled: true})
			s.changed, s.work = true, math.MaxInt32/2 // so that the next update is due
		}
	}
}

// Owed returns the least value in the first objective of a solution that the run is owed.
func (s *Set[T]) Owed() int64 { return s.owed }
