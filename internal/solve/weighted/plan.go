// Package weighted proves as much of a robust front as it can with weighted sums.
//
// No set's worst case is below its cost in a scenario. So for any weights and
// scenarios, one query with a single row of costs gives a plane that no weighted
// worst case is below, and a set near it. The sets make the front, and the planes
// close the zones that it leaves (package zones), widest gap first.
//
// This file has the three plans. Each applies methods to zones, and each method has
// its own file:
//
//   - separate.go finds the best plane for a zone, by column generation;
//   - guess.go looks for a set in the zone;
//   - boxes.go raises a plane, by branching on thresholds;
//   - list.go raises it further, by listing the sets behind it;
//   - branch.go divides the sets until each part has a plane of its own.
package weighted

import (
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/robustmoco/robustmoco/internal/run"
	"github.com/robustmoco/robustmoco/internal/sets"
	"github.com/robustmoco/robustmoco/internal/solve/oracle"
	"github.com/robustmoco/robustmoco/internal/zones"
	"github.com/robustmoco/robustmoco/moco"
)

// Solve finds the front. It calls rest for the part that it cannot prove, and the
// views of the run then cover all else.
func Solve(r *run.Run, oracle *oracle.Capabilities, rest func() error) (err error) {
	switch {
	case oracle.Kind == sets.Scanning:
		return rest()
	case oracle.Kind == sets.OnlyScalar:
		return sumsOnly(r, oracle)
	case r.Tolerance > 0:
		err = approximate(r, oracle, rest)
	default:
		err = exact(r, oracle, rest)
	}
	if errors.Is(err, moco.ErrUnproven) { // a wrapper has hidden the oracle's kind
		return sumsOnly(r, oracle)
	}
	return err
}

// firstGap is what an exact search proves first, in case it is stopped.
var firstGap = zones.NewTolerance(0.01)

// exact is the plan for an exact front. It proves a first gap, and then lists the sets
// of one zone after another for as long as that is likely to be quicker than the rest.
func exact(r *run.Run, oracle *oracle.Capabilities, rest func() error) error {
	const fewElements = 24 // the front then comes too soon to need a gap
	s, k := newSearch(r, oracle, 0), int64(len(r.Objectives))
	lists := oracle.Lister != nil && s.varying > 0 // a certain front takes a single call
	if !lists && len(s.sure[0]) <= fewElements {
		return rest()
	}
	calls := k * (8 + 40*int64(min(s.varying, 1)))
	if s.begin(); lists && k > maxZoned {
		s.listAll()
	} else if lists {
		calls = 256 * k
	} else if oracle.Robust != nil { // its calls are slow
		calls = 4 * k
	}
	s.work(method{
		aim: func(z *zone) (zones.Tolerance, bool) {
			spent := r.WeightedSums.Load()
			return firstGap, z.Data.gap > firstGap && spent < calls && (spent < calls/8 || z.Data.gap > s.gap(&s.stuck))
		},
		do: (*separation).converge,
	})
	if lists {
		steps := s.stepsOfRest()
		s.work(method{
			aim: func(*zone) (zones.Tolerance, bool) { return 0, s.widest(&s.stuck) == nil },
			do:  func(g *separation) error { return g.try(g.converge, func() error { return g.exhaust(steps) }) },
		})
	}
	return s.finish(lists, rest)
}

// approximate is the plan for a front within ε. Quick methods come first, for all
// zones. Slow ones then halve the widest gap again and again, until they fail.
func approximate(r *run.Run, oracle *oracle.Capabilities, rest func() error) error {
	s := newSearch(r, oracle, r.Tolerance)
	if s.begin(); s.sets() <= fewSets>>8 {
		s.listAll()
	}
	s.work(method{
		aim: func(*zone) (zones.Tolerance, bool) { return r.Tolerance, true },
		do:  (*separation).approach,
	})
	if s.err == errCrowded {
		s.listAll()
	}
	if oracle.Robust == nil {
		s.work(method{
			aim: func(z *zone) (zones.Tolerance, bool) {
				return max(r.Tolerance, min(z.Data.gap, largeGap)/2), s.widest(&s.stuck) == nil
			},
			do:   (*separation).persist,
			slow: true,
		})
	}
	err := s.finish(true, rest)
	if err == nil && s.err == nil {
		r.Thin(s.thin)
	}
	return err
}

