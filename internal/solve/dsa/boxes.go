package dsa

import (
	"slices"
	"time"

	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/internal/run"
	"github.com/robustmoco/robustmoco/internal/solve/oracle"
	"github.com/robustmoco/robustmoco/moco"
)

// A box is a part of the grid, and answers for the sets whose own thresholds lie
// in it. Its slices are shared with other boxes and never modified.
type box struct {
	spans []span
	// Each such set that is still wanted has a worst case of at least one of
	// these bounds, which are in lexicographic order. Nil means that no call has
	// been made for a box that contains this one.
	bounds [][]int64
	// Witnesses are sets, as a profile by objective, that earlier calls returned.
	witnesses [][]model.Profile
	bytes     int64
}

// boxSearch is DSA on boxes of thresholds.
type boxSearch struct {
	*grid
	run      *run.Run
	oracle   moco.Oracle
	rows     *rowCache
	checking bool
	workers  int64
}

// Boxes is DSA on boxes of thresholds. One oracle call bounds all subproblems of
// a box. If the front covers the bounds the box is finished, and otherwise it is
// halved.
func Boxes(r *run.Run, oracle *oracle.Capabilities, disabled Enhancement) error {
	s := &boxSearch{
		grid:     newGrid(r.Objectives, disabled),
		run:      r,
		oracle:   oracle,
		rows:     newRowCache(r),
		checking: disabled&SolutionChecking == 0,
		workers:  1,
	}
	halves, err := s.visit(newWorker(r), &box{spans: s.whole()})
	if err != nil || len(halves) == 0 {
		return err
	}
	// An approximate front depends on the order of work, which workers would vary.
	if oracle.Concurrent && r.Tolerance == 0 {
		s.workers = min(int64(r.Workers), cells(s.whole()))
	}
	todo := newAgenda(r.Context(), halves)
	defer todo.close()
	defer todo.prove(r)
	var due time.Time // for worker 0, when to prove the gap again
	return r.Parallel(int(s.workers), func(id int) error {
		c := newWorker(r)
		for b := todo.take(); b != nil; b = todo.take() {
			halves, err := s.visit(c, b)
			if err != nil {
				return err
			}
			todo.replace(b, halves)
			if id == 0 && time.Now().After(due) {
				start := time.Now()
				todo.prove(r)
				due = time.Now().Add(50 * time.Since(start))
			}
			if id == 0 && r.Early() {
				if err := todo.release(r); err != nil {
					return err
				}
			}
		}
		return r.Context().Err()
	})
}

// visit finishes a box or returns its halves.
func (s *boxSearch) visit(c *worker, b *box) ([]*box, error) {
	if err := s.run.Poll(); err != nil {
		return nil, err
	}
	size := cells(b.spans)
	rest := &box{spans: b.spans}
	if s.checking && b.bounds != nil {
		if rest.bounds = uncovered(c.view, b.bounds); len(rest.bounds) == 0 {
			s.skip(size)
			return nil, s.run.Grow(-b.bytes)
		}
		if size > 1 {
			rest.witnesses = s.stillOpen(c, b.spans, b.witnesses)
		}
	}
	// A call would return a witness again, or a set with a still lower bound, so
	// it could not finish the box unless the front improved first.
	if len(rest.witnesses) == 0 {
		if err := s.solve(c, rest); err != nil {
			return nil, err
		}
		if len(rest.bounds) == 0 {
			s.skip(size - 1)
			return nil, s.run.Grow(-b.bytes)
		}
	}
	halves := s.halve(rest)
	return halves, s.run.Grow(halves[0].bytes + halves[1].bytes - b.bytes)
}

func (s *boxSearch) skip(subproblems int64) {
	if s.run.Skipped.Load() < 1<<61 {
		s.run.Skipped.Add(subproblems)
	}
}

// solve asks the oracle about b, and sets its bounds and witnesses to those of
// the answer that the front does not cover.
func (s *boxSearch) solve(c *worker, b *box) error {
	q := s.query(s.rows, b.spans)
	c.offer(&q, s.grid, b.spans)
	var held int64
	err := c.call(c.asking(s.oracle, q), s.workers, func() error {
		// In a single subproblem a set costs at least its worst case, which the
		// front now covers. So only larger boxes get witnesses.
		if c.view.Covers(s.boundOf(c.bound, b.spans, c.profiles)) {
			return nil
		}
		w := slices.Clone(c.profiles)
		for i := range w {
			w[i].Deviations = slices.Clone(w[i].Deviations)
		}
		b.witnesses = append(b.witnesses, w)
		held += witnessBytes(w)
		return s.run.Grow(witnessBytes(w))
	})
	if err != nil {
		return err
	}
	b.witnesses, b.bounds = s.stillOpen(c, b.spans, b.witnesses), nil
	for _, w := range b.witnesses {
		b.bounds = append(b.bounds, s.boundOf(make([]int64, len(w)), b.spans, w))
	}
	slices.SortFunc(b.bounds, slices.Compare)
	return s.run.Grow(-held)
}

// boundOf sets bound to a set's values in a box, and returns it.
func (s *boxSearch) boundOf(bound []int64, spans []span, set []model.Profile) []int64 {
	for i, p := range set {
		bound[i] = s.window(i, spans).Bound(&s.objectives[i], p)
	}
	return bound
}

// stillOpen returns the sets whose bound in a box the front does not cover.
func (s *boxSearch) stillOpen(c *worker, spans []span, sets [][]model.Profile) (open [][]model.Profile) {
	for _, set := range sets {
		if !c.view.Covers(s.boundOf(c.bound, spans, set)) {
			open = append(open, set)
		}
	}
	return open
}

func uncovered(view *run.View, bounds [][]int64) [][]int64 {
	return slices.DeleteFunc(slices.Clone(bounds), view.Covers)
}

// halve splits b along the axis on which its witnesses' bounds fall furthest
// short of their worst cases, relative to the size of those.
func (s *boxSearch) halve(b *box) []*box {
	gaps := make([]float64, len(s.axes))
	for i := range s.objectives {
		o, w := &s.objectives[i], s.window(i, b.spans)
		var gap, size float64
		for _, set := range b.witnesses {
			worst := o.Worst(set[i])
			gap += float64(max(0, worst-w.Bound(o, set[i])))
			size += float64(max(worst, -worst, 1))
		}
		gaps[s.axisOf[i]] += gap / size
	}
	widest := -1
	for a, sp := range b.spans {
		if sp.first < sp.last && (widest < 0 || gaps[a] > gaps[widest]) {
			widest = a
		}
	}
	b.bytes = 128 + int64(len(b.bounds)*(24+8*len(s.objectives)))
	for _, w := range b.witnesses {
		b.bytes += witnessBytes(w) / 2
	}
	upper, lower := *b, *b
	upper.spans, lower.spans = slices.Clone(b.spans), slices.Clone(b.spans)
	middle := (b.spans[widest].first + b.spans[widest].last) / 2
	upper.spans[widest].last, lower.spans[widest].first = middle, middle+1
	return []*box{&upper, &lower}
}

func witnessBytes(set []model.Profile) int64 {
	bytes := 48
	for _, p := range set {
		bytes += 40 + 8*len(p.Deviations)
	}
	return int64(bytes)
}
