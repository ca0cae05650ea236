package weighted

import (
	"cmp"
	"errors"
	"math/bits"
	"slices"

	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/internal/run"
	"github.com/robustmoco/robustmoco/internal/sets"
	"github.com/robustmoco/robustmoco/internal/solve/oracle"
	"github.com/robustmoco/robustmoco/internal/zones"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/pareto"
)

// search is the state of one plan. Once it is done or has an error, its methods do nothing.
type search struct {
	*table
	*region
	run     *run.Run
	oracle  *oracle.Capabilities
	samples []*sample
	hashes  map[uint64]bool                 // of their members
	points  []float64                       // their worst cases, one after the other
	spans   [][2]int64                      // by objective, the least and the greatest sample
	front   pareto.Archive[int64, struct{}] // the goals of the solutions in the region
	shallow float64                         // that of the latest task
	tasks   uint64                          // how many there have been

	repeatable bool            // whether its course must not depend on the workers
	proven     zones.Tolerance // the gap
	done       bool            // whether all of the front is proven
	err        error
}

// newSearch returns a search that closes a zone once its gap is within epsilon.
func newSearch(r *run.Run, oracle *oracle.Capabilities, epsilon zones.Tolerance) *search {
	return &search{
		table: newTable(r.Objectives, oracle), region: newRegion(r, epsilon),
		run: r, oracle: oracle, hashes: map[uint64]bool{}, proven: zones.Infinite, repeatable: epsilon > 0,
	}
}

// finish leaves to rest what the search has not proved. If narrow is set, the run's
// views first learn where that can lie.
func (s *search) finish(narrow bool, rest func() error) error {
	if s.done {
		return nil
	} else if s.err != nil && !unsuited(s.err) {
		return s.err
	}
	if narrow && s.err == nil {
		s.run.Exclude(s.beyond(s.open()))
	}
	return rest()
}

// unsuited reports whether an error only means that weighted sums do not suit the
// problem. An oracle that refuses one may still take the costs as they are.
func unsuited(err error) bool {
	refused := errors.Is(err, moco.ErrPrecision) || errors.Is(err, moco.ErrInvalid) && !errors.Is(err, moco.ErrBadSet)
	return refused || err == errCrowded || err == errEnumerates
}

// Beyond fewSets an oracle is slow with many objectives. Beyond manySets it cannot
// list all sets. Both are for an estimate that is often far too high.
const fewSets, manySets = 1 << 32, 1 << 52

// sets estimates the number of feasible sets, as that of all sets of the size of a sample.
func (s *search) sets() float64 {
	n, size, count := len(s.sure[0]), 0, 1.0
	for _, sample := range s.samples[:min(len(s.samples), len(s.sure))] {
		members := 0
		for _, word := range sample.members {
			members += bits.OnesCount64(word)
		}
		size = max(size, min(members, n/2))
	}
	for j := range size {
		count *= float64(n-j) / float64(j+1)
	}
	return count
}

// begin minimises each objective alone.
func (s *search) begin() {
	w, k := s.newWorker(1), len(s.top)
	for i := 0; i < k && s.err == nil; i++ {
		shares := make([]float64, k)
		shares[i] = 1
		t := &task{corner: s.top, wanted: s.top, scales: slices.Repeat([]float64{1}, k)}
		// The tolerance is a millionth of all costs, as nothing else is known.
		t.err = w.newSeparation(t, float64(s.totals[i])/1e6).support(s.newPlane(shares, t.scales, make([][]model.Hit, k)))
		if t.err == errNoSet && i == 0 {
			s.done = true
			return
		}
		s.err = s.merge(t)
	}
	if s.sets() <= fewSets && s.oracle.Kind != sets.OnlyScalar {
		s.most = fewZones
	}
}

