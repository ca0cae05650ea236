// Package weighted proves as much of a robust front as it can with weighted sums.
//
// No set's worst case is below its cost in a scenario. So for any weights and
// scenarios, one query with a single row of costs gives a plane that no weighted
// worst case is below, and a set near it. The sets make the front, and the planes
// close the zones that it leaves (package zones), widest gap first.
//
// What weighted sums leave open goes to an oracle that can list the sets near a
// plane, and what is left after that to an algorithm for several objectives.
package weighted

import (
	"errors"
	"fmt"

	"github.com/robustmoco/robustmoco/internal/run"
	"github.com/robustmoco/robustmoco/internal/sets"
	"github.com/robustmoco/robustmoco/internal/solve/oracle"
	"github.com/robustmoco/robustmoco/moco"
)

const (
	// fewElements is the most for which an exact front comes too soon to need a gap.
	fewElements = 24
	// maxZoned is the most objectives for which the zones of an exact front stay few.
	maxZoned = 4
	// fewZones and maxZones are how many to make beyond that, before and after it is
	// clear that there is no quicker way.
	fewZones, maxZones = 1 << 12, 1 << 17
	// Beyond fewSets an oracle is slow with many objectives. Beyond manySets it cannot
	// list all sets. Both are for an estimate that is often far too high.
	fewSets, manySets = 1 << 32, 1 << 52
)

// firstGap is what an exact search proves first, in case it is stopped.
var firstGap = run.NewTolerance(0.01)

// Solve finds the front. It calls rest for the part that it cannot prove, and the
// views of the run then cover all else.
func Solve(r *run.Run, oracle *oracle.Capabilities, rest func() error) error {
	s := &search{run: r, oracle: oracle, room: fewZones, spacing: 2, hashes: map[uint64]bool{}}
	done, err := s.prove()
	if !done && err == nil {
		err = rest()
	}
	if errors.Is(err, moco.ErrUnproven) {
		err = s.persevere()
	}
	if err == nil && r.Tolerance > 0 && s.region != nil && !s.crowded() {
		r.Thin(s.thin)
	}
	return err
}

// prove does as much as pays for this oracle, and reports whether that was all.
func (s *search) prove() (done bool, err error) {
	r, k, uncertain := s.run, len(s.run.Objectives), 0
	for i := range r.Objectives {
		if o := &r.Objectives[i]; o.Varies() {
			uncertain++
		}
	}
	scans, lists := s.oracle.Kind == sets.Scanning, s.oracle.Lister != nil
	// Without uncertainty an exact front takes a single call.
	lists = lists && (uncertain > 0 || r.Tolerance > 0)
	weigh := func() (bool, error) {
		switch {
		case scans:
		case r.Tolerance > 0:
			return s.approximate(lists)
		case lists && k <= maxZoned:
			return s.sketch(256 * k)
		case lists || len(r.Objectives[0].Nominal) > fewElements:
			return s.sketch(k * (8 + 40*min(uncertain, 1)))
		}
		return false, nil
	}
	goOn := func() bool { return !done && err == nil && s.region != nil }
	done, err = weigh()
	if !done && err == nil && lists && k > maxZoned && s.samples != nil && s.sets() <= manySets {
		// Each uncertain objective multiplies the work of the other ways.
		done, err = s.listAll(min(int64(fewSteps)<<(1+2*min(uncertain, 8)), manySteps))
	}
	if goOn() && (lists || s.sets() > fewSets) {
		crowded := s.crowded()
		if s.makeRoom(); r.Tolerance > 0 && crowded {
			done, err = weigh()
		}
	}
	if !goOn() || s.crowded() || r.Tolerance == 0 && !lists {
		return done, err
	}
	if r.Tolerance > 0 && lists {
		done, err = s.list(0, quickSteps)
	}
	if r.Tolerance > 0 && goOn() {
		done, err = s.refine()
	}
	if lists && goOn() {
		done, err = s.list(0, s.budget())
	}
	if goOn() && !s.crowded() {
		r.Exclude(s.beyond(s.open()))
	}
	return done, err
}

