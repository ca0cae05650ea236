package observed_test

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"testing"

	"github.com/robustmoco/robustmoco/internal/testing/testkit"
	"github.com/robustmoco/robustmoco/robust"
	"github.com/robustmoco/robustmoco/robust/observed"
	"github.com/robustmoco/robustmoco/shortestpath"
	"github.com/robustmoco/robustmoco/shortestpath/netfile"
)

func readShared(tb testing.TB, folder string) *observed.File {
	f := must(os.Open(testkit.Shared(tb, "observed/"+folder+"/observations.csv")))(tb)
	defer f.Close()
	return must(observed.Read(folder, f, nil))(tb)
}

func halves[E any](t observed.Table[E]) (first, second observed.Table[E]) {
	return func(e E) []float64 { s := t(e); return s[:len(s)/2] }, func(e E) []float64 { s := t(e); return s[len(s)/2:] }
}

// A score adds up how solutions have done on the second half of a table.
type score struct{ broken, promise, regret, count float64 }

func (s *score) add(r *observed.Record, worst, quantile, regret float64) {
	s.broken, s.promise, s.regret, s.count = s.broken+r.Exceeded, s.promise+worst/r.Quantile(quantile), s.regret+regret, s.count+1
}

func (s score) mean() score {
	return score{100 * s.broken / s.count, s.promise / s.count, 100 * s.regret / s.count, s.count}
}

// scoreRoutes fits the first half of a road table for 100 random queries. With length, it scores
// every point of the front of time and length. Regret is against the best CVaR in hindsight.
func scoreRoutes(tb testing.TB, folder string, risk float64, length bool) score {
	o := &netfile.Options{Objectives: []string{"time", "length_km"}, Measured: []string{"time"}}
	n := must(netfile.ReadFiles([]string{testkit.Shared(tb, "observed/"+folder+"/links.csv")}, o))(tb)
	table, _, err := n.Observations(readShared(tb, folder))
	past, future := halves(must(table, err)(tb))
	objectives := []observed.Objective[netfile.Link]{{Table: past, Risk: risk}}
	if length {
		objectives = append(objectives, observed.Objective[netfile.Link]{Objective: n.Objectives[1]})
	}
	nodes, links, rng := slices.Collect(n.Nodes()), slices.Collect(n.Links()), rand.New(rand.NewPCG(1, 2))
	var s score
	for queries := 0; queries < 100; {
		from, to := nodes[rng.IntN(len(nodes))], nodes[rng.IntN(len(nodes))]
		var front []robust.Solution[netfile.Link]
		_, err := observed.Fit(links, objectives, func(models []observed.Model[netfile.Link]) ([]robust.Solution[netfile.Link], error) {
			result, err := shortestpath.Solve(tb.Context(), n.Graph, from, to, observed.Objectives(models), nil)
			front = nil
			for _, p := range result.Paths {
				front = append(front, p.Solution)
			}
			return front, err
		})
		if err != nil || from == to {
			continue
		}
		queries++
		for _, route := range front {
			r, regret := must(observed.Backtest(route.Elements, route.Worst[0], robust.Objective[netfile.Link]{}, future))(tb), 0.0
			if !length {
				regret = r.CVaR(risk)/bestCVaR(tb, n, future, from, to, risk, r.CVaR(risk)) - 1
			}
			s.add(r, route.Worst[0], 1-risk, regret)
		}
	}
	return s.mean()
}

// bestCVaR enumerates the paths that may beat a known one. A CVaR is at least that of the start of a
// path plus the least that the rest ever costs.
func bestCVaR(tb testing.TB, n *netfile.Network, t observed.Table[netfile.Link], from, to *netfile.Node, risk, best float64) float64 {
	links, rest := slices.Collect(n.Links()), map[int64]float64{to.ID(): 0}
	for changed := true; changed; {
		changed = false
		for _, l := range links {
			after, reached := rest[l.To().ID()]
			if old, seen := rest[l.From().ID()]; reached && (!seen || after+slices.Min(t(l)) < old) {
				rest[l.From().ID()], changed = after+slices.Min(t(l)), true
			}
		}
	}
	known := map[int64][]*observed.Record{}
	var extend func(at int64, path []netfile.Link)
	extend = func(at int64, path []netfile.Link) {
		for _, l := range links {
			ahead, leads := rest[l.To().ID()]
			if l.From().ID() != at || !leads || l.To() == from || slices.ContainsFunc(path, func(old netfile.Link) bool { return old.To() == l.To() }) {
				continue
			}
			r := must(observed.Backtest(append(path, l), 0, robust.Objective[netfile.Link]{}, t))(tb)
			needless := func(old *observed.Record) bool {
				return slices.EqualFunc(old.Totals, r.Totals, func(a, b float64) bool { return a <= b })
			}
			if cvar := r.CVaR(risk); cvar+ahead < best && l.To() == to {
				best = cvar
			} else if cvar+ahead < best && !slices.ContainsFunc(known[l.To().ID()], needless) {
				known[l.To().ID()] = append(known[l.To().ID()], r)
				extend(l.To().ID(), append(path, l))
			}
		}
	}
	extend(from.ID(), nil)
	return best
}

