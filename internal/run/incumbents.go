package run

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"
)

// incumbents are the best sets of a run so far.
type incumbents struct {
	sink     Sink
	released bool // whether the sink has had a solution
	stopped  bool // whether it wants no more

	mu sync.Mutex
	Front[solution]
	pending []member[solution] // for an early sink, what has not been delivered yet
	entered int                // how many solutions are charged for, displaced ones included
	bytes   int64              // that charge
	log     []int64            // the corners that they cover, for views to catch up
	epoch   int                // how often the log was begun anew
	version atomic.Int64       // how often it has changed
}

type solution struct {
	deliver func() bool
	bytes   int64
}

// Add puts a feasible set with the given worst case into the front, unless it
// breaks a limit or the front has one as good. It keeps neither slice.
func (r *Run) Add(set []int, worst []int64) error {
	if r.elements != nil {
		set = slices.Clone(set)
		for i, e := range set {
			set[i] = int(r.elements[e])
		}
	}
	if ok, err := r.Admits(worst, func() []int { return set }); !ok {
		return err
	}
	f, worst := &r.front, r.Reported(worst)
	var s solution
	s.deliver, s.bytes = f.sink.Build(set, r.UserOrder(worst))
	f.mu.Lock()
	defer f.mu.Unlock()
	if !f.Add(r.Goals, worst, s) {
		return nil
	}
	if f.sink.Early {
		f.pending = append(f.pending, member[solution]{worst, s})
	}
	r.Solutions.Store(int64(f.Len()))
	r.charge(worst, s)
	if displaced := f.entered - f.Len(); displaced > f.Len()+1024 || displaced > f.Len()/8 && r.held.Load() > r.memory {
		r.compact()
	}
	return r.Grow(0)
}

// charge logs a solution and counts its memory. The log and every view hold its
// corners, each with spare capacity.
func (r *Run) charge(worst []int64, s solution) {
	f, before := &r.front, len(r.front.log)
	f.log = r.appendCorners(f.log, worst, r.Tolerance, r.Tolerance == 0)
	bytes := s.bytes + int64(16*(len(f.log)-before)*(2+r.Workers))
	f.entered, f.bytes = f.entered+1, f.bytes+bytes
	r.held.Add(bytes)
	f.version.Add(1)
}

// compact lets go of the solutions that were displaced, and of their charge.
func (r *Run) compact() {
	f := &r.front
	r.held.Add(-f.bytes)
	f.entered, f.bytes, f.log, f.epoch = 0, 0, nil, f.epoch+1
	for worst, s := range f.All {
		r.charge(worst, s)
	}
	f.pending = slices.DeleteFunc(f.pending, func(m member[solution]) bool { return !f.holds(r.Goals, m.worst) })
}

// Thin hands the worst cases of the front to choose, and keeps those for which it
// returns true. They must still be an ε-front, and the search be over. It does nothing once a solution has been
// delivered.
func (r *Run) Thin(choose func(worsts [][]int64) (keep []bool)) {
	f := &r.front
	if f.released {
		return
	}
	var worsts [][]int64
	var solutions []solution
	for worst, s := range f.All {
		worsts, solutions = append(worsts, worst), append(solutions, s)
	}
	keep := choose(worsts)
	f.Front, f.pending = Front[solution]{}, nil
	for j, worst := range worsts {
		if keep[j] && f.Add(r.Goals, worst, solutions[j]) && f.sink.Early {
			f.pending = append(f.pending, member[solution]{worst, solutions[j]})
		}
	}
	r.Solutions.Store(int64(f.Len()))
	r.gap.Store(math.Float64bits(r.epsilon))
}
