package weighted

import (
	"math"
	"math/rand/v2"

	"github.com/robustmoco/robustmoco/pareto"
)

// No plane leads to the sets inside the convex hull. The methods here look for a
// wanted one near the best plane. They take the thresholds of the nearest sample,
// at which that one costs just its worst case and no set costs less than its own.

const (
	maxShakes   = 8
	maxGlances  = 3    // to find the depth that takes the steps intended
	glanceSteps = 3000 // for an approximate front
)

// approach does what it can for a zone of an approximate front.
func (s *separation) approach() error {
	steps := []func() error{s.guess, s.converge, s.shake, s.strengthen}
	if s.oracle.Lister != nil {
		// A plane takes several calls, and is of no use where there is a set.
		early := func() error {
			if p := s.suggest(); p != nil && s.shallow > 0 {
				return s.glance(p, 1)
			}
			return nil
		}
		steps = []func() error{s.guess, early, s.converge, func() error { return s.glance(s.best, maxGlances) }, s.strengthen}
	}
	if s.oracle.Robust != nil {
		steps = steps[:2] // it closes the other zones with a call or two
	}
	for _, step := range steps {
		if err := step(); err != nil || s.over() {
			return err
		}
	}
	s.stuck = true
	return nil
}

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

// shake minimises the costs with random noise.
func (s *separation) shake() error {
	random := rand.New(rand.NewPCG(s.seed, 0))
	for call := range maxShakes {
		nearest := s.nearest()
		s.inBox(s.best, s.cell(nearest))
		var sum, count float64
		for e, c := range s.row {
			if nearest.has(e) {
				sum, count = sum+math.Abs(float64(c)), count+1
			}
		}
		// Noise of this size costs a set about the tolerance.
		size := sum / (count + 1) * min(1, 4*math.Sqrt(s.tolerance)) * random.Float64()
		size = min(size, maxRow/4/float64(len(s.row)+1))
		for e := 0; e < len(s.row) && call > 0; e++ {
			if !nearest.has(e) || call%2 == 0 {
				s.row[e] += int64(size * random.Float64())
			}
		}
		if _, _, err := s.ask(s.best); err != nil || s.over() {
			return err
		}
	}
	return nil
}

// glance lists as many sets as take about the time of a weighted sum, and keeps
// the wanted one that lies furthest below the corner.
func (s *separation) glance(p *plane, tries int) error {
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
