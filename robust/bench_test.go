package robust_test

import (
	"context"
	"flag"
	"fmt"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/robustmoco/robustmoco/robust"
)

var (
	seeds     = flag.Uint64("seeds", 1, "how many instances of each kind a benchmark generates")
	patience  = flag.Duration("patience", time.Minute, "when a benchmark stops a search")
	instances = flag.String("instances", "", "for BenchmarkGiven, such as 'tree+scores 50 2 5 0.02, knapsack 40 3 5 0'")
)

// benchmark solves the instance for each seed, stopping after the given time. It
// reports the least and the greatest time, and the most of all else.
func (in instance) benchmark(b *testing.B, patience time.Duration) {
	b.Run(in.String(), func(b *testing.B) {
		most, least := map[string]float64{}, patience
		note := func(unit string, x float64) { most[unit] = max(most[unit], x) }
		for b.Loop() {
			for seed := range *seeds {
				p, objectives, s := in.generate(b, 1+seed)
				s.Progress = func(robust.Stats) {
					var m runtime.MemStats
					runtime.ReadMemStats(&m)
					note("MiB", float64(m.HeapInuse>>20))
				}
				ctx, cancel := context.WithTimeout(b.Context(), patience)
				r, err := robust.Solve(ctx, p, objectives, s)
				if err != nil && ctx.Err() == nil {
					b.Fatal(err)
				}
				cancel()
				least = min(least, r.Stats.Elapsed)
				note("worst-s", r.Stats.Elapsed.Seconds())
				note("points", float64(len(r.Solutions)))
				note("sums", float64(r.Stats.WeightedSums))
				note("calls", float64(r.Stats.Subproblems))
				note("%-gap", 100*r.Gap)
			}
		}
		b.ReportMetric(least.Seconds(), "best-s")
		for unit, x := range most {
			b.ReportMetric(x, unit)
		}
	})
}

func BenchmarkGiven(b *testing.B) {
	for text := range strings.FieldsFuncSeq(*instances, func(r rune) bool { return r == ',' }) {
		var in instance
		if _, err := fmt.Sscan(text, &in.family, &in.n, &in.objectives, &in.gamma, &in.epsilon); err != nil {
			b.Fatal(err)
		}
		in.benchmark(b, *patience)
	}
}

func BenchmarkUneven(b *testing.B) {
	for _, in := range []instance{
		{"selection+scores", 600, 2, 0, 0}, {"selection+scores", 600, 2, 0, 0.02},
		{"tree+scores", 45, 2, 0, 0}, {"tree+scores", 45, 2, 0, 0.02},
		{"tree+scores", 50, 2, 5, 0.02},
		{"knapsack+budget", 500, 2, 10, 0.02},
		{"tenth+scores+budget", 200, 2, 5, 0.02},
		{"assignment+opposed", 100, 2, 5, 0.01},
		{"selection+wild", 2000, 2, 10, 0.01},
		{"lots", 30, 2, 2, 0.02}, {"lots", 300, 2, 2, 0.02}, {"lots", 8, 2, 2, 0},
	} {
		in.benchmark(b, *patience)
	}
}

func BenchmarkApproximate(b *testing.B) {
	for _, in := range []instance{
		{"knapsack", 2000, 2, 10, 0.01},
		{"knapsack", 20_000, 2, 50, 0.01},
		{"knapsack", 300, 3, 10, 0.01},
		{"knapsack", 100, 5, 5, 0.05},
		{"selection", 2000, 3, 15, 0.02},
		{"assignment", 100, 2, 5, 0.01},
		{"assignment", 100, 3, 5, 0.05},
		{"tree", 100, 3, 5, 0.05},
	} {
		in.benchmark(b, *patience)
	}
}

func BenchmarkExact(b *testing.B) {
	for _, in := range []instance{
		{"knapsack", 200, 2, 10, 0},
		{"knapsack", 40, 3, 5, 0},
		{"knapsack", 25, 4, 3, 0},
		{"knapsack", 20, 6, 2, 0},
		{"assignment", 50, 2, 5, 0},
		{"assignment", 12, 3, 3, 0},
		{"selection", 100, 2, 5, 0},
		{"three", 10_000, 2, 1, 0},
		{"tree", 30, 2, 5, 0},
	} {
		in.benchmark(b, *patience)
	}
}

// BenchmarkStopped reports the gap of an exact search after three seconds.
func BenchmarkStopped(b *testing.B) {
	instance{"knapsack", 1500, 3, 10, 0}.benchmark(b, 3*time.Second)
}
