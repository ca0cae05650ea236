package boundset

import (
	"slices"

	"github.com/robustmoco/robustmoco/internal/zones"
	"github.com/robustmoco/robustmoco/pareto"
)

// sample is about the most points that a stopped search hands over, and that
// its gap rests on. That keeps the stop prompt.
const sample = 512

// Spread gives the run candidates from all over the front, for a search that
// stops short. It comes before End.
func (s *Set[T]) Spread() (err error) {
	if err = s.offerBest(s.active); s.run.Tolerance > 0 {
		return err // it is owed them all
	}
	list := s.unsettled()
	for i := 0; i < len(list) && err == nil; i += 1 + len(list)/sample {
		if !s.view.Covers(list[i].worst) {
			err = s.deliver(list[i])
		}
	}
	return err
}

// Prove tells the run how good its front is, after End. Every path that it does not
// cover must be at least frontier, or strictly dominated by one that is.
//
// Were a path better than all solutions by more than a factor 1 + δ, it would still
// lie in a zone if made worse by that factor, as far as the limits allow. So δ is
// proven once every corner, made better by it, is below the frontier or a plane.
func (s *Set[T]) Prove(frontier []int64) {
	r := s.run
	r.ProveBounds(slices.Values([][]int64{frontier}))
	if len(s.list) == 0 {
		return
	}
	region, _ := zones.NewRegion[struct{}](s.ideal, nil, r.Ceilings)
	i, stride := 0, 1+int(r.Solutions.Load())*(len(frontier)-1)/(4*sample)
	for corner := range s.view.Corners() {
		if i++; i%stride == 0 {
			region.Remove(corner)
		}
	}
	var gap zones.Tolerance
	for _, z := range region.Open() {
		gap = gap.Gap(z.Corner, r.Ceilings[:r.Goals], func(better []int64) bool {
			return !pareto.Covers(frontier, better) || slices.ContainsFunc(s.list, func(p plane) bool {
				return above(s.sum(p.weights, better)) < float64(p.toGo[int(s.region.Source)*s.levels])
			})
		})
	}
	r.Prove((1+gap.Float())*(1+r.Tolerance.Float()) - 1)
}
