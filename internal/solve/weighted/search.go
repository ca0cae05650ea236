package weighted

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/internal/run"
	"github.com/robustmoco/robustmoco/internal/solve/oracle"
	"github.com/robustmoco/robustmoco/pareto"
)

// search is the state of one solve.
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
	spacing run.Tolerance                   // a set is progress if it improves on a corner by the target over this
	room    int                             // for zones, if there are many objectives
	tasks   uint64                          // how many there have been
}

// crowded reports whether there are too many zones to go on with.
func (s *search) crowded() bool { return len(s.top) > maxZoned && s.count > s.room }

// makeRoom allows as many zones as may still lead to an end. Past six objectives
// they seldom do.
func (s *search) makeRoom() {
	if s.room = max(fewZones, maxZones>>(2*max(0, len(s.run.Objectives)-6))); s.region != nil {
		s.most = max(s.most, 2*s.room)
	}
}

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
func (s *search) begin() error {
	w, k := s.newWorker(1), len(s.top)
	for i := range k {
		shares := make([]float64, k)
		shares[i] = 1
		t := &task{corner: s.top, scales: slices.Repeat([]float64{1}, k)}
		// The tolerance is a millionth of all costs, as nothing else is known.
		t.err = w.newSeparation(t, float64(s.totals[i])/1e6).support(s.newPlane(shares, t.scales, make([][]model.Hit, k)))
		if err := s.merge(t, 0); err != nil {
			return err
		}
		if s.most = 2 * maxZones; s.sets() <= fewSets || s.run.Tolerance == 0 {
			s.most = 4 * fewZones
		}
	}
	if s.oracle.Lister != nil && s.sets() <= fewSets>>8 {
		s.room = 0 // listing them all is quicker
	}
	return nil
}

// newTask returns the task of bringing the gap of z down to target.
func (s *search) newTask(z *zone, target run.Tolerance) *task {
	s.tasks++
	t := s.near(s.moved(nil, z.Corner, target))
	t.zone, t.wanted, t.start = z, s.moved(nil, z.Corner, target/s.spacing), z.Data.nearest
	t.gap, t.shallow, t.seed, t.done = z.Data.gap, cmp.Or(z.Data.shallow, s.shallow), s.tasks, make(chan struct{})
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

// merge takes in what a task has found. Of its sets, the front takes only those
// that it has none near, as spacing says.
func (s *search) merge(t *task, target run.Tolerance) error {
	for _, p := range t.planes {
		s.add(p)
	}
	if t.zone != nil {
		t.zone.Data.shallow, s.shallow = t.shallow, t.shallow
	}
	err := s.run.Grow(int64(len(t.planes)) * int64(256*len(s.top)))
	for j, sample := range t.samples[len(t.samples)-len(t.sets):] {
		err = cmp.Or(err, s.take(sample, t.sets[j], target/s.spacing))
	}
	for _, worst := range t.points {
		if err == nil {
			err = s.remove(worst)
		}
	}
	if t.zone != nil {
		if t.stuck {
			s.put(&s.stuck, t.zone)
		} else {
			s.put(&s.waiting, t.zone)
		}
	}
	return cmp.Or(t.err, err)
}

// take keeps a sample, and adds its set to the front unless that has one within t.
// The first few it takes anyway, as a small front is best chosen from all.
func (s *search) take(sample *sample, set []int, t run.Tolerance) error {
	if err := s.store(sample); err != nil {
		return err
	}
	near := slices.Clone(sample.worst[:s.run.Goals])
	for i, v := range near {
		near[i] = -t.Reach(-v)
	}
	if !pareto.Covers(sample.worst, s.run.Ceilings) || t > 0 && len(s.samples) > 16*len(near) && s.front.Covers(near) {
		return nil
	}
	if err := s.run.Add(set, sample.worst); err != nil {
		return err
	}
	_, _ = s.front.Add(sample.worst[:s.run.Goals], struct{}{}) // integers are always a valid point
	return s.remove(sample.worst)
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
