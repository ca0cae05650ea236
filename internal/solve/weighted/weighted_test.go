package weighted_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"pgregory.net/rapid"

	"github.com/robustmoco/robustmoco/internal/sets"
	"github.com/robustmoco/robustmoco/internal/testing/testkit"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/moco/selection"
	"github.com/robustmoco/robustmoco/pareto"
	"github.com/robustmoco/robustmoco/robust"
)

func TestMain(m *testing.M) { testkit.Main(m, 600) }

// A family is a random list of feasible sets with objectives.
type family struct {
	sets       [][]int
	problem    moco.Problem[int]
	model      *testkit.Model
	objectives []robust.Objective[int]
}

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

func (grudging) Kind() sets.Kind { return sets.Signed }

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
	f.objectives = testkit.Objectives(f.model, testkit.Identity)
	inner, _ := moco.FromSets(testkit.Indices(n), f.sets)
	p := grudging{plain{inner, call}, f.sets, 1 << (8 + rng.IntN(18))}
	switch rng.IntN(5) {
	case 0:
		f.problem = p.plain
	case 1:
		f.problem = moco.FromScalar(testkit.Indices(n), func(ctx context.Context, costs []int64) ([]int, error) {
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
				err = testkit.Verify(f.model, f.sets, testkit.Identity, r.Solutions, err)
			} else {
				err = nil
			}
			if err = errors.Join(err, testkit.VerifyGap(f.model, f.sets, testkit.Identity, r.Solutions, r.Gap)); err != nil {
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
		var got []robust.Solution[int]
		var err error
		for s, failure := range robust.Stream(t.Context(), f.problem, f.objectives, f.settings(rapid.IntRange(1, 2).Draw(t, "workers"))) {
			if err = failure; err == nil {
				got = append(got, s)
			}
		}
		testkit.Sort(f.model, got)
		if errors.Is(err, moco.ErrUnproven) {
			return
		}
		if err := testkit.Verify(f.model, f.sets, testkit.Identity, got, err); err != nil {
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
		if err := testkit.VerifyGap(f.model, f.sets, testkit.Identity, r.Solutions, r.Gap); err != nil {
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
		inner, _ := moco.FromSets(testkit.Indices(n), sets)
		for calls, err := 1, broken; errors.Is(err, broken) && calls < 8; calls++ {
			left := calls
			p := plain{inner, func() error {
				if left--; left < 0 {
					return broken
				}
				return nil
			}}
			var r *robust.Result[int]
			if r, err = robust.Solve(t.Context(), p, testkit.Objectives(m, testkit.Identity), &robust.Settings{Workers: 1}); errors.Is(err, moco.ErrInvalid) {
				t.Fatal(err)
			}
			if err := testkit.VerifyGap(m, sets, testkit.Identity, r.Solutions, r.Gap); err != nil {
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
		inner, _ := moco.FromSets(testkit.Indices(n), sets)
		lister := grudging{plain{inner, func() error { return nil }}, sets, 1 << (4 + 8*(seed%2))}
		for _, p := range []moco.Problem[int]{lister, lister.plain} {
			r, err := robust.Solve(t.Context(), p, testkit.Objectives(m, testkit.Identity), &robust.Settings{Epsilon: m.Epsilon})
			if r == nil {
				t.Fatal(err)
			}
			if err := testkit.Verify(m, sets, testkit.Identity, r.Solutions, err); err != nil {
				t.Errorf("%T with %d elements and %d objectives: %v", p, n, k, err)
			}
		}
	}
}

// An oracle may refuse a weighted sum, whose costs are large, and take those of DSA.
func TestRefusedWeightedSumLeavesTheFrontToDSA(t *testing.T) {
	inner, _ := selection.New(testkit.Indices(30), 15, 15)
	for _, refusal := range []error{moco.ErrPrecision, moco.ErrInvalid} {
		var calls atomic.Int64
		p := plain{inner, func() error {
			if calls.Add(1) == 20 {
				return refusal
			}
			return nil
		}}
		r, err := robust.Solve(t.Context(), p, uneven(1, 2, 1000), &robust.Settings{Epsilon: 0.01, Workers: 2})
		if err != nil || r.Stats.WeightedSums < 20 || r.Stats.Subproblems == 0 {
			t.Errorf("after %v: result %+v with error %v", refusal, r, err)
		}
	}
}

// uneven returns objectives with Γ = 2 and costs up to top. They repeat for each solve.
func uneven(seed uint64, k, top int) (objectives []robust.Objective[int]) {
	for i := range uint64(k) {
		objectives = append(objectives, robust.Objective[int]{Gamma: 2, Cost: func(e int) (float64, float64) {
			r := rand.New(rand.NewPCG(seed<<8+i, uint64(e)))
			return float64(1 + r.IntN(top)), float64(r.IntN(top))
		}})
	}
	return objectives
}

// Branching closes zones that lie within the convex hull. A limit makes many such.
func TestBranchingAgreesWithTheExactFront(t *testing.T) {
	for seed := range uint64(24) {
		inner, _ := selection.New(testkit.Indices(18), 4, 4)
		objectives, limits := uneven(seed, 3, 100), []float64{math.Inf(1), math.Inf(1), 270}
		objectives[2].LimitOnly = true
		fronts := map[float64][][]float64{}
		for epsilon, p := range map[float64]moco.Problem[int]{0: inner, 0.01: unlisted{inner}, 0.03: struct{ moco.Problem[int] }{inner}} {
			s := &robust.Settings{Epsilon: epsilon, Limits: limits}
			if epsilon == 0 {
				s.Algorithm = robust.Bottleneck
			}
			r, err := robust.Solve(t.Context(), p, objectives, s)
			if err != nil {
				t.Fatal(err)
			}
			for _, s := range r.Solutions {
				fronts[epsilon] = append(fronts[epsilon], s.Worst[:2])
			}
		}
		for epsilon, front := range fronts {
			if reached, err := pareto.Epsilon(front, fronts[0]); err != nil || reached > epsilon {
				t.Errorf("seed %d: the front for %v is only within %v, error %v", seed, epsilon, reached, err)
			}
		}
	}
}

// An unlisted problem takes any costs, but cannot list.
type unlisted struct{ moco.Problem[int] }

func (unlisted) Kind() sets.Kind { return sets.Signed }

// follow solves again with the ε that an error advises, and reports whether there was any.
func follow(ctx context.Context, p moco.Problem[int], objectives []robust.Objective[int], s robust.Settings) (advised bool, _ error) {
	_, err := robust.Solve(ctx, p, objectives, &s)
	_, advice, advised := strings.Cut(fmt.Sprint(err), "a gap of ")
	if !advised {
		return false, nil
	} else if _, err := fmt.Sscanf(advice, "%g;", &s.Epsilon); err != nil {
		return true, err
	}
	for _, s.Epsilon = range []float64{s.Epsilon, 1.2 * s.Epsilon} {
		if _, again := robust.Solve(ctx, p, objectives, &s); again != nil {
			return true, fmt.Errorf("after %q, an epsilon of %v gives: %w", err, s.Epsilon, again)
		}
	}
	return true, nil
}

func TestAdvisedEpsilonWorks(t *testing.T) {
	costs := [][3][2]float64{{{16, 6}, {10, 9}, {16, 10}}, {{78, 66}, {59, 56}, {47, 0}}}
	var objectives []robust.Objective[int]
	for _, c := range costs {
		objectives = append(objectives, robust.Objective[int]{Gamma: 1, Cost: func(e int) (float64, float64) { return c[e][0], c[e][1] }})
	}
	cheapest := moco.FromScalar(testkit.Indices(3), func(_ context.Context, costs []int64) ([]int, error) {
		return []int{slices.Index(costs, slices.Min(costs))}, nil
	})
	if _, err := follow(t.Context(), cheapest, objectives, robust.Settings{Epsilon: 0.005}); err != nil {
		t.Error(err)
	}
	followed := 0
	testkit.Check(t, func(t *rapid.T) {
		f, single := drawCrowd(t, func() error { return nil })
		if !single {
			return
		}
		for _, p := range []moco.Problem[int]{f.problem, plain{f.problem, func() error { return nil }}} {
			if advised, err := follow(t.Context(), p, f.objectives, *f.settings(2)); err != nil {
				t.Fatal(err)
			} else if advised {
				followed++
			}
		}
	})
	if followed == 0 {
		t.Error("no error gave advice")
	}
}
