package weighted

import (
	"cmp"
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/internal/run"
)

// work applies a method to the zone with the widest gap for as long as that is worth it.
// Zones on which another method was stuck get a new try.
//
// Tasks are merged in the order in which they were made, and for an approximate
// front a fixed number are under way at once. So that front does not depend on
// the workers.
func (s *search) work(target run.Tolerance, serial bool, worth func(*zone) bool, method func(*separation) error) error {
	s.resume()
	window, workers := 1, 1
	if s.oracle.Concurrent && !serial {
		if window = 4*s.run.Workers - 3; s.run.Tolerance > 0 {
			window = 16
		}
		workers = min(window, s.run.Workers)
	}
	todo := make(chan *task, window)
	var soft error // must not end the run, as an error in Parallel does
	err := s.run.Parallel(workers, func(id int) error {
		w := s.newWorker(workers)
		do := func(t *task) {
			t.err = method(w.newSeparation(t, min(target.Float(), 1)/8))
			close(t.done)
		}
		if id > 0 {
			for t := range todo {
				do(t)
			}
			return nil
		}
		defer close(todo)
		var started []*task
		for {
			// While zones are few, each task tells too much about the next.
			for len(started) < min(window, 1+len(s.samples)/32) && !s.crowded() {
				z := s.next(started, worth)
				if z == nil {
					break
				}
				started = append(started, s.newTask(z, target))
				todo <- started[len(started)-1]
			}
			if err := s.report(started); err != nil || len(started) == 0 {
				return err
			}
			if err := s.await(started[0], todo, do); err != nil {
				return err
			}
			if err := s.merge(started[0], target); unsuited(err) {
				soft = err
				return nil
			} else if err != nil {
				return err
			}
			started = slices.Delete(started, 0, 1)
		}
	})
	return cmp.Or(err, soft)
}

// next takes from the waiting zones one of the widest, or nil if none is worth a
// task. It keeps away from those under way, which may close their neighbours.
func (s *search) next(started []*task, worth func(*zone) bool) (best *zone) {
	var passed []*zone
	for furthest := -1.0; len(passed) < 8; {
		z := s.widest(&s.waiting)
		if z == nil || !worth(z) {
			break
		}
		s.waiting, passed = s.waiting[:len(s.waiting)-1], append(passed, z)
		distance := math.Inf(1)
		for _, t := range started {
			distance = min(distance, t.excess(z.Corner))
		}
		if distance > furthest || best == nil {
			best, furthest = z, distance
		}
		if len(started) == 0 {
			break
		}
	}
	for _, z := range slices.Backward(passed) {
		if z != best {
			s.waiting = append(s.waiting, z)
		}
	}
	return best
}

// await waits for a task, and does others meanwhile.
func (s *search) await(head *task, todo chan *task, do func(*task)) error {
	for {
		select {
		case <-head.done:
			return nil
		default:
		}
		select {
		case <-head.done:
		case t := <-todo:
			do(t)
		case <-s.run.Context().Done(): // its worker may have panicked
			return s.run.Poll()
		}
	}
}

// report proves the gap, and delivers the solutions that are proven.
func (s *search) report(started []*task) error {
	gap := max(s.run.Tolerance, s.gap(&s.waiting), s.gap(&s.stuck))
	for _, t := range started {
		gap = max(gap, t.zone.Data.gap)
	}
	if err := s.run.Poll(); err != nil {
		return err
	}
	s.run.Prove(gap.Float())
	if !s.run.Early() || s.run.Tolerance > 0 || s.run.Goals < len(s.top) || s.tasks&(s.tasks-1) != 0 && s.tasks%64 != 0 {
		return nil
	}
	// A set that dominates a solution is at least 1 better somewhere.
	return s.run.Release(func(worst []int64) bool {
		for corner := range s.run.Corners(worst) {
			for i := range corner {
				if corner[i]--; s.zones.Holds(corner) {
					return false
				}
				corner[i]++
			}
		}
		return true
	})
}
