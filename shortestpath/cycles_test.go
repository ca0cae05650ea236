package shortestpath_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/multi"
	"pgregory.net/rapid"

	"github.com/robustmoco/robustmoco/internal/testing/testkit"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/robust"
	"github.com/robustmoco/robustmoco/shortestpath"
)

// everyWay passes check the best worst case of a query with one objective, or the
// error, from each of the ways to ask for it.
func everyWay(t *testing.T, g graph.Graph, to int, objectives []robust.Objective[arc], limits []float64, check func(way string, worst float64, err error)) {
	n, start, end := must(shortestpath.NewNetwork(g, objectives))(t), multi.Node(0), multi.Node(to)
	for _, a := range algorithms {
		for p, err := range n.Stream(t.Context(), start, end, &shortestpath.Settings{Algorithm: a, Limits: limits}) {
			check(a.String(), append(p.Worst, 0)[0], err)
		}
	}
	prices, err := n.Sweep(t.Context(), start, end, []float64{0}, &shortestpath.Settings{Limits: limits})
	check("sweep", append(prices, robust.Price{Worst: []float64{0}})[0].Worst[0], err)
	p := must(shortestpath.NewProblem[arc](g, start, end))(t)
	for way, p := range map[string]moco.Problem[arc]{"problem": p, "wrapped": struct{ moco.Problem[arc] }{p}} {
		for s, err := range robust.Stream(t.Context(), p, objectives, &robust.Settings{Limits: limits}) {
			check(way, append(s.Worst, 0)[0], err)
		}
	}
}

func TestNegativeCycles(t *testing.T) {
	const refused = -99
	triangle := []arc{from(0, 1, 0.14, 0), from(1, 2, 0.14, 0), from(2, 0, -0.27, 0)}
	far := []arc{from(7, 8, 1, 0), from(8, 7, -2, 0)}
	for _, c := range []struct {
		name             string
		arcs             []arc
		resolution, want float64
		limits           []float64
		toAll            bool // whether that is answered too
	}{
		{"apart", append(far, from(0, 2, 1, 0)), 0, 1, nil, true},
		{"before the start", append(far, from(0, 2, 1, 0), from(8, 0, 1, 0)), 0, 1, nil, true},
		{"beyond the end", append(far, from(0, 2, 1, 0), from(2, 7, 1, 0), from(7, 2, 1, 0)), 0, 1, nil, false},
		{"on a dead end", append(far, from(0, 1, 1, 0), from(1, 2, 1, 0), from(1, 7, 1, 0), from(7, 1, 1, 0)), 0, 2, nil, false},
		{"on the way", append(far, from(0, 7, 1, 0), from(8, 2, 1, 0)), 0, refused, nil, false},
		{"touching the way", append(far, from(0, 7, 1, 0), from(7, 2, 1, 0)), 0, refused, nil, false},
		{"rounded", triangle, 0.1, 0.3, nil, true},
		{"rounded, at a limit", triangle, 0.1, 0.3, []float64{0.28}, true},
		{"rounded, and one apart", append(far, triangle...), 0.1, 0.3, []float64{0.28}, true},
		{"hidden by rounding, apart", []arc{from(0, 2, 0.11, 0), from(7, 8, 0.16, 0), from(8, 7, -0.24, 0)}, 0.1, 0.1, []float64{1}, true},
		{"rounded to zero on a cycle", []arc{triangle[0], triangle[1], from(2, 0, -0.28, 0)}, 0.1, 0.3, nil, true},
		{"truly negative", []arc{triangle[0], triangle[1], from(2, 0, -0.280000001, 0)}, 0.1, refused, nil, false},
	} {
		objectives := budgets(0)
		objectives[0].Resolution = c.resolution
		check := func(way string, worst float64, err error) {
			if c.want == refused && !errors.Is(err, shortestpath.ErrNegativeCycle) || c.want != refused && (err != nil || worst != c.want) {
				t.Errorf("%s, %s: %v and error %v, want %v", c.name, way, worst, err, c.want)
			}
		}
		everyWay(t, digraph(c.arcs...), 2, objectives, c.limits, check)
		tree, err := must(shortestpath.NewNetwork(digraph(c.arcs...), objectives))(t).SolveAll(t.Context(), multi.Node(0), &shortestpath.Settings{Limits: c.limits})
		if c.toAll {
			check("to all", must(tree, err)(t).To(multi.Node(2))[0].Worst[0], err)
		} else if !errors.Is(err, shortestpath.ErrNegativeCycle) {
			t.Errorf("%s, to all: error %v", c.name, err)
		}
	}
}

func TestDifferencesOfElevation(t *testing.T) {
	const side = 6
	for seed := range uint64(20) {
		rng, heights := rand.New(rand.NewPCG(seed, 0)), make([]float64, side*side)
		for v := range heights {
			if heights[v] = 900 + 200*rng.Float64(); seed%2 == 0 {
				heights[v] = math.Round(100*heights[v]) / 100
			}
		}
		var arcs []arc
		for v := range heights {
			for next := (lattice{side, side}).From(int64(v)); next.Next(); {
				w := int(next.Node().ID())
				arcs = append(arcs, from(v, w, 9.81*(heights[w]-heights[v]), 0))
			}
		}
		for _, resolution := range []float64{0, 0.1} {
			objectives, want := budgets(0), 9.81*(heights[side*side-1]-heights[0])
			objectives[0].Resolution = resolution
			everyWay(t, digraph(arcs...), side*side-1, objectives, []float64{want + 1e-6}, func(way string, worst float64, err error) {
				if err != nil || math.Abs(worst-want) > resolution+1e-8 {
					t.Errorf("seed %d, resolution %v, %s: %v and error %v, want %v", seed, resolution, way, worst, err, want)
				}
			})
		}
	}
}

// A query with negative cycles is answered rightly or refused. In an undirected
// graph it is refused only for a link next to one of its routes.
func TestNegativeCyclesAgreeWithEnumeration(t *testing.T) {
	var answered, refused int
	testkit.Check(t, func(t *rapid.T) {
		s := drawSample(t)
		if len(s.ends) == 0 {
			return
		}
		link, to := rapid.IntRange(0, len(s.ends)-1).Draw(t, "link"), rapid.IntRange(0, len(s.nodes)-1).Draw(t, "to")
		s.model.Goals[0].Nominal[link], s.model.Goals[0].Coarse = -500, false
		objectives := testkit.Objectives(s.model, numbered.number)
		r, err := shortestpath.Solve(t.Context(), s.graph, s.nodes[0], s.nodes[to], objectives, s.settings(rapid.SampledFrom(algorithms).Draw(t, "algorithm"), 1))
		if !errors.Is(err, shortestpath.ErrNegativeCycle) {
			answered++
			if err := s.verify(0, to, r.Paths, err); err != nil {
				t.Fatal(err)
			}
			return
		}
		refused++
		near := func(v int) bool { return slices.Contains(s.ends[link][:], v) }
		paths := s.paths(0, to)
		if !errors.Is(err, moco.ErrInvalid) || r != nil || len(paths) == 0 || s.undirected && !near(0) && !slices.ContainsFunc(slices.Concat(paths...), func(l int) bool {
			return near(s.ends[l][0]) || near(s.ends[l][1])
		}) {
			t.Fatalf("result %v and error %v", r, err)
		}
	})
	if answered == 0 || refused == 0 {
		t.Errorf("%d answered and %d refused", answered, refused)
	}
}
