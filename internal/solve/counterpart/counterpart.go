// Package counterpart finds a robust front with an oracle that takes the worst
// cases into its own model.
//
// It searches the zones below the local upper bounds of the front so far. Each
// answer is a set, which splits zones, and a proof that no set within the query's
// limits lies below a plane, which closes them. Weighted sums come first where
// they can close a zone, since solvers find them easiest. Otherwise one objective
// is minimised with limits on the others, as in the ε-constraint method.
package counterpart

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/internal/run"
	"github.com/robustmoco/robustmoco/internal/sets"
	"github.com/robustmoco/robustmoco/internal/solve/oracle"
	"github.com/robustmoco/robustmoco/internal/solve/weighted"
	"github.com/robustmoco/robustmoco/internal/zones"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/pareto"
)

// A Model is a problem that minimises worst cases itself. Its objectives are in the
// run's order. A set need only be a name for a solution.
type Model struct {
	Ideal      []int64 // no worst case is less
	Concurrent bool
	// Solve is moco.RobustOracle's method, for queries without Costs.
	Solve func(context.Context, moco.RobustQuery) (set []int, bound float64, err error)
	Worst func(set []int) ([]int64, error)
}

// A search belongs to one goroutine, which hands calls to the workers.
type search struct {
	run   *run.Run
	model Model
	view  *run.View

	top     []int64 // no wanted worst case exceeds it
	region  *zones.Region[progress]
	planes  []plane
	found   pareto.Archive[int64, []int] // the sets that the oracle has returned
	pending []*call                      // in the order in which they were planned
}

// A call is one query, and then its answer.
type call struct {
	moco.RobustQuery
	zone   *zone
	method method

	set      []int
	bound    float64
	answered bool
}

// lookahead is how many calls for an approximate front are pending at once. Such
// a front depends on the order of the answers, so they are taken in the order of
// the calls, and their number does not depend on the workers.
const lookahead = 4

// Auto is Search after weighted sums in scenarios. Those prove less than a counterpart,
// but are up to 20 times faster, and leave a search that is stopped something to show.
func Auto(r *run.Run, oracle *oracle.Capabilities) error {
	if !slices.ContainsFunc(r.Objectives, func(o model.Objective) bool { return o.Varies() }) {
		return Search(r, oracle)
	}
	return weighted.Solve(r, oracle, func() error { return Search(r, oracle) })
}

// Search adds the robust front to r, which may hold solutions already.
func Search(r *run.Run, oracle *oracle.Capabilities) error {
	if oracle.Robust == nil {
		return fmt.Errorf("%w: the robust counterpart needs a moco.RobustOracle, or a moco.Wrapper around one", errors.ErrUnsupported)
	}
	m := Model{Concurrent: oracle.Concurrent}
	var costs []moco.UncertainCosts
	for i := range r.Objectives {
		c := r.Objectives[i].Uncertain()
		var least int64
		for _, cost := range c.Nominal {
			least += min(cost, 0)
		}
		costs, m.Ideal = append(costs, c), append(m.Ideal, least)
	}
	m.Solve = func(ctx context.Context, q moco.RobustQuery) ([]int, float64, error) {
		q.Costs = costs
		return oracle.Robust.SolveRobust(ctx, q)
	}
	checker := sets.NewChecker(len(costs[0].Nominal))
	m.Worst = func(set []int) ([]int64, error) {
		if err := run.CheckSet(checker, set); err != nil {
			return nil, err
		}
		return model.Worst(r.Objectives, set), nil
	}
	return m.Search(r)
}

// Search adds the front of m to r.
func (m Model) Search(r *run.Run) error {
	workers := 1
	if m.Concurrent {
		workers = r.Workers
	}
	atOnce := workers
	if r.Tolerance > 0 {
		workers, atOnce = min(workers, lookahead), lookahead
	}
	// The calls share half of the memory. The rest is for the solutions.
	memory := max(1, r.Room()/2/int64(workers))
	defer r.Grow(-memory * int64(workers))
	if err := r.Grow(memory * int64(workers)); err != nil {
		return err
	}
	s := newSearch(r, m)
	asked, answered := make(chan *call, atOnce), make(chan *call, atOnce)
	ctx, finish := context.WithCancel(r.Context())
	defer finish()
	return r.Parallel(1+workers, func(worker int) error {
		if worker == 0 {
			defer close(asked)
			defer finish()
			return s.direct(atOnce, asked, answered)
		}
		for c := range asked {
			c.MemoryLimit = memory
			if err := s.ask(ctx, c); err != nil && ctx.Err() == nil {
				return err
			} else if err == nil {
				answered <- c
			}
		}
		return nil
	})
}

