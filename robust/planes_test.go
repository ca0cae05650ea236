package robust_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"pgregory.net/rapid"

	"github.com/robustmoco/robustmoco/internal/testing/testkit"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/robust"
)

func sumOver(row []int64, set []int) (sum int64) {
	for _, e := range set {
		sum += row[e]
	}
	return sum
}

// A plain problem has no optional interface but that for workers.
type plain struct {
	moco.Problem[int]
	call func() error // comes before each
}

func (p plain) Concurrent() bool { return true }

func (p plain) Solve(ctx context.Context, q moco.Query, yield func([]int) bool) error {
	if err := p.call(); err != nil {
		return err
	}
	return p.Problem.Solve(ctx, q, yield)
}

// A grudging problem does no more than its optional interfaces demand. Its sets
// take so many steps that small problems go the ways of large ones.
type grudging struct {
	plain
	sets      [][]int
	stepsEach int64
}

func (p grudging) SolveScalar(_ context.Context, q moco.ScalarQuery) (worst []int, bound int64, err error) {
	if err := errors.Join(q.Check(len(p.Elements())), p.call()); err != nil {
		return nil, 0, err
	} else if len(p.sets) == 0 {
		return nil, 0, moco.ErrInfeasible
	}
	bound = math.MaxInt64
	for _, set := range p.sets {
		bound = min(bound, sumOver(q.Costs, set))
	}
	for _, set := range p.sets {
		if sumOver(q.Costs, set) <= bound+q.Slack {
			worst = slices.Clone(set)
		}
	}
	return worst, bound, nil
}

func (p grudging) List(_ context.Context, q moco.ListQuery, yield func([]int) bool) (steps int64, err error) {
	if err := errors.Join(q.Check(len(p.Elements())), p.call()); err != nil {
		return 0, err
	}
	for _, set := range p.sets {
		if sumOver(q.Row, set) > q.Limit {
			continue
		}
		var costs []int64
		for _, row := range q.Costs {
			costs = append(costs, sumOver(row, set))
		}
		if steps += p.stepsEach; steps > q.Steps || !q.Covered(costs) && !yield(set) {
			break
		}
	}
	return steps, nil
}

// drawCrowd draws a family with enough elements for an exact search to weigh, and
// enough sets for fronts with dents. Half have an ε.
func drawCrowd(t *rapid.T, call func() error) (f family, single bool) {
	rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "shape"), 0))
	n, size := 25+rng.IntN(4), 1+rng.IntN(10)
	f.model = testkit.DrawModel(t, n, true)
	if rng.IntN(8) == 0 {
		f.model.Goals = append(f.model.Goals, testkit.DrawModel(t, n, true).Goals...)
		f.model.Goals = f.model.Goals[:min(5, len(f.model.Goals))]
		for i := range f.model.Goals[2:] {
			f.model.Goals[i].Quarters = 0
		}
	}
	for range rng.IntN(120) {
		f.sets = append(f.sets, rng.Perm(n)[:size+rng.IntN(2)])
	}
	f.model.DrawRoles(t, true)
	f.model.DrawWishes(t, f.sets)
	if rng.IntN(3) == 0 {
		f.model.Epsilon = 1 / float64(int(2)<<rng.IntN(5))
	}
	f.objectives = testkit.Objectives(f.model, self)
	inner, _ := moco.FromSets(upTo(n), f.sets)
	p := grudging{plain{inner, call}, f.sets, 1 << (8 + rng.IntN(18))}
	switch rng.IntN(5) {
	case 0:
		f.problem = p.plain
	case 1:
		f.problem = moco.FromScalar(upTo(n), func(ctx context.Context, costs []int64) ([]int, error) {
			set, _, err := p.SolveScalar(ctx, moco.ScalarQuery{Costs: costs})
			return set, err
		})
		return f, true
	default:
		f.problem = p
	}
	return f, false
}

func (f family) settings(workers int) *robust.Settings {
	return &robust.Settings{Workers: workers, Limits: f.model.Limits, Epsilon: f.model.Epsilon}
}

func TestWeightedSumsAgreeWithEnumeration(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		f, single := drawCrowd(t, func() error { return nil })
		var fronts [2][]robust.Solution[int]
		for i := range fronts {
			r, err := robust.Solve(t.Context(), f.problem, f.objectives, f.settings(1+2*i))
			if r == nil || r.Complete != (err == nil) || r.Gap != r.Stats.Gap || r.Complete && r.Gap > f.model.Epsilon {
				t.Fatalf("result %+v with error %v", r, err)
			}
			if fronts[i] = r.Solutions; !single || !errors.Is(err, moco.ErrUnproven) {
				err = testkit.Verify(f.model, f.sets, self, r.Solutions, err)
			} else {
				err = nil
			}
			if err = errors.Join(err, testkit.VerifyGap(f.model, f.sets, self, r.Solutions, r.Gap)); err != nil {
				t.Fatal(err)
			}
		}
		if !slices.EqualFunc(fronts[0], fronts[1], func(a, b robust.Solution[int]) bool { return slices.Equal(a.Worst, b.Worst) }) {
			t.Fatalf("one worker gives %v and three give %v", fronts[0], fronts[1])
		}
	})
}

func TestStreamOfWeightedSumsAgreesWithEnumeration(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		f, _ := drawCrowd(t, func() error { return nil })
		got, err := f.stream(t, rapid.IntRange(1, 2).Draw(t, "workers"))
		if errors.Is(err, moco.ErrUnproven) {
			return
		}
		if err := testkit.Verify(f.model, f.sets, self, got, err); err != nil {
			t.Fatal(err)
		}
	})
}

