package boundset

import (
	"math"

	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/pareto"
)

// unsettled lists those candidates in lexicographic order.
func (s *Set[T]) unsettled() (list []*candidate) {
	for _, c := range s.candidates.All() {
		if !c.settled {
			list = append(list, c)
		}
	}
	return list
}

// commit sees to it that the run covers the points that it is owed, as far as they
// lie before passed in the first objective.
func (s *Set[T]) commit(passed int64) error {
	if s.owed >= passed {
		return nil
	}
	list := s.unsettled()
	for n, c := range list {
		if s.owed = c.point[0]; s.owed >= passed {
			return nil
		}
		if !s.view.Covers(c.point) {
			chosen := c
			if s.run.Poll() == nil {
				chosen = s.choose(list[n:])
			}
			if err := s.deliver(chosen); err != nil {
				return err
			}
		}
		c.settled = true
	}
	s.owed = math.MaxInt64
	return nil
}

// deliver gives the run a candidate's path.
func (s *Set[T]) deliver(c *candidate) error {
	path := s.links(c.way)
	worst := model.Worst(s.run.Objectives, path)
	if s.active > 0 && s.run.Tolerance > 0 {
		for i, x := range s.pointOf(worst)[:s.run.Goals] {
			s.point[i] = min(x, s.run.Tolerance.Reach(s.run.Reported(worst)[i]))
		}
		s.remove(s.point)
	}
	return s.run.Add(path, worst)
}

// choose returns, of the candidates that cover the first one's point within ε, the
// one that covers most of the next points. With two objectives that greedy cover is least.
func (s *Set[T]) choose(next []*candidate) *candidate {
	const window, tries = 256, 32
	next = next[:min(len(next), window)]
	first := next[0].point[:s.run.Goals]
	var asked, open [window]bool // whether the run has yet to cover a point
	best, most, left, reach := next[0], 0, tries, make([]int64, s.run.Goals)
	for i := len(next) - 1; i >= 0 && left > 0; i-- {
		for j := range reach {
			_, x := s.run.Objectives[j].Reported(next[i].worst[j])
			if reach[j] = s.run.Tolerance.Reach(x); reach[j] > first[j] {
				break
			}
		}
		if !pareto.Covers(reach, first) {
			continue
		} else if i == 0 && left == tries {
			break // there is no choice
		}
		count := 0
		for j, c := range next {
			if !pareto.Covers(reach, c.point[:len(reach)]) {
				continue
			} else if !asked[j] {
				asked[j], open[j] = true, !s.view.Covers(c.point)
			}
			if open[j] {
				count++
			}
		}
		if left--; count > most {
			best, most = next[i], count
		}
	}
	return best
}
