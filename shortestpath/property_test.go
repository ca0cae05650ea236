package shortestpath_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"
	"pgregory.net/rapid"

	"github.com/robustmoco/robustmoco/internal/testing/testkit"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/robust"
	"github.com/robustmoco/robustmoco/shortestpath"
)

func TestMain(m *testing.M) { testkit.Main(m, 2000) }

// drawQuery draws a sample and a query on it, mostly from end to end.
func drawQuery(t *rapid.T) (s *sample, n *shortestpath.Network[numbered], from, to int) {
	s = drawSample(t)
	if to = len(s.nodes) - 1; rapid.IntRange(0, 7).Draw(t, "other ends") == 5 {
		from, to = rapid.IntRange(0, to).Draw(t, "from"), rapid.IntRange(0, to).Draw(t, "to")
	}
	s.model.DrawWishes(t, s.paths(from, to))
	n, err := shortestpath.NewNetwork(s.graph, s.objectives)
	if err != nil {
		t.Fatal(err)
	}
	return s, perhapsContracted(t, n, s.objectives), from, to
}

// perhapsContracted leaves half the networks as they are, and contracts the others, some for other budgets.
func perhapsContracted(t *rapid.T, n *shortestpath.Network[numbered], objectives []robust.Objective[numbered]) *shortestpath.Network[numbered] {
	var own, other []float64
	kind := rapid.IntRange(0, 5).Draw(t, "contraction")
	for _, o := range objectives {
		own, other = append(own, o.Gamma), append(other, max(0, o.Gamma+[]float64{2, -1, 0}[kind%3]))
	}
	if kind >= 3 {
		return n
	}
	n, err := n.WithGamma(other...)
	if err == nil {
		n, err = n.Contract(t.Context())
	}
	if err == nil {
		n, err = n.WithGamma(own...)
	}
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func (s *sample) settings(a shortestpath.Algorithm, workers int) *shortestpath.Settings {
	return &shortestpath.Settings{Algorithm: a, Workers: workers, Limits: s.model.Limits, Epsilon: s.model.Epsilon}
}

var algorithms = []shortestpath.Algorithm{
	shortestpath.Auto, shortestpath.LSA, shortestpath.DSA, shortestpath.LSAClassic, shortestpath.DSAClassic,
}

func TestSolveAgreesWithEnumeration(t *testing.T) {
	for _, a := range algorithms {
		t.Run(a.String(), func(t *testing.T) {
			testkit.Check(t, func(t *rapid.T) {
				s, n, from, to := drawQuery(t)
				var fronts [2][][]float64
				for workers := 1; workers <= 2; workers++ {
					r, err := n.Solve(t.Context(), s.nodes[from], s.nodes[to], s.settings(a, workers))
					if r == nil || r.Complete != (err == nil) || r.Epsilon != s.model.Epsilon || r.Complete && r.Gap > r.Epsilon {
						t.Fatalf("result %+v with error %v", r, err)
					}
					if err := s.verify(from, to, r.Paths, err); err != nil {
						t.Fatalf("%d workers: %v", workers, err)
					}
					fronts[workers-1] = worstCases(r.Paths)
				}
				if !cmp.Equal(fronts[0], fronts[1]) {
					t.Fatalf("one worker gives %v and two give %v", fronts[0], fronts[1])
				}
			})
		})
	}
}

func TestStreamAgreesWithEnumeration(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		s, n, from, to := drawQuery(t)
		for _, a := range []shortestpath.Algorithm{shortestpath.LSA, shortestpath.DSA} {
			var got []robust.Solution[numbered]
			var last error
			for p, err := range n.Stream(t.Context(), s.nodes[from], s.nodes[to], s.settings(a, 2)) {
				if last = err; err == nil {
					got = append(got, p.Solution)
				}
			}
			if a != shortestpath.LSA {
				testkit.Sort(s.model, got)
			}
			if err := testkit.Verify(s.model, s.paths(from, to), numbered.number, got, last); err != nil {
				t.Fatalf("%v: %v", a, err)
			}
		}
	})
}

