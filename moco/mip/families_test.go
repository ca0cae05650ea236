package mip_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/robustmoco/robustmoco/internal/testing/testkit"
	"github.com/robustmoco/robustmoco/moco/mip"
	"github.com/robustmoco/robustmoco/robust"
)

// A family generates a program with the given number of elements.
type family func(r *rand.Rand) (elements int, constraints []mip.Constraint[int])

// cover has n elements that must cover 5n/8 rows, each of which holds n/10.
func cover(n int) family {
	return func(r *rand.Rand) (_ int, constraints []mip.Constraint[int]) {
		for range 5 * n / 8 {
			c := mip.Constraint[int]{Relation: mip.AtLeast, Bound: 1}
			for _, e := range r.Perm(n)[:n/10] {
				c.Terms = append(c.Terms, mip.Term{Coefficient: 1, Element: e})
			}
			constraints = append(constraints, c)
		}
		return n, constraints
	}
}

// facility opens some sites, and serves each customer from one that is open.
func facility(sites, customers int) family {
	return func(*rand.Rand) (_ int, constraints []mip.Constraint[int]) {
		for customer := range customers {
			served := mip.Constraint[int]{Relation: mip.Exactly, Bound: 1}
			for site := range sites {
				serve := mip.Term{Coefficient: 1, Element: sites*(1+customer) + site}
				served.Terms = append(served.Terms, serve)
				constraints = append(constraints, mip.Constraint[int]{Terms: []mip.Term{serve, {Coefficient: -1, Element: site}}})
			}
			constraints = append(constraints, served)
		}
		return sites * (1 + customers), constraints
	}
}

// budget has n items with weights up to top, of which half the total weight must be taken.
func budget(n int, top int64) family {
	return func(r *rand.Rand) (int, []mip.Constraint[int]) {
		c := mip.Constraint[int]{Relation: mip.AtLeast}
		for e := range n {
			w := 1 + r.Int64N(top)
			c.Terms, c.Bound = append(c.Terms, mip.Term{Coefficient: float64(w), Element: e}), c.Bound+float64(w/2)
		}
		return n, []mip.Constraint[int]{c}
	}
}

// uniform returns k objectives with costs from 1 to top and deviations of up to half.
func uniform(r *rand.Rand, k, n int, top int64, gamma float64) (objectives []robust.Objective[int]) {
	for range k {
		costs := make([][2]float64, n)
		for e := range costs {
			c := 1 + r.Int64N(top)
			costs[e] = [2]float64{float64(c), float64(r.Int64N(c/2 + 1))}
		}
		objectives = append(objectives, robust.Objective[int]{
			Gamma: gamma, Cost: func(e int) (float64, float64) { return costs[e][0], costs[e][1] },
		})
	}
	return objectives
}

func BenchmarkFamilies(b *testing.B) {
	algorithms := map[string]robust.Algorithm{"Auto": robust.Auto, "DSA": robust.DSA, "Counterpart": robust.Counterpart}
	for _, c := range []struct {
		name           string
		family         family
		k              int
		top            int64
		gamma, epsilon float64
		algorithm      string
	}{
		{"cover-80", cover(80), 2, 1000, 0, 0, "Auto"},
		{"cover-80", cover(80), 2, 1000, 3, 0, "Auto"},
		{"cover-80", cover(80), 2, 1e9, 3, 0, "Auto"},
		{"cover-80", cover(80), 2, 1000, 3, 0.05, "Auto"},
		{"cover-80", cover(80), 2, 1000, 3, 0.05, "DSA"},
		{"facility-15-40", facility(15, 40), 2, 1000, 3, 0.02, "Auto"},
		{"facility-15-40", facility(15, 40), 2, 1e9, 3, 0.02, "Auto"},
		{"budget-40", budget(40, 1e9), 2, 1e9, 3, 0, "Auto"},
		{"budget-500", budget(500, 1000), 2, 1000, 3, 0.05, "Auto"},
		{"budget-500", budget(500, 1000), 2, 1000, 3, 0.05, "Counterpart"},
	} {
		for _, s := range solvers {
			settings := &robust.Settings{Epsilon: c.epsilon, Algorithm: algorithms[c.algorithm]}
			b.Run(fmt.Sprintf("%s/%sx%d/top=%d/gamma=%g/epsilon=%g/%s", s.name, c.name, c.k, c.top, c.gamma, c.epsilon, c.algorithm), func(b *testing.B) {
				// Each round is another instance.
				var seed uint64
				var points, calls float64
				for b.Loop() {
					seed++
					r := rand.New(rand.NewPCG(seed, 0))
					n, constraints := c.family(r)
					p := build(b, n, need(b, s.solver), constraints...)
					result, err := robust.Solve(b.Context(), p, uniform(r, c.k, n, c.top, c.gamma), settings)
					if err != nil {
						b.Fatal(err)
					}
					points, calls = points+float64(len(result.Solutions)), calls+float64(result.Stats.Subproblems+result.Stats.WeightedSums)
				}
				b.ReportMetric(points/float64(seed), "points")
				b.ReportMetric(calls/float64(seed), "calls")
			})
		}
	}
}

// BenchmarkStopped has deviations that dwarf the costs, for which the counterpart is weak.
func BenchmarkStopped(b *testing.B) {
	for seed := range uint64(5) {
		b.Run(fmt.Sprint("seed=", seed), func(b *testing.B) {
			r := rand.New(rand.NewPCG(seed, 0))
			n, constraints := cover(80)(r)
			p, objectives := build(b, n, need(b, mip.GLPK), constraints...), make([]robust.Objective[int], 2)
			for i := range objectives {
				objectives[i] = robust.Objective[int]{Gamma: 3, Cost: func(int) (float64, float64) { return float64(1 + r.IntN(5)), float64(r.IntN(501)) }}
			}
			for b.Loop() {
				ctx, cancel := context.WithTimeout(b.Context(), time.Second)
				result, _ := robust.Solve(ctx, p, objectives, &robust.Settings{Epsilon: 0.05})
				cancel()
				b.ReportMetric(float64(len(result.Solutions)), "points")
				b.ReportMetric(100*result.Gap, "%-gap")
			}
		})
	}
}

func BenchmarkNew(b *testing.B) {
	n, constraints := facility(50, 200)(nil)
	elements, s := testkit.Indices(n), need(b, mip.Auto)
	for b.Loop() {
		if _, err := mip.New(elements, constraints, s); err != nil {
			b.Fatal(err)
		}
	}
}
