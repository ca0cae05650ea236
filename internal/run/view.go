package run

import (
	"iter"
	"slices"

	"github.com/robustmoco/robustmoco/internal/decimal"
	"github.com/robustmoco/robustmoco/internal/zones"
	"github.com/robustmoco/robustmoco/pareto"
)

// Unbounded is less than any value or bound.
const Unbounded = -2 * decimal.Huge

// A View tells one worker, without locking, which values are no longer wanted:
// those that break a limit and those for which the front is good enough.
type View struct {
	run         *Run
	version     int64 // of the log when it was last read
	epoch, seen int   // which log that was, and its length
	corners     pareto.Archive[int64, struct{}]
	frozen      bool
	unread      []int64 // of a frozen view's log
}

// NewView returns a view for one goroutine.
func (r *Run) NewView() *View {
	v := &View{run: r}
	v.addLimits()
	return v
}

// Snapshot returns a view of the front as it is now, which only [View.Assume] changes.
// What a worker does with it cannot depend on the other workers.
func (r *Run) Snapshot() *View {
	v := r.NewView()
	r.front.mu.Lock()
	defer r.front.mu.Unlock()
	v.frozen, v.unread = true, r.front.log
	return v
}

// Assume covers what a worst case will cover once its set has been added to the run.
func (v *View) Assume(worst []int64) {
	v.addAll(v.run.appendCorners(nil, v.run.Reported(worst), v.run.Tolerance, v.run.Tolerance == 0))
}

// addLimits treats a limit as a solution just beyond it that is perfect otherwise.
func (v *View) addLimits() {
	for i, ceiling := range v.run.Ceilings {
		if v.run.Limited(i) {
			corner := slices.Repeat([]int64{Unbounded}, len(v.run.Ceilings))
			corner[i] = ceiling + 1
			v.add(corner)
		}
	}
	for _, corner := range v.run.excluded {
		v.add(corner)
	}
}

// appendCorners appends the least values that a solution, moved in by t, makes needless.
// Ties says whether a set that is better only in a limit-only objective is still wanted.
func (r *Run) appendCorners(log, worst []int64, t zones.Tolerance, ties bool) []int64 {
	k := len(r.Ceilings)
	// corner appends the solution's first n values, with objective i just worse.
	corner := func(n, i int) {
		for j := range k {
			switch {
			case j == i:
				log = append(log, worst[j]+1)
			case j < n:
				least, _ := r.own[j].Reported(worst[j])
				log = append(log, min(least, t.Reach(worst[j])))
			default:
				log = append(log, Unbounded)
			}
		}
	}
	if !ties || r.Goals == len(worst) {
		corner(r.Goals, -1)
		return log
	}
	// A set is needless if it is worse in a goal, or else does not win the tie.
	for i := range len(worst) - 1 {
		corner(max(r.Goals, i), i)
	}
	corner(len(worst), -1)
	return log
}

// Corners iterates over the least values that a solution makes needless before
// any tolerance.
func (r *Run) Corners(worst []int64) iter.Seq[[]int64] {
	return slices.Chunk(r.appendCorners(nil, r.Reported(worst), 0, r.Tolerance == 0), len(r.Ceilings))
}

// GoalCorner returns the one corner that a solution has in an approximate search.
func (r *Run) GoalCorner(worst []int64) []int64 {
	return r.appendCorners(nil, r.Reported(worst), 0, false)
}

// Exclude tells the views that are made from now on that no wanted set has values
// of at least one of the corners.
func (r *Run) Exclude(corners [][]int64) { r.excluded = corners }

// Covers reports whether no set is wanted whose values are all at least bound.
func (v *View) Covers(bound []int64) bool {
	if v.unread != nil || !v.frozen && v.version != v.run.front.version.Load() {
		v.catchUp()
	}
	return v.corners.Covers(bound)
}

// Corners iterates over the least values that are covered.
func (v *View) Corners() iter.Seq2[[]int64, struct{}] {
	v.catchUp()
	return v.corners.All()
}

func (v *View) catchUp() {
	if v.frozen {
		v.addAll(v.unread)
		v.unread = nil
		return
	}
	f := &v.run.front
	f.mu.Lock()
	log, epoch := f.log, f.epoch
	v.version = f.version.Load()
	f.mu.Unlock()
	if epoch != v.epoch {
		v.epoch, v.seen, v.corners = epoch, 0, pareto.Archive[int64, struct{}]{}
		v.addLimits()
	}
	v.addAll(log[v.seen:])
	v.seen = len(log)
}

func (v *View) addAll(corners []int64) {
	for corner := range slices.Chunk(corners, len(v.run.Ceilings)) {
		v.add(corner)
	}
}

func (v *View) add(corner []int64) {
	_, _ = v.corners.Add(corner, struct{}{}) // k integers are always a valid point
}