// newTask returns the task of bringing the gap of z down to target. A set counts as
// progress if it lies half as far inside, which leaves the other half for the proof.
func (s *search) newTask(z *zone, target zones.Tolerance) *task {
	s.tasks++
	t := s.near(s.moved(nil, z.Corner, target))
	t.zone, t.wanted, t.barely = z, s.moved(nil, z.Corner, target/2), s.moved(nil, z.Corner, target/16)
	t.final = s.moved(nil, z.Corner, s.epsilon)
	t.target, t.start, t.shallow = target, z.Data.nearest, cmp.Or(z.Data.shallow, s.shallow)
	if t.done = make(chan struct{}); s.repeatable {
		t.view = s.run.Snapshot()
	}
	return t
}

// near returns a task with the scales and samples for a corner.
func (s *search) near(corner []int64) *task {
	t := &task{corner: corner, wanted: corner}
	// Objectives are measured as ε is, by their size, unless that may pass through zero.
	for i, span := range s.spans {
		v := min(t.corner[i], span[1])
		scale := max(v, -v, 1)
		if span[0] <= 0 && span[1] >= 0 {
			scale = max(scale, (span[1]-span[0])/16)
		}
		t.scales = append(t.scales, float64(scale))
	}
	t.samples = around(s.samples, s.points, t.corner, t.scales)
	return t
}

// merge takes in what a task has found.
func (s *search) merge(t *task) error {
	err := s.run.Grow(int64(len(t.planes))*int64(256*len(s.top)) - t.held)
	for j, sample := range t.samples[len(t.samples)-len(t.sets):] {
		if err = cmp.Or(err, s.store(sample)); err == nil && s.wants(sample.worst, t) {
			err = s.take(t.sets[j], sample.worst)
		}
	}
	for _, l := range t.listed {
		if err == nil {
			err = s.take(l.set, l.worst)
		}
	}
	if err = cmp.Or(err, t.err); err != nil {
		return err // its planes may rely on sets that the front lacks
	}
	for _, p := range t.planes {
		s.add(p)
	}
	if t.zone == nil {
		return nil
	}
	if t.empty {
		for _, z := range zones.AppendOpen(nil, []*zone{t.zone}) {
			z.Data.searched, z.Data.seen = min(z.Data.searched, t.target), 0
		}
	}
	if t.zone.Data.shallow, s.shallow = t.shallow, t.shallow; t.stuck {
		s.put(&s.stuck, t.zone)
	} else {
		s.put(&s.waiting, t.zone)
	}
	return nil
}

// wants reports whether the front should take a set that a task has met. That is so if the
// task was after it, or the front has none near. The first few it takes anyway, as a
// small front is best chosen from all.
func (s *search) wants(worst []int64, t *task) bool {
	near := slices.Clone(worst[:s.run.Goals])
	for i, v := range near {
		near[i] = -(t.target / 2).Reach(-v)
	}
	return pareto.Covers(worst, s.run.Ceilings) &&
		(t.target == 0 || len(s.samples) <= 16*len(near) || pareto.Covers(worst, t.wanted) && s.zones.Holds(worst) || !s.front.Covers(near))
}

// take adds a set to the front, and removes what it covers from the region.
func (s *search) take(set []int, worst []int64) error {
	if err := s.run.Add(set, worst); err != nil {
		return err
	}
	_, _ = s.front.Add(worst[:s.run.Goals], struct{}{}) // integers are always a valid point
	return s.remove(worst)
}

// store keeps a sample, unless another task has found it too. Two with the same
// hash cost only a hint.
func (s *search) store(sample *sample) error {
	var hash uint64
	for _, word := range sample.members {
		high, low := bits.Mul64(hash^word, 0x9e3779b97f4a7c15)
		hash = (high ^ low) + 1
	}
	if s.hashes[hash] {
		return nil
	}
	s.samples, s.hashes[hash] = append(s.samples, sample), true
	for i, v := range sample.worst {
		if s.points = append(s.points, float64(v)); i == len(s.spans) {
			s.spans = append(s.spans, [2]int64{v, v})
		}
		s.spans[i] = [2]int64{min(s.spans[i][0], v), max(s.spans[i][1], v)}
	}
	return s.run.Grow(sample.bytes())
}
