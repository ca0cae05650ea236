package robust_test

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/robustmoco/robustmoco/internal/testing/testkit"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/pareto"
	"github.com/robustmoco/robustmoco/robust"
)

func TestMain(m *testing.M) { testkit.Main(m, 2000) }

func self(e int) int { return e }

func upTo(n int) []int {
	elements := make([]int, n)
	for e := range elements {
		elements[e] = e
	}
	return elements
}

// A family is a random list of feasible sets with objectives.
type family struct {
	sets       [][]int
	problem    moco.Problem[int]
	model      *testkit.Model
	objectives []robust.Objective[int]
}

// drawFamily draws sets of similar size, as the smallest would otherwise win.
func drawFamily(t *rapid.T, most int) family {
	rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "shape"), 0))
	n := rng.IntN(most + 1)
	f := family{model: testkit.DrawModel(t, n, true)}
	size := rng.IntN(n/2 + 2)
	for range rng.IntN(40) {
		f.sets = append(f.sets, rng.Perm(n)[:min(n, size+rng.IntN(2))])
	}
	var err error
	if f.problem, err = moco.FromSets(upTo(n), f.sets); err != nil {
		t.Fatal(err)
	}
	f.model.DrawRoles(t, true)
	f.model.DrawWishes(t, f.sets)
	f.objectives = testkit.Objectives(f.model, self)
	return f
}

func (f family) check(t *rapid.T, s robust.Settings) robust.Stats {
	s.Limits, s.Epsilon = f.model.Limits, f.model.Epsilon
	r, err := robust.Solve(t.Context(), f.problem, f.objectives, &s)
	if r == nil || r.Complete != (err == nil) || r.Stats.Solutions != len(r.Solutions) || r.Epsilon != s.Epsilon {
		t.Fatalf("settings %+v: result %+v with error %v", s, r, err)
	}
	if err := testkit.Verify(f.model, f.sets, self, r.Solutions, err); err != nil {
		t.Fatalf("settings %+v: %v", s, err)
	}
	return r.Stats
}

func TestSolveAgreesWithEnumeration(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		f := drawFamily(t, 14)
		f.check(t, robust.Settings{Workers: 3})
		f.check(t, robust.Settings{Algorithm: robust.Bottleneck})
		boxes := f.check(t, robust.Settings{Algorithm: robust.DSA, Workers: 1})
		grid := f.check(t, robust.Settings{Algorithm: robust.DSAClassic})
		if cells := grid.Subproblems + grid.Skipped; boxes.Subproblems > 2*cells-1 || boxes.Skipped >= cells {
			t.Fatalf("boxes: %+v, on a grid of %d", boxes, cells)
		}
	})
}

func TestEnhancementsChangeNoFront(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		f := drawFamily(t, 6)
		disable := robust.Enhancement(rapid.IntRange(1, 7).Draw(t, "disable"))
		f.check(t, robust.Settings{Algorithm: robust.DSA, Disable: disable})
		stats := f.check(t, robust.Settings{Algorithm: robust.DSAClassic, Disable: disable})
		if disable&robust.SolutionChecking != 0 && stats.Skipped != 0 {
			t.Fatalf("%d skipped without solution checking", stats.Skipped)
		}
		all := math.Pow(float64(len(f.problem.Elements())+1), float64(len(f.objectives)))
		capped := slices.ContainsFunc(f.objectives, func(o robust.Objective[int]) bool { return o.Cap > 0 })
		refined := slices.ContainsFunc(f.objectives, func(o robust.Objective[int]) bool { return o.Resolution > 0 })
		if !capped && !refined && disable == robust.ReducedThresholds|robust.SolutionChecking|robust.CommonOrder && float64(stats.Subproblems) != all {
			t.Fatalf("%d subproblems without enhancements, want %v", stats.Subproblems, all)
		}
	})
}

// stream returns what Stream yields, in the order of a result.
func (f family) stream(t *rapid.T, workers int) (got []robust.Solution[int], last error) {
	for solution, err := range robust.Stream(t.Context(), f.problem, f.objectives, f.settings(workers)) {
		if last = err; err == nil {
			got = append(got, solution)
		}
	}
	testkit.Sort(f.model, got)
	return got, last
}

func TestStreamAgreesWithEnumeration(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		f := drawFamily(t, 20)
		got, last := f.stream(t, rapid.IntRange(1, 2).Draw(t, "workers"))
		if err := testkit.Verify(f.model, f.sets, self, got, last); err != nil {
			t.Fatal(err)
		}
	})
}