func TestGapIsTrueWhereverASearchStops(t *testing.T) {
	broken, finite := errors.New("broken"), 0
	testkit.Check(t, func(t *rapid.T) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		var left atomic.Int64
		left.Store(math.MaxInt64)
		way := rapid.IntRange(0, 2).Draw(t, "way to stop")
		f, _ := drawCrowd(t, func() error {
			if left.Add(-1) == 0 && way == 0 {
				return broken
			} else if left.Load() <= 0 && way == 1 {
				cancel()
			}
			return nil
		})
		s := f.settings(rapid.IntRange(1, 2).Draw(t, "workers"))
		_, _ = robust.Solve(ctx, f.problem, f.objectives, s) // to count the calls
		calls, share := math.MaxInt64-left.Load(), rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "when"), 0)).Float64()
		if left.Store(1 + int64(share*float64(calls))); way == 2 {
			s.MemoryLimit = int64(math.Pow(2, 12+6*share))
		}
		r, err := robust.Solve(ctx, f.problem, f.objectives, s)
		if errors.Is(err, moco.ErrInvalid) {
			t.Fatal(err)
		}
		if err := testkit.VerifyGap(f.model, f.sets, self, r.Solutions, r.Gap); err != nil {
			t.Fatalf("gap %v: %v", r.Gap, err)
		}
		if !r.Complete && r.Gap > f.model.Epsilon && r.Gap < math.Inf(1) {
			finite++
		}
	})
	if finite == 0 {
		t.Error("no stopped search proved a gap")
	}
}

// With few elements an exact search asks no weighted sums.
func TestBoxesProveATrueGapAfterEachCall(t *testing.T) {
	const n = 12
	broken, finite := errors.New("broken"), 0
	testkit.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "shape"), 0))
		m, sets := testkit.DrawModel(t, n, false), make([][]int, 40)
		for j := range sets {
			sets[j] = rng.Perm(n)[:5]
		}
		inner, _ := moco.FromSets(upTo(n), sets)
		for calls, err := 1, broken; errors.Is(err, broken) && calls < 8; calls++ {
			left := calls
			p := plain{inner, func() error {
				if left--; left < 0 {
					return broken
				}
				return nil
			}}
			var r *robust.Result[int]
			if r, err = robust.Solve(t.Context(), p, testkit.Objectives(m, self), &robust.Settings{Workers: 1}); errors.Is(err, moco.ErrInvalid) {
				t.Fatal(err)
			}
			if err := testkit.VerifyGap(m, sets, self, r.Solutions, r.Gap); err != nil {
				t.Fatalf("gap %v after %d calls: %v", r.Gap, calls, err)
			}
			if r.Gap > 0 && r.Gap < math.Inf(1) {
				finite++
			}
		}
	})
	if finite == 0 {
		t.Error("no stopped search proved a gap")
	}
}

// Zones multiply with the objectives, and the search must then go on without them.
func TestManyObjectivesAgreeWithEnumeration(t *testing.T) {
	for seed := range 12 {
		n, k := []int{20, 50, 90}[seed%3], []int{7, 11}[seed/3%2]
		m := rapid.Custom(func(t *rapid.T) *testkit.Model {
			m := &testkit.Model{Epsilon: float64(seed/6) / 16}
			for len(m.Goals) < k {
				m.Goals = append(m.Goals, testkit.DrawModel(t, n, false).Goals[0])
				if len(m.Goals) > 1 {
					m.Goals[len(m.Goals)-1].Quarters = 0
				}
			}
			return m
		}).Example(seed)
		rng, sets := rand.New(rand.NewPCG(uint64(seed), 0)), make([][]int, 60)
		for j := range sets {
			sets[j] = rng.Perm(n)[:n/4]
		}
		inner, _ := moco.FromSets(upTo(n), sets)
		lister := grudging{plain{inner, func() error { return nil }}, sets, 1 << (4 + 8*(seed%2))}
		for _, p := range []moco.Problem[int]{lister, lister.plain} {
			r, err := robust.Solve(t.Context(), p, testkit.Objectives(m, self), &robust.Settings{Epsilon: m.Epsilon})
			if r == nil {
				t.Fatal(err)
			}
			if err := testkit.Verify(m, sets, self, r.Solutions, err); err != nil {
				t.Errorf("%T with %d elements and %d objectives: %v", p, n, k, err)
			}
		}
	}
}

// An oracle may refuse a weighted sum, whose costs are large, and take those of DSA.
func TestRefusedWeightedSumLeavesTheFrontToDSA(t *testing.T) {
	in := instance{"knapsack", 30, 3, 2, 0.01}
	inner, objectives, _ := in.generate(t, 1)
	for _, refusal := range []error{moco.ErrPrecision, moco.ErrInvalid} {
		var calls atomic.Int64
		p := plain{inner, func() error {
			if calls.Add(1) == 20 {
				return refusal
			}
			return nil
		}}
		r, err := robust.Solve(t.Context(), p, objectives, &robust.Settings{Epsilon: in.epsilon, Workers: 2})
		if err != nil || r.Stats.WeightedSums < 20 || r.Stats.Subproblems == 0 {
			t.Errorf("after %v: result %+v with error %v", refusal, r, err)
		}
	}
}
