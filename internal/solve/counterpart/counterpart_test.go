package counterpart_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"pgregory.net/rapid"

	"github.com/robustmoco/robustmoco/internal/testing/oracletest"
	"github.com/robustmoco/robustmoco/internal/testing/testkit"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/moco/mocotest"
	"github.com/robustmoco/robustmoco/pareto"
	"github.com/robustmoco/robustmoco/robust"
)

func TestMain(m *testing.M) { testkit.Main(m, 1500) }

// A list is a RobustOracle that goes through its sets.
type list struct {
	moco.Problem[int]
	sets   [][]int
	sloppy bool // whether it returns any set and bound that the contract allows
	serial bool
	calls  atomic.Int64
	// tamper, unless nil, may change the answer to the call with the given number.
	tamper func(call int64, set *[]int, bound *float64) error
}

func newList(t rapid.TB, n int, sets [][]int) *list {
	p, err := moco.FromSets(testkit.Indices(n), sets)
	if err != nil {
		t.Fatal(err)
	}
	return &list{Problem: p, sets: sets}
}

func (l *list) Concurrent() bool { return !l.serial }

func (l *list) SolveRobust(ctx context.Context, q moco.RobustQuery) (set []int, bound float64, err error) {
	call := l.calls.Add(1)
	if err := cmp.Or(ctx.Err(), q.Check(len(l.Elements()))); err != nil {
		return nil, 0, err
	}
	var within [][]int
	bound = math.Inf(1)
	for _, s := range l.sets {
		var worst []int64
		var sum float64
		for i, c := range q.Costs {
			worst = append(worst, c.Worst(s))
			sum += q.Weights[i] * float64(worst[i])
		}
		if pareto.Covers(worst, q.Limits) {
			if within = append(within, s); sum < bound {
				set, bound = s, sum
			}
		}
	}
	if within == nil {
		return nil, 0, moco.ErrInfeasible
	}
	if l.sloppy { // but the same query has the same answer
		h := fnv.New64()
		fmt.Fprint(h, q.Weights, q.Limits)
		r := rand.New(rand.NewPCG(h.Sum64(), 0))
		set, bound = within[r.IntN(len(within))], bound-[]float64{0, 0, 1, math.Abs(bound) / 8, math.Inf(1)}[r.IntN(5)]
	}
	if l.tamper != nil {
		err = l.tamper(call, &set, &bound)
	}
	return set, bound, err
}

func (l *list) SolveScalar(ctx context.Context, q moco.ScalarQuery) ([]int, int64, error) {
	if err := ctx.Err(); err != nil || len(l.sets) == 0 {
		return nil, 0, cmp.Or(err, moco.ErrInfeasible)
	}
	cost := func(set []int) int64 { return oracletest.Sums([][]int64{q.Costs}, set)[0] }
	best := slices.MinFunc(l.sets, func(a, b []int) int { return cmp.Compare(cost(a), cost(b)) })
	if l.sloppy {
		return best, cost(best) - max(cost(best), -cost(best))/4, nil
	}
	return best, cost(best), nil
}

func draw(t *rapid.T) (*list, *testkit.Model, *robust.Settings) {
	r := oracletest.Random(t)
	n := 1 + r.IntN(8)
	// Elements that are in no set make a problem large enough for Auto to start with planes.
	unused := 256 * r.IntN(2)
	l := newList(t, n+unused, oracletest.Subsets(n, func(set []int) bool { return len(set) >= n/2 && r.IntN(3) == 0 }))
	l.sloppy, l.serial = r.IntN(2) == 0, r.IntN(4) == 0
	m := testkit.DrawModel(t, n, true)
	m.DrawRoles(t, true)
	m.DrawWishes(t, l.sets)
	return l, m, &robust.Settings{Algorithm: robust.Algorithm(r.IntN(2)) * robust.Counterpart, Limits: m.Limits, Epsilon: m.Epsilon, Workers: 1 + r.IntN(5)}
}

// objectives gives the unused elements the costs of the others.
func objectives(m *testkit.Model) []robust.Objective[int] {
	return testkit.Objectives(m, func(e int) int { return e % len(m.Goals[0].Nominal) })
}

func solve(ctx context.Context, l *list, m *testkit.Model, s *robust.Settings) (*robust.Result[int], error) {
	result, err := robust.Solve(ctx, l, objectives(m), s)
	return cmp.Or(result, &robust.Result[int]{Gap: math.Inf(1)}), err
}

func TestAgreesWithEnumeration(t *testing.T) {
	testkit.NoLeaks(t)
	var both int
	testkit.Check(t, func(t *rapid.T) {
		l, m, s := draw(t)
		result, err := solve(t.Context(), l, m, s)
		if err := testkit.Verify(m, l.sets, testkit.Identity, result.Solutions, err); err != nil {
			t.Fatal(err)
		}
		if result.Stats.WeightedSums > 0 && result.Stats.Subproblems > 0 {
			both++
		}
	})
	if both == 0 {
		t.Error("no search went on from planes to the counterpart")
	}
}

