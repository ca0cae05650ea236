package robust_test

import (
	"slices"
	"testing"

	"github.com/robustmoco/robustmoco/pareto"
	"github.com/robustmoco/robustmoco/robust"
)

// front solves the instance and returns its worst cases, as minimised.
func (in instance) front(tb testing.TB) (points []row) {
	p, objectives, s := in.generate(tb, 1)
	r, err := robust.Solve(tb.Context(), p, objectives, s)
	if err != nil {
		tb.Fatal(err)
	}
	for _, s := range r.Solutions {
		for i := range s.Worst {
			if objectives[i].Maximize {
				s.Worst[i] *= -1
			}
		}
		points = append(points, s.Worst)
	}
	return points
}

// greedyCover returns how many points of a front it takes to be within epsilon of
// all, if each next one is the one that is within epsilon of most of the rest.
func greedyCover(front []row, epsilon float64) (n int) {
	reach := make([][]int, len(front))
	for j, p := range front {
		for l, q := range front {
			if slices.EqualFunc(p, q, func(x, y float64) bool { return x <= max(y*(1+epsilon), y/(1+epsilon)) }) {
				reach[j] = append(reach[j], l)
			}
		}
	}
	for covered := make([]bool, len(front)); slices.Contains(covered, false); n++ {
		for _, l := range slices.MaxFunc(reach, func(a, b []int) int { return len(a) - len(b) }) {
			covered[l] = true
		}
		for j := range reach {
			reach[j] = slices.DeleteFunc(reach[j], func(l int) bool { return covered[l] })
		}
	}
	return n
}

// excess returns the size of an instance's ε-front over that of a greedy cover of
// the exact front, and checks its guarantee.
func (in instance) excess(tb testing.TB, exact []row) float64 {
	got := in.front(tb)
	if reached, err := pareto.Epsilon(got, exact); err != nil || reached > in.epsilon {
		tb.Fatalf("%v: the front is only within %v, error %v", in, reached, err)
	}
	return float64(len(got)) / float64(greedyCover(exact, in.epsilon))
}

func TestApproximateFrontsAreSmall(t *testing.T) {
	for _, in := range []instance{{"knapsack", 60, 2, 3, 0}, {"assignment", 20, 2, 2.5, 0}, {"tree", 8, 3, 2, 0}} {
		exact := in.front(t)
		for _, in.epsilon = range []float64{0.01, 0.05, 0.2} {
			if x := in.excess(t, exact); x > 3 {
				t.Errorf("%v has %.1f times the points that would do", in, x)
			}
		}
	}
}

func BenchmarkSize(b *testing.B) {
	for _, in := range []instance{
		{"knapsack", 200, 2, 10, 0}, {"knapsack", 80, 3, 5, 0}, {"knapsack", 35, 4, 3, 0},
		{"assignment", 50, 2, 5, 0}, {"assignment", 18, 3, 3, 0}, {"tree", 14, 3, 3, 0},
	} {
		b.Run(in.String(), func(b *testing.B) {
			exact := in.front(b)
			for b.Loop() {
				for name, epsilon := range map[string]float64{"x-at-1%": 0.01, "x-at-2%": 0.02, "x-at-5%": 0.05, "x-at-10%": 0.1} {
					in.epsilon = epsilon
					b.ReportMetric(in.excess(b, exact), name)
				}
			}
			b.ReportMetric(float64(len(exact)), "points")
		})
	}
}
