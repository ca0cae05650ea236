package shortestpath_test

import (
	"fmt"
	"runtime"
	"testing"
	"time"

	"github.com/robustmoco/robustmoco/pareto"
	"github.com/robustmoco/robustmoco/shortestpath"
	"github.com/robustmoco/robustmoco/shortestpath/netfile"
)

// BenchmarkCases times each case and checks its front.
func BenchmarkCases(b *testing.B) {
	for _, c := range benchmarkCases(b) {
		b.Run(c.name, func(b *testing.B) {
			q := c.prepare(b)
			for _, a := range []shortestpath.Algorithm{shortestpath.Auto, shortestpath.LSA, shortestpath.DSA} {
				for workers := 1; workers <= 2; workers++ {
					b.Run(fmt.Sprintf("%v/workers=%d", a, workers), func(b *testing.B) {
						q.check(b, q.bench(b, shortestpath.Settings{Algorithm: a, Workers: workers}))
					})
				}
			}
		})
	}
}

// bench times the query, reports its statistics and returns its last result.
func (q roadQuery) bench(b *testing.B, s shortestpath.Settings) (r *shortestpath.Result[netfile.Link]) {
	for b.Loop() {
		r = q.solve(b, s)
	}
	b.ReportMetric(float64(r.Stats.Labels), "labels")
	b.ReportMetric(float64(r.Stats.Subproblems), "calls")
	return r
}

// BenchmarkEpsilon compares approximate fronts with the exact one, which is timed
// before them with default settings, and checks their guarantee.
func BenchmarkEpsilon(b *testing.B) {
	for _, c := range benchmarkCases(b) {
		if c.name == "chicago/gamma=0,0" || c.name == "chicago/gamma=20,20" || c.name == "generated-113/gamma=20,20" {
			b.Run(c.name, func(b *testing.B) { c.prepare(b).benchEpsilon(b) })
		}
	}
}

func (q roadQuery) benchEpsilon(b *testing.B) {
	q.solve(b, shortestpath.Settings{}) // so that both sides have their buffers
	exact := q.solve(b, shortestpath.Settings{})
	for _, epsilon := range []float64{0.001, 0.01, 0.05} {
		b.Run(fmt.Sprint(epsilon), func(b *testing.B) {
			r := q.bench(b, shortestpath.Settings{Epsilon: epsilon})
			reached := must(pareto.Epsilon(worstCases(r.Paths), q.front))(b)
			if reached > epsilon {
				b.Errorf("the front is only within %v", reached)
			}
			b.ReportMetric(float64(exact.Stats.Elapsed)/float64(r.Stats.Elapsed), "x-faster")
			b.ReportMetric(float64(len(r.Paths)), "paths")
			b.ReportMetric(100*reached, "%-off")
		})
	}
}

// BenchmarkSize shows how time and memory grow with the network, for a query 20
// streets long and for one across a fifth of the network's width.
func BenchmarkSize(b *testing.B) {
	for _, side := range []int64{100, 317, 1000, 1582} {
		g := lattice{side, side}
		b.Run(fmt.Sprint("nodes=", side*side), func(b *testing.B) {
			before, start := liveHeap(), time.Now()
			n := must(shortestpath.NewNetwork(g, streetCosts(2, 5)))(b)
			preparing, size := time.Since(start), liveHeap()-before
			for _, reach := range []struct {
				name string
				half int64
			}{{"short", 5}, {"long", side / 10}} {
				b.Run(reach.name, func(b *testing.B) {
					from, to := g.at(side/2-reach.half, side/2-reach.half), g.at(side/2+reach.half, side/2+reach.half)
					first := must(n.Solve(b.Context(), from, to, nil))(b)
					b.ReportAllocs()
					for b.Loop() {
						must(n.Solve(b.Context(), from, to, nil))(b)
					}
					b.ReportMetric(preparing.Seconds()*1000, "prepare-ms")
					b.ReportMetric(size/(1<<20), "network-MiB")
					b.ReportMetric((liveHeap()-before-size)/(1<<20), "buffers-MiB")
					b.ReportMetric(first.Stats.Elapsed.Seconds()*1000, "first-ms")
					b.ReportMetric(float64(len(first.Paths)), "paths")
				})
			}
		})
		liveHeap() // a second collection empties the pools
	}
}

func liveHeap() float64 {
	var m runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&m)
	return float64(m.HeapAlloc)
}
