package weighted

import (
	"math"

	"github.com/robustmoco/robustmoco/pareto"
)

// No plane leads to the sets inside the convex hull. The methods here look for a
// wanted one near the best plane. They take the thresholds of the nearest sample,
// at which that one costs just its worst case and no set costs less than its own.

const (
	maxGlances  = 3    // to find the depth that takes the steps intended
	glanceSteps = 3000 // for an approximate front
)

// suggest returns the direction in which the corner lies least deep in the hull of
// the samples' worst cases. It is nil if the corner lies well outside, where a
// plane is likelier than a set.
func (s *separation) suggest() *plane {
	s.hull.Scales = s.scales
	if s.hull.Solve(len(s.samples), func(j int) []int64 { return s.samples[j].worst }, s.corner) <= -2*s.tolerance {
		return nil
	}
	return s.newPlane(s.hull.Shares, s.scales, nil)
}

// guess minimises in the suggested direction.
func (s *separation) guess() (err error) {
	if p := s.suggest(); p != nil {
		s.inBox(p, s.cell(s.nearest()))
		_, _, err = s.ask(p)
	}
	return err
}

// glance lists as many sets as take about the time of a weighted sum, and keeps
// the wanted one that lies furthest below the corner.
func (s *separation) glance(p *plane, tries int) error {
	if p == nil || s.oracle.Lister == nil || s.best == nil && s.shallow == 0 {
		return nil
	}
	for range tries {
		var best []int
		furthest := math.Inf(1)
		steps, err := s.listNear(p, glanceSteps, func(bound []int64) bool {
			return !pareto.Covers(bound, s.wanted) || s.excess(bound) >= furthest
		}, func(set []int) error {
			worst := s.worstOf(set)
			if x := s.excess(worst); x < furthest && pareto.Covers(worst, s.wanted) {
				best, furthest = append(make([]int, 0, len(set)), set...), x
			}
			return nil
		})
		if best != nil {
			s.keep(best)
		}
		if err != nil || s.over() || steps > glanceSteps/4 && steps <= 4*glanceSteps {
			return err
		}
	}
	return nil
}