func TestKnownAgreesWithCovered(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		f := drawFamily(t, 8)
		inner := f.problem
		f.problem = moco.NewProblem(inner.Elements(), func(ctx context.Context, q moco.Query, yield func([]int) bool) error {
			var known [][]int64
			for p := range q.Known {
				known = append(known, slices.Clone(p))
			}
			for _, set := range f.sets {
				bound := make([]int64, len(q.Costs))
				for i, row := range q.Costs {
					for _, e := range set {
						bound[i] += row[e]
					}
				}
				if slices.ContainsFunc(known, func(p []int64) bool { return pareto.Covers(p, bound) }) != q.Covered(bound) {
					return fmt.Errorf("for %v, Covered disagrees with Known, %v", bound, known)
				}
			}
			return inner.Solve(ctx, q, yield)
		})
		f.check(t, robust.Settings{})
	})
}

// The paper bounds the subproblems by a product of ⌈(n-Γ)/2⌉ + 1 with one factor
// for each group of objectives that share an order and a Γ.
func TestSubproblemsMeetThePapersBounds(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 9).Draw(t, "elements")
		var objectives []robust.Objective[int]
		bound := int64(1)
		for range rapid.IntRange(1, 3).Draw(t, "groups") {
			order, gamma := rapid.Permutation(upTo(n)).Draw(t, "order"), rapid.IntRange(0, n).Draw(t, "gamma")
			bound *= int64((n-gamma+1)/2 + 1)
			for member := range rapid.IntRange(1, 2).Draw(t, "members") {
				objectives = append(objectives, robust.Objective[int]{
					Cost:  func(e int) (float64, float64) { return 1, float64(1 + order[e]/(1+member)) },
					Gamma: float64(gamma),
				})
			}
		}
		p, _ := moco.FromSets(upTo(n), [][]int{upTo(n)})
		r, err := robust.Solve(t.Context(), p, objectives, &robust.Settings{Algorithm: robust.DSAClassic, Disable: robust.SolutionChecking})
		if err != nil || r.Stats.Subproblems > bound {
			t.Fatalf("%d subproblems and error %v, want at most %d", r.Stats.Subproblems, err, bound)
		}
	})
}

// A scenario is a set of elements that deviate in full, and for a fractional Γ
// one more that deviates in part.
func TestEvaluateAgreesWithEnumerationOfScenarios(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		cost := rapid.Custom(func(t *rapid.T) [2]float64 {
			return [2]float64{float64(rapid.IntRange(-9, 9).Draw(t, "c")), float64(rapid.IntRange(0, 9).Draw(t, "d"))}
		})
		set := rapid.SliceOfN(cost, 0, 8).Draw(t, "set")
		o := robust.Objective[[2]float64]{
			Cost:     func(e [2]float64) (float64, float64) { return e[0], e[1] },
			Gamma:    float64(rapid.IntRange(0, 40).Draw(t, "quarters")) / 4,
			Cap:      float64(rapid.IntRange(0, 60).Draw(t, "cap")) / 2,
			Maximize: rapid.Bool().Draw(t, "maximize"),
		}
		whole, part := math.Modf(o.Gamma)
		var nominal, most float64
		for _, e := range set {
			nominal += e[0]
		}
		for full := range uint(1) << len(set) {
			var sum, extra float64
			for i, e := range set {
				if full>>i&1 == 1 {
					sum += e[1]
				} else {
					extra = max(extra, part*e[1])
				}
			}
			if bits.OnesCount(full) <= int(whole) {
				most = max(most, sum+extra)
			}
		}
		if o.Cap > 0 {
			most = min(most, o.Cap)
		}
		want := nominal + most
		if o.Maximize {
			want = nominal - most
		}
		ev, err := robust.Evaluate(set, []robust.Objective[[2]float64]{o})
		if err != nil || ev.Worst[0] != want || ev.Nominal[0] != nominal {
			t.Fatalf("got %+v and error %v, want worst %v and nominal %v", ev, err, want, nominal)
		}
		var amount, shares float64
		seen := map[int]bool{}
		for _, d := range ev.Scenario[0] {
			if seen[d.Element] || d.Amount <= 0 || d.Amount > set[d.Element][1] {
				t.Fatalf("scenario %v is impossible", ev.Scenario)
			}
			seen[d.Element], amount, shares = true, amount+d.Amount, shares+d.Amount/set[d.Element][1]
		}
		if amount != most || shares > o.Gamma {
			t.Fatalf("scenario %v adds %v with %v deviations, want %v", ev.Scenario, amount, shares, most)
		}
	})
}

func (f family) settings(workers int) *robust.Settings {
	return &robust.Settings{Workers: workers, Limits: f.model.Limits, Epsilon: f.model.Epsilon}
}