func TestApproximateFrontIgnoresWorkers(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		l, m, s := draw(t)
		s.Epsilon = 0.1
		many, _ := solve(t.Context(), l, m, s)
		s.Workers = 1
		one, _ := solve(t.Context(), l, m, s)
		if fmt.Sprint(one.Solutions) != fmt.Sprint(many.Solutions) {
			t.Fatalf("one worker found %v, and several %v", one.Solutions, many.Solutions)
		}
	})
}

func TestGapIsTrueWhereverStopped(t *testing.T) {
	var finite int
	testkit.Check(t, func(t *rapid.T) {
		l, m, s := draw(t)
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		last := rapid.Int64Range(2, 12).Draw(t, "last call")
		l.tamper = func(call int64, _ *[]int, _ *float64) error {
			if call < last {
				return nil
			}
			cancel()
			return moco.ErrInfeasible // as an interrupted solver may say
		}
		result, err := solve(ctx, l, m, s)
		if errors.Is(err, context.Canceled) && result.Gap < math.Inf(1) {
			finite++
		}
		if err := testkit.VerifyGap(m, l.sets, testkit.Identity, result.Solutions, result.Gap); err != nil {
			t.Fatal(err)
		}
	})
	if finite == 0 {
		t.Error("no search that was stopped had proved a gap")
	}
}

func TestStream(t *testing.T) {
	var early int
	testkit.Check(t, func(t *rapid.T) {
		l, m, s := draw(t)
		var got []robust.Solution[int]
		var failure error
		var calls []int64
		for solution, err := range robust.Stream(t.Context(), l, objectives(m), s) {
			if failure = err; err == nil {
				got, calls = append(got, solution), append(calls, l.calls.Load())
			}
		}
		if len(calls) > 0 && calls[0] < calls[len(calls)-1] {
			early++
		}
		testkit.Sort(m, got)
		if err := testkit.Verify(m, l.sets, testkit.Identity, got, failure); err != nil {
			t.Fatal(err)
		}
	})
	if early == 0 {
		t.Error("no solution came before the search had ended")
	}
}

// line returns a problem whose n single elements are all on the front.
func line(t *testing.T, n int) (*list, []robust.Objective[int]) {
	return newList(t, n, slices.Collect(slices.Chunk(testkit.Indices(n), 1))), []robust.Objective[int]{
		{Gamma: 1, Cost: func(e int) (float64, float64) { return float64(e), 1 }},
		{Gamma: 1, Cost: func(e int) (float64, float64) { return float64(n - e), 1 }},
	}
}

func TestAboutOneCallAPoint(t *testing.T) {
	l, objectives := line(t, 50)
	result, err := robust.Solve(t.Context(), l, objectives, &robust.Settings{Algorithm: robust.Counterpart, Workers: 1})
	if err != nil || len(result.Solutions) != 50 || result.Stats.Subproblems > 55 {
		t.Errorf("got %+v, %v, want 50 points in little more than 50 calls", result.Stats, err)
	}
}

func TestFaultyOracles(t *testing.T) {
	testkit.NoLeaks(t)
	for _, c := range []struct {
		want, conformance string
		tamper            func(set *[]int, bound *float64) error
	}{
		{"malformed", "malformed", func(set *[]int, _ *float64) error { *set = []int{9}; return nil }},
		{"breaks the limits", "breaks the limits", func(set *[]int, _ *float64) error { *set = []int{0, 1, 2, 3, 4}; return nil }},
		{"bounds is wrong", "lost the set", func(_ *[]int, bound *float64) error { *bound += 1; return nil }},
		{"bound NaN", "lost the set", func(_ *[]int, bound *float64) error { *bound = math.NaN(); return nil }},
		{"raise it", "failed", func(*[]int, *float64) error { return moco.ErrMemoryLimit }},
		{"broken", "broken", func(*[]int, *float64) error { return errors.New("broken") }},
	} {
		l, objectives := line(t, 5)
		l.tamper = func(call int64, set *[]int, bound *float64) error {
			if call < 3 {
				return nil
			}
			return c.tamper(set, bound)
		}
		result, err := robust.Solve(t.Context(), l, objectives, &robust.Settings{Algorithm: robust.Counterpart, Workers: 1})
		if err == nil || !strings.Contains(err.Error(), c.want) || result == nil || result.Complete || len(result.Solutions) < 2 {
			t.Errorf("got %+v, %v, want the first two solutions and %q", result, err, c.want)
		}
		err = mocotest.TestProblem(l, func(set []int) bool { return len(set) == 1 }, &mocotest.Settings{Queries: 10})
		if err == nil || !strings.Contains(err.Error(), c.conformance) {
			t.Errorf("mocotest said %v, want %q", err, c.conformance)
		}
	}
}

func TestRightOraclesConform(t *testing.T) {
	feasible := func(set []int) bool { return len(set) == 3 }
	for _, sloppy := range []bool{false, true} {
		l := newList(t, 6, oracletest.Subsets(6, feasible))
		l.sloppy = sloppy
		if err := mocotest.TestProblem(l, feasible, nil); err != nil {
			t.Error(err)
		}
	}
}

func TestNeedsARobustOracle(t *testing.T) {
	l, objectives := line(t, 2)
	if _, err := robust.Solve(t.Context(), l.Problem, objectives, &robust.Settings{Algorithm: robust.Counterpart}); !errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("got %v, want ErrUnsupported", err)
	}
}