// approximate asks weighted sums until the gap is the run's ε or they can do no more.
// In case it is stopped, it has the oracle list where they are stuck far behind the
// rest, for as long as that works.
func (s *search) approximate(lists bool) (done bool, err error) {
	lagging := func() bool { return lists && s.gap(&s.waiting) > 0 && s.gap(&s.stuck)/4 > s.gap(&s.waiting) }
	for ; ; lists = s.widest(&s.stuck) == nil {
		done, err = s.weigh(s.run.Tolerance, func(*zone) bool { return !lagging() }, (*separation).approach)
		if done || err != nil || s.region == nil || !lagging() {
			return done, err
		}
		if done, err = s.list(s.gap(&s.waiting), quickSteps); done || err != nil || s.region == nil {
			return done, err
		}
	}
}

// refine tries again the zones that are nearly closed, now content with sets that
// improve on them only a little. Those would make the front large if taken everywhere.
func (s *search) refine() (done bool, err error) {
	epsilon := s.run.Tolerance
	s.spacing = 16
	return s.weigh(epsilon, func(*zone) bool { return true }, func(g *separation) error {
		if g.stuck = g.gap > epsilon+epsilon/2; g.stuck {
			return nil
		}
		return g.approach()
	})
}

// persevere goes on with weighted sums where there is no other way.
func (s *search) persevere() error {
	if s.run.Tolerance == 0 && s.table == nil || s.region != nil && (s.run.Tolerance == 0 || s.crowded()) {
		s.makeRoom()
		if done, err := s.approximate(false); done || err != nil {
			return err
		}
	}
	return fmt.Errorf("%w: they prove a gap of %.3g; ask for an epsilon of at least that", moco.ErrUnproven, s.run.Gap())
}

// sketch proves a first gap with about so many calls. That is not worth the search
// for sets inside the convex hull.
func (s *search) sketch(calls int) (done bool, err error) {
	return s.weigh(firstGap, func(z *zone) bool {
		spent := int(s.run.WeightedSums.Load())
		return z.Data.gap > firstGap && spent < calls && (spent < calls/8 || z.Data.gap > s.gap(&s.stuck))
	}, func(g *separation) error {
		err := g.converge()
		g.stuck = !g.over()
		return err
	})
}

// weigh is work with a method that asks only weighted sums. It reports whether all
// zones are closed.
func (s *search) weigh(target run.Tolerance, worth func(*zone) bool, method func(*separation) error) (done bool, err error) {
	if s.region == nil {
		s.table, s.region = newTable(s.run.Objectives, s.oracle), newRegion(s.run)
		err = s.begin()
	}
	if err == nil {
		err = s.work(target, false, worth, method)
	}
	if err == errNoSet && s.samples == nil {
		return true, nil
	}
	return s.outcome(err)
}

// unsuited reports whether an error only means that this method does not suit the
// problem. An oracle that refuses a weighted sum may still take the costs as they are.
func unsuited(err error) bool {
	refused := errors.Is(err, moco.ErrPrecision) || errors.Is(err, moco.ErrInvalid) && !errors.Is(err, moco.ErrBadSet)
	return refused || err == errCrowded || err == errEnumerates
}

// outcome reports whether all zones are closed after work that ended with err.
func (s *search) outcome(err error) (done bool, _ error) {
	if unsuited(err) {
		s.region = nil
		return false, nil
	}
	return err == nil && s.widest(&s.waiting) == nil && s.widest(&s.stuck) == nil, err
}

// list has the oracle list the sets in the zones with more than the given gap, until
// one takes more than the given steps. It reports whether all are closed.
func (s *search) list(gap run.Tolerance, steps int64) (done bool, err error) {
	// These tasks read the front, which must not depend on the workers if it is approximate.
	err = s.work(s.run.Tolerance, s.run.Tolerance > 0, func(z *zone) bool { return z.Data.gap > gap && s.widest(&s.stuck) == nil }, func(g *separation) error {
		g.budget = steps
		return g.exhaust()
	})
	return s.outcome(err)
}