func TestSolveAllAgreesWithEnumeration(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		s, n, from, _ := drawQuery(t)
		tree, err := n.SolveAll(t.Context(), s.nodes[from], s.settings(shortestpath.Auto, 0))
		if err != nil && !errors.Is(err, moco.ErrInfeasible) {
			t.Fatal(err)
		}
		total := 0
		for to, node := range s.nodes {
			paths := tree.To(node)
			var outcome error
			if total += len(paths); paths == nil {
				outcome = moco.ErrInfeasible
			}
			if err := s.verify(from, to, paths, outcome); err != nil {
				t.Fatalf("to %d: %v", to, err)
			}
		}
		if total != tree.Stats.Solutions || tree.Complete != (total > 0) {
			t.Fatalf("%d paths, but the tree says %+v, complete %v", total, tree.Stats, tree.Complete)
		}
	})
}

func TestProblemAgreesWithEnumeration(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		s, _, from, to := drawQuery(t)
		p, err := shortestpath.NewProblem[numbered](s.graph, s.nodes[from], s.nodes[to])
		if err != nil {
			t.Fatal(err)
		}
		for _, a := range []robust.Algorithm{robust.DSA, robust.Bottleneck} {
			r, err := robust.Solve(t.Context(), p, s.objectives, &robust.Settings{Algorithm: a, Limits: s.model.Limits, Epsilon: s.model.Epsilon})
			if err := testkit.Verify(s.model, s.paths(from, to), numbered.number, r.Solutions, err); err != nil {
				t.Fatalf("algorithm %d: %v", a, err)
			}
		}
	})
}

func TestOneWorkerRepeatsPaths(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		s, _, from, to := drawQuery(t)
		a := rapid.SampledFrom(algorithms).Draw(t, "algorithm")
		var runs [2][][]int
		for i := range runs {
			r, _ := shortestpath.Solve(t.Context(), s.graph, s.nodes[from], s.nodes[to], s.objectives, s.settings(a, 1))
			for _, p := range r.Paths {
				var links []int
				for _, l := range p.Elements {
					links = append(links, l.number())
				}
				runs[i] = append(runs[i], links)
			}
		}
		if diff := cmp.Diff(runs[0], runs[1]); diff != "" {
			t.Fatal(diff)
		}
	})
}

func TestOneCertainObjectiveAgreesWithGonum(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		n, least := rapid.IntRange(2, 25).Draw(t, "nodes"), rapid.IntRange(-3, 0).Draw(t, "least weight")
		g := simple.NewWeightedDirectedGraph(0, math.Inf(1))
		for v := range n {
			g.AddNode(simple.Node(v))
		}
		node := rapid.IntRange(0, n-1)
		for range rapid.IntRange(n, 3*n).Draw(t, "edges") {
			u, v, w := node.Draw(t, "u"), node.Draw(t, "v"), rapid.IntRange(least, 12).Draw(t, "w")
			if u != v {
				g.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(u), T: simple.Node(v), W: float64(w)})
			}
		}
		from, to := simple.Node(0), simple.Node(node.Draw(t, "to"))
		r, err := shortestpath.Solve(t.Context(), g, from, to, []robust.Objective[graph.WeightedEdge]{{
			Cost: func(e graph.WeightedEdge) (float64, float64) { return e.Weight(), 5 },
		}}, nil)
		tree, _ := path.BellmanFordFrom(from, g)
		if _, ok := path.FloydWarshall(g); !ok {
			return // see TestNegativeCyclesAgreeWithEnumeration
		}
		want := []float64{tree.WeightTo(to.ID())}
		if least == 0 {
			want = append(want, path.DijkstraFrom(from, g).WeightTo(to.ID()))
		}
		got := math.Inf(1)
		if err == nil && len(r.Paths) == 1 {
			got = r.Paths[0].Worst[0]
		} else if !errors.Is(err, moco.ErrInfeasible) {
			t.Fatalf("result %v, error %v", r, err)
		}
		if slices.Min(want) != got || slices.Max(want) != got {
			t.Fatalf("cost %v, want %v", got, want)
		}
	})
}
