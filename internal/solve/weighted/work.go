package weighted

import (
	"cmp"
	"math"
	"slices"
	"sync/atomic"

	"github.com/robustmoco/robustmoco/internal/zones"
)

// A method is a way to work on zones.
type method struct {
	// aim returns the gap to which to bring a zone, and whether that is worth a task.
	aim func(*zone) (zones.Tolerance, bool)
	do  func(*separation) error
	// slow keeps the tasks under way few, as neighbouring zones would repeat much work.
	slow bool
}

// work applies a method to the zone with the widest gap for as long as that is worth it.
// Zones on which another method was stuck get a new try.
//
// Tasks are merged in the order in which they were made, and for an approximate
// front a fixed number are under way at once. So that front does not depend on
// the workers.
func (s *search) work(m method) {
	if s.done || s.err != nil {
		return
	}
	s.resume()
	window := 1
	if s.oracle.Concurrent {
		if window = 4*s.run.Workers - 3; s.repeatable {
			window = 16
		}
		if m.slow {
			window = 2
		}
	}
	workers, todo := min(window, s.run.Workers), make(chan *task, window)
	var abandoned atomic.Bool
	err := s.run.Parallel(workers, func(id int) error {
		w := s.newWorker(workers)
		do := func(t *task) {
			if g := w.newSeparation(t, min(t.target.Float(), 1)/8); !abandoned.Load() {
				t.err = m.do(g)
				t.stuck = !g.over()
			}
			close(t.done)
		}
		if id > 0 {
			for t := range todo {
				do(t)
			}
			return nil
		}
		defer close(todo)
		defer abandoned.Store(true)
		// An error that leaves the front to the rest must not end the run.
		if s.err = s.direct(m, todo, do); !unsuited(s.err) {
			return s.err
		}
		return nil
	})
	s.err = cmp.Or(err, s.err)
	s.done = s.err == nil && s.proven <= s.epsilon
}

// direct makes the tasks and merges them.
func (s *search) direct(m method, todo chan *task, do func(*task)) error {
	for started := []*task{}; ; started = slices.Delete(started, 0, 1) {
		if err := s.report(started); err != nil {
			return err
		}
		// While zones are few, each task tells too much about the next.
		for len(started) < min(cap(todo), 1+len(s.samples)/32) {
			t := s.next(m, started)
			if t == nil {
				break
			}
			started = append(started, t)
			todo <- started[len(started)-1]
		}
		if len(started) == 0 {
			return nil
		}
		if err := s.await(started[0], todo, do); err != nil {
			return err
		}
		if err := s.merge(started[0]); err != nil {
			return err
		}
	}
}

// next returns the task for one of the widest zones, or nil if none is worth one. It
// keeps away from those under way, which may close their neighbours.
func (s *search) next(m method, started []*task) *task {
	var widest []*zone
	for len(widest) == 0 || len(widest) < 8 && len(started) > 0 {
		z := s.widest(&s.waiting)
		if z == nil {
			break
		} else if _, worth := m.aim(z); !worth {
			break
		}
		s.waiting, widest = s.waiting[:len(s.waiting)-1], append(widest, z)
	}
	if widest == nil {
		return nil
	}
	distance := func(z *zone) float64 {
		least := math.Inf(1)
		for _, t := range started {
			least = min(least, t.excess(z.Corner))
		}
		return least
	}
	best := slices.MaxFunc(widest, func(y, z *zone) int { return cmp.Compare(distance(y), distance(z)) })
	for _, z := range slices.Backward(widest) {
		if z != best {
			s.waiting = append(s.waiting, z)
		}
	}
	target, _ := m.aim(best)
	return s.newTask(best, target)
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
	gap := max(s.epsilon, s.gap(&s.waiting), s.gap(&s.stuck))
	for _, t := range started {
		gap = max(gap, t.zone.Data.gap)
	}
	if err := s.run.Poll(); err != nil {
		return err
	}
	s.proven = min(s.proven, gap)
	s.run.Prove(max(gap, s.run.Tolerance).Float())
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
