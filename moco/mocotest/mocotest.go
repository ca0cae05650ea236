// Package mocotest checks that an oracle keeps the contract of [moco.Oracle].
//
// Build a small instance of your problem, say which of its sets are feasible,
// and call [TestProblem] from a test:
//
//	if err := mocotest.TestProblem(problem, feasible, nil); err != nil {
//		t.Fatal(err)
//	}
package mocotest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"sync"
	"time"

	"github.com/robustmoco/robustmoco/internal/solve/oracle"
	"github.com/robustmoco/robustmoco/moco"
)

// maxElements bounds the problems whose subsets can all be tried.
const maxElements = 20

// Settings fit the check to an oracle that does not take every query. A nil
// *Settings is the same as the zero value.
type Settings struct {
	// Objectives is the number of objectives in each query. Zero means one to
	// four, and now and then ten.
	Objectives int

	// NonNegative keeps negative costs out of the queries. Under robust.Solve
	// they come from negative nominal costs and from maximised objectives.
	NonNegative bool

	// Queries is the number of random queries. Zero means 100. About a dozen
	// more test how the oracle stops.
	Queries int
}

// TestProblem asks p many queries, the same ones on each run, and compares the
// answers with enumeration. The problem has at most 20 elements, and feasible
// reports whether a set of them, given as rising indices, is feasible. The
// error describes the first breach and the query that showed it.
//
// It checks that the oracle
//
//   - yields only well-formed, feasible sets, and loses no efficient point, also
//     with ties, negative costs and sums near 2^53, which it may instead refuse
//     with [moco.ErrPrecision];
//   - loses none through Covered, Known or Keys, and leaves the costs unchanged;
//   - calls back one at a time, and not after yield has returned false or Solve
//     has returned;
//   - fails with ctx.Err() if the context has ended before the call;
//   - never passes off a short answer as complete, when the context ends during
//     the call or the memory limit is tiny.
//
// Two refusals pass. An oracle for a single objective may end with [moco.ErrUnproven]
// unless the rows are all equal. One that refuses negative costs with a
// [*moco.InputError] for their objective, as a graph with cycles must, is tested without.
//
// A [moco.BottleneckOracle] also gets bottleneck queries, a [moco.RobustOracle]
// robust ones, and a [moco.ConcurrentOracle] several queries at once, for which the
// race detector should be on. The bounds of a [moco.ScalarOracle] and the lists of a
// [moco.ListOracle] are checked too. A small problem cannot show how promptly an
// oracle stops.
func TestProblem[E any](p moco.Problem[E], feasible func(set []int) bool, s *Settings) error {
	s = cmp.Or(s, new(Settings))
	switch {
	case p == nil || feasible == nil:
		return fmt.Errorf("mocotest: %w: the problem or the feasible function is nil", moco.ErrInvalid)
	case s.Objectives < 0 || s.Queries < 0:
		return fmt.Errorf("mocotest: %w: a negative number in the settings %+v", moco.ErrInvalid, *s)
	case len(p.Elements()) > maxElements:
		return fmt.Errorf("mocotest: %w: %d elements are too many to enumerate; use an instance with at most %d",
			moco.ErrInvalid, len(p.Elements()), maxElements)
	}
	family := enumerate(len(p.Elements()), feasible)
	test := func(s Settings) error {
		g := &generator{Settings: s, family: family, random: rand.New(rand.NewPCG(1, 2))}
		return g.testAll(oracle.Of(p), cmp.Or(s.Queries, 100))
	}
	err := test(*s)
	if refusal := (*moco.InputError)(nil); !s.NonNegative && errors.As(err, &refusal) && refusal.Objective >= 0 {
		unsigned := *s
		unsigned.NonNegative = true
		err = test(unsigned)
	}
	if err != nil {
		return fmt.Errorf("mocotest: %w", err)
	}
	return nil
}

func (g *generator) testAll(oracle *oracle.Capabilities, queries int) error {
	if err := g.testKind(queries, func(round int) *trial { return g.sumTrial(oracle, round) }); err != nil {
		return err
	}
	if b := oracle.Bottleneck; b != nil {
		if err := g.testKind(queries, func(round int) *trial { return g.bottleneckTrial(b, round) }); err != nil {
			return err
		}
	}
	if err := g.testSingleRows(oracle, queries); err != nil {
		return err
	}
	if oracle.Robust != nil {
		if err := g.testRobust(oracle.Robust, oracle.Concurrent, queries); err != nil {
			return err
		}
	}
	if oracle.Concurrent {
		if err := g.testConcurrent(oracle, queries/4+2); err != nil {
			return fmt.Errorf("with several queries at once: %w", err)
		}
	}
	for _, t := range g.trials {
		if err := t.breach(); err != nil {
			return t.describe(err) // a call that came after its Solve had returned
		}
	}
	return nil
}

// testKind tests one method of the oracle: its answers, then how it stops.
func (g *generator) testKind(queries int, next func(round int) *trial) error {
	for round := range queries {
		if err := next(round).run(context.Background()); err != nil {
			return err
		}
	}
	for round := range 3 {
		for _, stop := range []func(*trial, int) error{testRefusal, testCancel, testEnded, testMemory} {
			if err := stop(next(round), round); err != nil {
				return err
			}
		}
	}
	return nil
}

// testRefusal has yield return false after it has accepted some sets.
func testRefusal(t *trial, accepted int) error {
	t.circumstance = fmt.Sprintf("yield returned false for set number %d", accepted+1)
	t.proceed = func() bool { return len(t.yielded) <= accepted }
	return t.run(context.Background())
}

// testCancel cancels the context from within yield.
func testCancel(t *trial, accepted int) error {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	t.circumstance = fmt.Sprintf("the context was cancelled at set number %d", accepted+1)
	t.proceed = func() bool {
		if len(t.yielded) > accepted {
			t.excuse = context.Canceled
			cancel()
		}
		return true
	}
	return t.run(ctx)
}

// testEnded passes a context that is cancelled or past its deadline.
func testEnded(t *trial, round int) error {
	ctx, cancel := context.WithCancel(context.Background())
	if round%2 == 1 {
		defer cancel()
		ctx, cancel = context.WithDeadline(ctx, time.Unix(0, 0))
	}
	cancel()
	t.circumstance = "the context had ended before the call"
	t.excuse = ctx.Err()
	if err := t.run(ctx); err != nil {
		return err
	}
	if t.result == nil && len(t.family.sets) > 0 {
		return t.describe(fmt.Errorf("the oracle ignored the context: it returned nil, want %q", ctx.Err()))
	}
	return nil
}

// testMemory sets a limit that allows for little or nothing.
func testMemory(t *trial, round int) error {
	t.memory = 1 << (6 * round)
	t.circumstance = fmt.Sprintf("the memory limit was %d bytes", t.memory)
	t.excuse = moco.ErrMemoryLimit
	return t.run(context.Background())
}

func (g *generator) testConcurrent(oracle moco.Oracle, queries int) error {
	const atOnce = 4
	for round := 0; round < queries; round += atOnce {
		var (
			running sync.WaitGroup
			errs    [atOnce]error
		)
		g.pool = nil // new keys, so that the queries meet while they fill them
		for i := range errs {
			t := g.sumTrial(oracle, round+i)
			running.Add(1)
			go func() {
				defer running.Done()
				errs[i] = t.run(context.Background())
			}()
		}
		running.Wait()
		if err := cmp.Or(errs[:]...); err != nil {
			return err
		}
	}
	return nil
}
