package counterpart

import (
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/internal/zones"
	"github.com/robustmoco/robustmoco/pareto"
)

// A plane says that no set within the limits has a weighted sum of worst cases
// below the bound, which is +Inf if there is no such set at all.
type plane struct {
	weights []float64
	limits  []int64
	bound   float64
}

// cuts reports whether p proves that no set lies at or below corner.
func (p plane) cuts(corner []int64) bool {
	var sum, size float64
	var terms int
	for i, w := range p.weights {
		if x := w * float64(corner[i]); w > 0 {
			sum, size, terms = sum+x, size+math.Abs(x), terms+1
		}
	}
	if terms > 1 { // a sole weight is 1, and leaves nothing to round
		sum += size * float64(terms) * 0x1p-50
	}
	return sum < p.bound && pareto.Covers(corner, p.limits)
}

// empty reports whether it is proved that no set lies at or below corner.
func (s *search) empty(corner []int64) bool {
	return slices.ContainsFunc(s.planes, func(p plane) bool { return p.cuts(corner) })
}

// refresh lowers the gap of z by the planes that it has not seen, and closes it if
// one of them cuts off its corner.
func (s *search) refresh(z *zone) {
	d, top := &z.Data, s.top[:s.run.Goals]
	if d.planes == 0 {
		d.gap = zones.Infinite
	}
	unseen := s.planes[d.planes:]
	empty := func(corner []int64) bool {
		return slices.ContainsFunc(unseen, func(p plane) bool { return p.cuts(corner) })
	}
	if empty((d.gap - 1).MoveIn(nil, z.Corner, top)) {
		d.gap = min(d.gap, zones.Tolerance(0).Gap(z.Corner, top, empty))
	}
	d.planes, z.Closed = len(s.planes), d.gap == 0
}

// proveGap proves the gap at which the planes close all zones. Their corners stem
// from solutions, even where package weighted has excluded the rest, and are moved in
// by the run's ε already.
func (s *search) proveGap(open []*zone) {
	var widest zones.Tolerance
	for _, z := range open {
		widest = max(widest, z.Data.gap)
	}
	epsilon := s.run.Tolerance.Float()
	s.run.Prove(epsilon + widest.Float()*(1+epsilon))
}