func newSearch(r *run.Run, m Model) *search {
	s := &search{run: r, model: m, view: r.NewView()}
	for i, o := range r.Objectives {
		s.top = append(s.top, min(r.Ceilings[i], o.Total*o.Unit))
	}
	s.region, _ = zones.NewRegion[progress](m.Ideal, nil, s.top)
	return s
}

// direct keeps up to atOnce calls pending until no zone is left.
func (s *search) direct(atOnce int, asked chan<- *call, answered <-chan *call) error {
	var held int64
	defer func() { s.run.Grow(-held) }()
	for {
		open := s.open()
		s.proveGap(open)
		if len(open) == 0 {
			return nil
		}
		more := s.bytes(len(open)) - held
		held += more
		if err := cmp.Or(s.run.Grow(more), s.release(open)); err != nil {
			return err
		}
		for len(s.pending) < atOnce {
			c := s.plan(open)
			if c == nil {
				break
			}
			s.pending = append(s.pending, c)
			asked <- c
		}
		c, err := s.next(answered)
		if err == nil {
			err = s.learn(c)
		}
		if err != nil {
			return err
		}
	}
}

// next waits for the call whose turn it is, and takes it from the pending ones.
func (s *search) next(answered <-chan *call) (*call, error) {
	for {
		for j, c := range s.pending {
			if c.answered && (j == 0 || s.run.Tolerance == 0) {
				s.pending = slices.Delete(s.pending, j, j+1)
				return c, nil
			}
		}
		select {
		case c := <-answered:
			c.answered = true
		case <-s.run.Context().Done():
			return nil, s.run.Poll()
		}
	}
}

// ask runs on a worker. It leaves an infinite bound if there is no set.
func (s *search) ask(ctx context.Context, c *call) (err error) {
	if err := ctx.Err(); err != nil {
		return err
	}
	s.run.Subproblems.Add(1)
	c.set, c.bound, err = s.model.Solve(ctx, c.RobustQuery)
	switch {
	case errors.Is(err, moco.ErrInfeasible):
		c.bound = math.Inf(1)
		return ctx.Err() // an oracle that was interrupted has proved nothing
	case errors.Is(err, moco.ErrMemoryLimit):
		return fmt.Errorf("%w (the oracle said: %w)", s.run.OutOfMemory(), err)
	case err == nil && !(c.bound < math.Inf(1)):
		return fmt.Errorf("robust: the oracle's set %v has the bound %v", c.set, c.bound)
	}
	return cmp.Or(err, ctx.Err())
}

// learn takes in an answer.
func (s *search) learn(c *call) error {
	p := plane{c.Weights, c.Limits, c.bound}
	if math.IsInf(c.bound, 1) {
		s.planes = append(s.planes, p)
		return nil
	}
	worst, err := s.model.Worst(c.set)
	if err != nil {
		return err
	}
	if !pareto.Covers(worst, c.Limits) {
		return fmt.Errorf("robust: the oracle's set %v has the worst case %v, which breaks the limits %v", c.set, worst, c.Limits)
	}
	if p.cuts(worst) || s.empty(worst) {
		return fmt.Errorf("robust: the oracle's set %v with the worst case %v shows that one of its bounds is wrong", c.set, worst)
	}
	s.planes = append(s.planes, p)
	if added, _ := s.found.Add(worst, c.set); !added {
		c.zone.Data.stalled(c.method)
	}
	// A set that is good enough without the zone's help can still be what closes it.
	if s.view.Covers(worst) && (c.zone.Closed || s.empty(c.zone.Corner)) {
		return nil
	}
	return s.run.Add(c.set, worst)
}

// open brings the region up to date and returns its open zones, widest gap first.
func (s *search) open() []*zone {
	for corner := range s.view.Corners() {
		s.region.Remove(corner)
	}
	open := slices.DeleteFunc(s.region.Open(), func(z *zone) bool {
		s.refresh(z)
		return z.Closed
	})
	slices.SortStableFunc(open, func(a, b *zone) int { return cmp.Compare(b.Data.gap, a.Data.gap) })
	return open
}

// bytes returns about what the search holds.
func (s *search) bytes(open int) int64 {
	bytes := int64(open+2*len(s.planes)) * zones.Bytes(len(s.top))
	for _, set := range s.found.All() {
		bytes += zones.Bytes(len(s.top)) + 8*int64(len(set))
	}
	return bytes
}

// release hands over the solutions that no set in an open zone can displace. An
// approximate front may gain a point anywhere, so it waits for the end.
func (s *search) release(open []*zone) error {
	if !s.run.Early() || s.run.Tolerance > 0 {
		return nil
	}
	corner := make([]int64, len(s.top))
	return s.run.Release(func(worst []int64) bool {
		return !slices.ContainsFunc(open, func(z *zone) bool {
			copy(corner, z.Corner)
			for i, x := range worst[:s.run.Goals] {
				corner[i] = min(corner[i], x)
			}
			return !s.empty(corner)
		})
	})
}