// No method does better by aiming at more than largeGap, or at less than smallGap but not 0.
var smallGap, largeGap = zones.NewTolerance(1e-5), zones.NewTolerance(1)

// sumsOnly is the plan for an oracle that can do nothing else. The run's ε only tells
// it when to stop, so a gap that it has proved once is an ε that it will prove again.
func sumsOnly(r *run.Run, oracle *oracle.Capabilities) error {
	ties := r.Tolerance == 0 && r.Goals < len(r.Objectives)
	s := narrow(r, oracle, !ties)
	switch {
	case s.err == nil && s.proven <= r.Tolerance && r.Tolerance > 0:
		r.Thin(s.thin)
		return nil
	case s.done || s.proven <= r.Tolerance:
		return nil
	case ties && s.err == nil: // an ε does not ask who wins a tie
		s = narrow(r, oracle, true)
	}
	switch {
	case s.err != nil && s.err != errCrowded:
		return s.err
	case s.proven > zones.NewTolerance(1000):
		return fmt.Errorf("%w: they prove no gap, as happens near a limit or a value of zero; use a solver that takes limits, with moco.FromMinimizer", moco.ErrUnproven)
	}
	return fmt.Errorf("%w: they prove a gap of %s; ask for an epsilon of at least that", moco.ErrUnproven, roundedUp(max(s.proven.Float(), 1e-6)))
}

// narrow reduces the widest gap in ever smaller steps, until it is the run's ε or stuck.
func narrow(r *run.Run, oracle *oracle.Capabilities, tieless bool) *search {
	s := newSearch(r, oracle, 0)
	s.tieless, s.repeatable, s.precision = tieless, true, finePrecision // the same with any wrapper
	s.begin()
	for _, sixteenths := range []zones.Tolerance{8, 15} {
		first := s.tasks
		s.work(method{
			aim: func(z *zone) (zones.Tolerance, bool) {
				// Past a zone that is stuck, more work only brings more solutions.
				useful := z.Data.gap > s.gap(&s.stuck) || s.tasks-first < 256
				target := min(z.Data.gap, largeGap) / 16 * sixteenths
				if target < smallGap {
					target = 0
				}
				return target, useful && s.proven > r.Tolerance
			},
			do: (*separation).persist,
		})
	}
	return s
}

// roundedUp writes a positive number with three digits, and no smaller than it is.
func roundedUp(x float64) string {
	step := math.Pow(10, math.Floor(math.Log10(x))-2)
	return strconv.FormatFloat(step*math.Floor(x/step+1+1e-9), 'g', 3, 64)
}

// approach tries the quick methods on a zone of an approximate front.
func (s *separation) approach() error {
	if s.oracle.Robust != nil {
		// Its own model closes a zone with a call or two, unless deviations dwarf the costs.
		if err := s.try(s.guess, s.converge); err != nil || s.over() || s.depth < 0.25 {
			return err
		}
		return s.strengthen()
	}
	// A plane takes several calls, and is of no use where there is a set.
	early := func() error { return s.glance(s.suggest(), 1) }
	late := func() error { return s.glance(s.best, maxGlances) }
	return s.try(s.guess, early, s.converge, late, s.strengthen)
}

// persist is approach and then the slow methods, in turns of growing length. Listing
// drowns in ties and in the sets beyond a limit, and branching in sets of many small
// elements. Neither can be told beforehand.
func (s *separation) persist() error {
	if err := s.approach(); err != nil || s.over() {
		return err
	}
	s.wanted = s.barely
	const least, most = 1 << 4, 1 << 12 // calls
	if s.oracle.Lister == nil {         // its calls may be slow
		return s.branch(4 * least)
	} else if s.varying == 0 && !s.limited() { // the rest is one call
		return s.branch(least)
	}
	for calls := least; calls <= most; calls *= 4 {
		list := func() error { return s.exhaust(int64(calls) * fewSteps / 2) }
		if err := s.try(list, func() error { return s.branch(calls) }); err != nil || s.over() {
			return err
		}
	}
	return nil
}

// try applies methods until one has succeeded.
func (s *separation) try(methods ...func() error) error {
	for _, method := range methods {
		if err := method(); err != nil || s.over() {
			return err
		}
	}
	return nil
}
