package shortestpath_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/robustmoco/robustmoco/internal/testing/testkit"
	"github.com/robustmoco/robustmoco/shortestpath"
	"github.com/robustmoco/robustmoco/shortestpath/netfile"
)

// readRoads reads a public network, or generates one. New York gets deviations of up to half.
func readRoads(tb testing.TB, name string) *netfile.Network {
	switch name {
	case "generated":
		return must(netfile.Read([]netfile.Source{{Reader: roadNetwork(113)}}, nil))(tb)
	case "birmingham":
		o := &netfile.Options{Objectives: []string{"time", "length"}, Deviation: 0.3}
		return must(netfile.ReadFiles([]string{testkit.Shared(tb, "networks/tntp-birmingham/Birmingham_Net.tntp.gz")}, o))(tb)
	case "new-york":
		file := must(netfile.ReadFiles([]string{testkit.Shared(tb, "dimacs/USA-road-d.NY.gr.gz"), testkit.Shared(tb, "dimacs/USA-road-t.NY.gr.gz")}, nil))(tb)
		for i, o := range file.Objectives {
			file.Objectives[i].Cost = func(l netfile.Link) (float64, float64) {
				cost, _ := o.Cost(l)
				return cost, float64((31*(l.ID()-1) + 17*int64(i)) % (int64(cost)/2 + 1))
			}
		}
		return file
	}
	return must(netfile.ReadFiles([]string{testkit.Shared(tb, "roads/"+name+".csv")}, nil))(tb)
}

// randomQueries returns the time that some queries take on one core, and their fronts.
func randomQueries(tb testing.TB, file *netfile.Network, n *shortestpath.Network[netfile.Link], count int) (seconds float64, fronts [][]float64) {
	nodes, rng, start := slices.Collect(file.Nodes()), rand.New(rand.NewPCG(1, 2)), time.Now()
	for range count {
		if r, _ := n.Solve(tb.Context(), nodes[rng.IntN(len(nodes))], nodes[rng.IntN(len(nodes))], &shortestpath.Settings{Workers: 1}); r != nil {
			fronts = append(fronts, worstCases(r.Paths)...)
		}
	}
	return time.Since(start).Seconds(), fronts
}

// BenchmarkContract reports what contraction costs and gains, and checks that it changes no front.
func BenchmarkContract(b *testing.B) {
	for _, c := range []struct {
		name    string
		queries int
	}{{"chicago", 60}, {"sydney", 100}, {"new-york", 20}, {"birmingham", 60}, {"generated", 60}} {
		for _, gamma := range []float64{0, 5, 10} {
			b.Run(fmt.Sprintf("%s/gamma=%v", c.name, gamma), func(b *testing.B) {
				file := readRoads(b, c.name)
				n := must(must(shortestpath.NewNetwork(file.Graph, file.Objectives))(b).WithGamma(gamma))(b)
				before, start, core := liveHeap(), time.Now(), 0
				contracted := must(n.ContractWith(b.Context(), &shortestpath.ContractSettings{Progress: func(left int) { core = left }}))(b)
				contracting, after := time.Since(start).Seconds(), liveHeap()
				fast, got := randomQueries(b, file, contracted, c.queries)
				slow, want := randomQueries(b, file, n, c.queries)
				if !slices.EqualFunc(got, want, slices.Equal) {
					b.Fatal("the fronts differ")
				}
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(1000*slow/float64(c.queries), "whole-ms")
				b.ReportMetric(slow/fast, "times-faster")
				b.ReportMetric(contracting, "contract-s")
				b.ReportMetric(contracting/(slow-fast)*float64(c.queries), "repaid-after")
				b.ReportMetric(float64(core), "core")
				b.ReportMetric(float64(len(want)), "points")
				b.ReportMetric(after/before, "memory-ratio")
			})
		}
	}
}

// BenchmarkCliffs reports the time of some queries as a ratio to that of a plainer one.
func BenchmarkCliffs(b *testing.B) {
	chicago := func(b *testing.B, gamma, cap float64) float64 {
		file := readRoads(b, "chicago")
		for i := range file.Objectives {
			file.Objectives[i].Gamma, file.Objectives[i].Cap = gamma, cap
		}
		seconds, _ := randomQueries(b, file, must(shortestpath.NewNetwork(file.Graph, file.Objectives))(b), 8)
		return seconds
	}
	b.Run("cap", func(b *testing.B) { b.ReportMetric(chicago(b, 8, 1e5)/chicago(b, 8, 0), "ratio") })
	b.Run("gamma=200", func(b *testing.B) { b.ReportMetric(chicago(b, 200, 0)/chicago(b, math.Inf(1), 0), "ratio") })
	for _, gamma := range []float64{0, 2} {
		b.Run(fmt.Sprint("chain/gamma=", gamma), func(b *testing.B) {
			const links = 22
			var arcs []arc
			for i, rng := 0, rand.New(rand.NewPCG(1, 2)); i < 3*links; i++ {
				var costs []float64
				for range 3 {
					cost := 1 + rng.IntN(1000)
					costs = append(costs, float64(cost), float64(rng.IntN(cost/2+1)))
				}
				arcs = append(arcs, from(i/3, i/3+1, costs...))
			}
			n := must(shortestpath.NewNetwork(digraph(arcs...), budgets(gamma, gamma, gamma)))(b)
			solve := func(epsilon float64) float64 {
				r := must(n.Solve(b.Context(), arcs[0].From(), arcs[len(arcs)-1].To(), &shortestpath.Settings{Workers: 1, Epsilon: epsilon}))(b)
				b.ReportMetric(float64(len(r.Paths)), fmt.Sprint("paths-at-", epsilon))
				return r.Stats.Elapsed.Seconds()
			}
			exact := solve(0)
			b.ReportMetric(solve(0.001)/exact, "ratio")
			b.ReportMetric(exact, "exact-s")
		})
	}
}