func (s score) report(b *testing.B) {
	b.ReportMetric(s.broken, "%broken")
	b.ReportMetric(s.promise, "promise")
	b.ReportMetric(s.regret, "%regret")
}

func BenchmarkRoads(b *testing.B) {
	for _, folder := range []string{"england-srn", "chicago-loop"} {
		for _, risk := range []float64{0.01, 0.05, 0.2} {
			b.Run(fmt.Sprint(folder, "/", risk), func(b *testing.B) { scoreRoutes(b, folder, risk, false).report(b) })
		}
		b.Run(folder+"/front", func(b *testing.B) { scoreRoutes(b, folder, 0.05, true).report(b) })
	}
}

// BenchmarkPortfolios chooses 5 of 14 random industries, 100 times.
func BenchmarkPortfolios(b *testing.B) {
	f, rng := readShared(b, "ff49"), rand.New(rand.NewPCG(1, 2))
	var s score
	for range 100 {
		assets := rng.Perm(len(f.Series))
		past, future := halves(func(e int) []float64 { return f.Series[assets[e]].Values })
		o := observed.Objective[int]{Objective: robust.Objective[int]{Maximize: true}, Table: past, Risk: 0.05}
		result, _, err := observed.Solve(b.Context(), choose(b, 5, 14), []observed.Objective[int]{o}, nil)
		chosen, best := must(result, err)(b).Solutions[0], math.Inf(-1)
		for mask := range uint(1 << 14) {
			if set := slices.DeleteFunc(testkit.Indices(14), func(e int) bool { return mask>>e&1 == 0 }); len(set) == 5 {
				best = max(best, must(observed.Backtest(set, 0, o.Objective, future))(b).CVaR(0.05))
			}
		}
		r := must(observed.Backtest(chosen.Elements, chosen.Worst[0], o.Objective, future))(b)
		s.add(r, chosen.Worst[0], 0.05, r.CVaR(0.05)/best-1)
	}
	s.mean().report(b)
}

func writeTable(w io.Writer, links, times int, long bool) {
	out, rng := bufio.NewWriter(w), rand.New(rand.NewPCG(1, 2))
	defer out.Flush()
	if long {
		out.WriteString("id,time,value\n")
	}
	for time := -1; time < times; time++ {
		for link := range links {
			value := strconv.FormatFloat(60+30*rng.ExpFloat64(), 'f', 1, 64)
			switch {
			case long && time >= 0:
				fmt.Fprintf(out, "e%d,%d,%s\n", link, time, value)
			case !long && time < 0:
				fmt.Fprintf(out, "e%d,", link)
			case !long:
				out.WriteString(value + ",")
			}
		}
		out.WriteString("\n")
	}
}

// BenchmarkSize reads and fits 1,000 times. It reports the most memory that the process has taken,
// so run one size at a time.
func BenchmarkSize(b *testing.B) {
	for _, form := range []string{"wide", "long"} {
		for _, links := range []int{7500, 30000} {
			b.Run(fmt.Sprint(form, "/", links), func(b *testing.B) {
				file := must(os.Create(filepath.Join(b.TempDir(), "table")))(b)
				defer file.Close()
				writeTable(file, links, 1000, form == "long")
				for b.Loop() {
					must(file.Seek(0, io.SeekStart))(b)
					f := must(observed.Read("table", file, nil))(b)
					o := observed.Objective[int]{Table: func(e int) []float64 { return f.Series[e].Values }, Risk: 0.05}
					must(observed.Fit(testkit.Indices(links), []observed.Objective[int]{o}, func(models []observed.Model[int]) ([]robust.Solution[int], error) {
						_, err := robust.Evaluate(testkit.Indices(links), observed.Objectives(models))
						return []robust.Solution[int]{{Elements: testkit.Indices(100)}}, err
					}))(b)
				}
				var stats runtime.MemStats
				runtime.ReadMemStats(&stats)
				b.ReportMetric(float64(stats.Sys)/(1<<20), "MiB")
			})
		}
	}
}
