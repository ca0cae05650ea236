package run

import (
	"iter"
	"math"

	"github.com/robustmoco/robustmoco/internal/zones"
	"github.com/robustmoco/robustmoco/pareto"
)

// Gap returns the least ε for which the front is proven to be an ε-front.
func (r *Run) Gap() float64 { return math.Float64frombits(r.gap.Load()) }

// Prove records that every set within the limits has a solution in the front
// that is worse by at most a factor 1 + gap. That stays true as the front improves.
func (r *Run) Prove(gap float64) {
	if gap == r.Tolerance.Float() {
		gap = r.epsilon // as the user wrote it
	}
	for old := r.gap.Load(); gap < math.Float64frombits(old); old = r.gap.Load() {
		r.gap.CompareAndSwap(old, math.Float64bits(gap))
	}
}

// ProveBounds proves the gap that follows if each set that no view covers has
// values of at least one of the bounds.
func (r *Run) ProveBounds(bounds iter.Seq[[]int64]) {
	gap, point := r.Tolerance, make([]int64, r.Goals)
	f := &r.front
	f.mu.Lock()
	defer f.mu.Unlock()
	for bound := range bounds {
		if !pareto.Covers(bound, r.Ceilings) {
			continue
		}
		gap = gap.Raise(func(t zones.Tolerance) bool {
			for i := range point {
				point[i] = -t.Reach(-bound[i])
			}
			return f.archive.Covers(point)
		})
		if gap.Float() >= r.Gap() {
			return
		}
	}
	r.Prove(gap.Float())
}
