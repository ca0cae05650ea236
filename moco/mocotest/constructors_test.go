package mocotest_test

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/robustmoco/robustmoco/internal/sets"
	"github.com/robustmoco/robustmoco/internal/testing/oracletest"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/moco/knapsack"
	"github.com/robustmoco/robustmoco/moco/mocotest"
	"github.com/robustmoco/robustmoco/moco/selection"
	"github.com/robustmoco/robustmoco/pareto"
	"github.com/robustmoco/robustmoco/shortestpath"
)

type unwrapping[E any] struct{ moco.Problem[E] }

func (u unwrapping[E]) Unwrap() moco.Oracle { return u.Problem }

// passes checks a problem as it is and in both kinds of wrapper.
func passes[E any](t *testing.T, name string, p moco.Problem[E], err error, feasible func([]int) bool) {
	t.Helper()
	if err != nil {
		t.Fatal(name, err)
	}
	for _, p := range []moco.Problem[E]{p, struct{ moco.Problem[E] }{p}, unwrapping[E]{p}} {
		for _, s := range []*mocotest.Settings{nil, {Objectives: 2, Queries: 20}} {
			if err := mocotest.TestProblem(p, feasible, s); err != nil {
				t.Errorf("%s as %T: %v", name, p, err)
			}
		}
	}
}

func TestOwnConstructorsPass(t *testing.T) {
	for _, c := range [][2]int{{6, 2}, {0, 0}, {2, 3}, {1, 1}} {
		n, size := c[0], c[1]
		name, items, feasible := fmt.Sprint(size, " of ", n, ", "), make([]int, n), func(set []int) bool { return len(set) == size }
		family := oracletest.Subsets(n, feasible)
		best := func(costs [][]int64, objective int, limits []int64) (best []int, err error) {
			err = moco.ErrInfeasible
			for _, set := range family {
				if (limits == nil || pareto.Covers(sets.Sums(costs, set), limits)) && (err != nil || sets.Sum(costs[objective], set) < sets.Sum(costs[objective], best)) {
					best, err = set, nil
				}
			}
			return best, err
		}
		passes(t, name+"FromScalar", moco.FromScalar(items, func(_ context.Context, costs []int64) ([]int, error) {
			return best([][]int64{costs}, 0, nil)
		}), nil, feasible)
		passes(t, name+"FromMinimizer", moco.FromMinimizer(items, func(_ context.Context, q moco.MinimizeQuery) ([]int, error) {
			return best(q.Costs, q.Objective, q.Limits)
		}), nil, feasible)
		p, err := moco.FromSets(items, family)
		passes(t, name+"FromSets", p, err, feasible)
		p, err = selection.New(items, size, size)
		passes(t, name+"selection", p, err, feasible)
		p, err = knapsack.New(items, func(int) float64 { return 1 }, float64(size))
		passes(t, name+"knapsack", p, err, func(set []int) bool { return len(set) <= size })
	}
}

// Negative costs make a cycle negative, which a path problem rightly refuses.
func TestPathsWithCyclesPass(t *testing.T) {
	g := simple.NewUndirectedGraph()
	for _, ends := range [][2]simple.Node{{0, 1}, {0, 2}, {1, 2}, {1, 3}, {2, 3}} {
		g.SetEdge(simple.Edge{F: ends[0], T: ends[1]})
	}
	p, err := shortestpath.NewProblem[graph.Edge](g, simple.Node(0), simple.Node(3))
	passes(t, "paths", p, err, func(set []int) bool {
		return slices.ContainsFunc([][]int{{0, 3}, {1, 4}, {0, 2, 4}, {1, 2, 3}}, func(path []int) bool { return slices.Equal(path, set) })
	})
}

func TestUnprovenIsNoExcuseForOneRow(t *testing.T) {
	idle := moco.NewProblem(elements, func(context.Context, moco.Query, yielder) error { return moco.ErrUnproven })
	wantBreach(t, mocotest.TestProblem(idle, feasible, &mocotest.Settings{Objectives: 2}), "the oracle failed")
}
