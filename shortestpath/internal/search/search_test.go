package search

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/internal/run"
	"github.com/robustmoco/robustmoco/internal/testing/testkit"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/pareto"
	"github.com/robustmoco/robustmoco/robust"
	"github.com/robustmoco/robustmoco/shortestpath/internal/network"
)

// A small search is over before it has planes or a second worker. So these tests
// take its steps themselves, in a random order.

func TestMain(m *testing.M) { testkit.Main(m, 2000) }

// A query is a random one from the first node to the last, with all its paths.
type query struct {
	*testkit.Model
	rng      *rand.Rand
	from, to []int32
	target   int32
	workers  int
	paths    [][]int

	contracted bool
}

// drawQuery draws links that mostly lead one or two nodes on, and two to four objectives.
func drawQuery(t *rapid.T) *query {
	q := &query{rng: rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "graph and turns"), 0))}
	q.target = 2 + q.rng.Int32N(6)
	cyclic := q.rng.IntN(2) == 0
	link := func(v, w int32) { q.from, q.to = append(q.from, v), append(q.to, min(w, q.target)) }
	for v := range q.target {
		link(v, v+1)
		for range 1 + q.rng.IntN(2) {
			link(v, v+1+q.rng.Int32N(4)/3)
		}
		if cyclic && v > 0 && q.rng.IntN(2) == 0 {
			link(v, v-1)
		}
	}
	q.enumerate(0, nil)
	q.Model = testkit.DrawModel(t, len(q.from), !cyclic)
	if len(q.Goals) == 1 {
		q.Goals = append(q.Goals, testkit.DrawModel(t, len(q.from), !cyclic).Goals[0])
	}
	q.DrawRoles(t, !cyclic)
	if q.DrawWishes(t, q.paths); q.rng.IntN(4) == 0 {
		q.Epsilon = 1.0 / 16
	}
	return q
}

func (q *query) enumerate(v int32, path []int) {
	if v == q.target {
		q.paths = append(q.paths, slices.Clone(path))
	}
	for l, w := range q.to {
		if q.from[l] == v && !slices.ContainsFunc(path, func(l int) bool { return q.from[l] == w }) {
			q.enumerate(w, append(path, l))
		}
	}
}

func self(e int) int { return e }

// solve runs search on the query's region. If early, the solutions are those released on the way.
func (q *query) solve(ctx context.Context, t rapid.TB, early bool, search func(*run.Run, *workspace) error) (got []robust.Solution[int], stats *run.Stats, err error) {
	links := make([]int, len(q.from))
	for l := range links {
		links[l] = l
	}
	objectives, err := model.New(links, testkit.Objectives(q.Model, self))
	n, objectives, prepareErr := NewNetwork(context.Background(), network.New(int(q.target)+1, q.from, q.to, false, nil), objectives)
	if err != nil || prepareErr != nil {
		t.Fatal(err, prepareErr)
	}
	if q.contracted {
		if n, err = n.Contract(context.Background(), objectives, func(int, int64) error { return nil }); err != nil {
			t.Fatal(err)
		}
	}
	sink := run.Sink{Early: early, Build: func(set []int, worst []int64) (func() bool, int64) {
		s := model.Describe(objectives, links, set, worst)
		return func() bool { got = append(got, s); return true }, 0
	}}
	stats, err = run.Do(ctx, objectives, robust.Settings{Limits: q.Limits, Epsilon: q.Epsilon, Workers: max(q.workers, 1)}, sink, func(r *run.Run) error {
		return n.within(r, 0, q.target, n.core, func(w *workspace) error { return search(r, w) })
	})
	return got, stats, err
}

// inTurns is lsa.solve with its decisions made at random. It calls between after each turn.
func (q *query) inTurns(r *run.Run, w *workspace, between func(*lsa[int64]) error) error {
	a, rng := &w.wide, q.rng
	if err := a.prepare(r, w); err != nil {
		return err
	}
	for i := range a.Resources { // as for a huge Γ
		a.Resources[i].Levels = min(a.Resources[i].Levels, 1+rng.IntN(6))
	}
	ends := 1
	if len(a.Objectives) == 2 && r.Tolerance == 0 && !r.Early() {
		ends += rng.IntN(2)
	}
	merging := r.Tolerance > 0 && (r.Early() || rng.IntN(2) == 0)
	a.begin(r, w, ends, merging)
	var err error
	for turn := 0; err == nil && !a.met(0) && !a.met(ends-1); turn++ {
		switch {
		case a.takesPlanes() && rng.IntN(2+turn) == 0:
			err = a.addPlanes(r, 1+rng.IntN(4))
		case r.Tolerance > 0 && !merging && rng.IntN(12) == 0:
			merging, err = true, a.restart(r, w)
		default:
			err = a.step(rng.IntN(ends))
		}
		if err == nil {
			err = between(a)
		}
	}
	return a.end(err)
}

func carryOn(*lsa[int64]) error { return nil }

func TestTurnsAgreeWithEnumeration(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		q := drawQuery(t)
		q.contracted = q.rng.IntN(3) == 0
		for _, early := range []bool{false, true} {
			got, _, err := q.solve(t.Context(), t, early, func(r *run.Run, w *workspace) error { return q.inTurns(r, w, carryOn) })
			if err := testkit.Verify(q.Model, q.paths, self, got, err); err != nil {
				t.Fatalf("as a stream %v: %v", early, err)
			}
		}
	})
}

// Here a search is large enough to take planes, and a second worker, of its own accord.
func TestLargeSearchesAgreeWithEnumeration(t *testing.T) {
	for i, c := range []struct {
		quarters []int64
		epsilon  float64
	}{{[]int64{0, 0}, 0}, {[]int64{8, 6}, 0}, {[]int64{0, 0}, 1.0 / 1024}, {[]int64{4, 8, 4}, 1.0 / 256}} {
		q, rng := &query{Model: &testkit.Model{Epsilon: c.epsilon}, target: 10}, rand.New(rand.NewPCG(1, uint64(i)))
		for _, quarters := range c.quarters {
			q.Goals = append(q.Goals, testkit.Goal{Step: 400, Quarters: quarters})
		}
		for l := range 2 * q.target { // each step costs much in the first objective or in the others
			q.from, q.to = append(q.from, l/2), append(q.to, l/2+1)
			for j := range q.Goals {
				g := &q.Goals[j]
				g.Nominal, g.Deviation = append(g.Nominal, int64((int(l)+min(j, 1))%2*(200+90*int(l/2))+rng.IntN(30))), append(g.Deviation, rng.Int64N(90))
			}
		}
		q.enumerate(0, nil)
		for q.workers = 1; q.workers <= 2; q.workers++ {
			planes := 0 // which two ends may do without, depending on their speeds
			got, _, err := q.solve(t.Context(), t, false, func(r *run.Run, w *workspace) error {
				defer func() { planes = w.narrow.planes.Len() }()
				return w.lsa(r)
			})
			if err := testkit.Verify(q.Model, q.paths, self, got, err); err != nil || planes == 0 && q.workers == 1 {
				t.Errorf("%v with %d workers and %d planes: %v", c, q.workers, planes, err)
			}
		}
	}
}

// A slightly wrong bound changes few fronts. So this test tries every beginning of every path.
func TestBoundSetsKeepEveryWantedPath(t *testing.T) {
	var dropped [2]int // by planes alone, without and with uncertainty
	testkit.Check(t, func(t *rapid.T) {
		q := drawQuery(t)
		_, _, err := q.solve(t.Context(), t, false, func(r *run.Run, w *workspace) error {
			a := &w.wide
			if err := a.prepare(r, w); err != nil {
				return err
			}
			a.begin(r, w, 1, false)
			if !a.takesPlanes() {
				return nil
			}
			err, bounds := a.addPlanes(r, 6), &a.ends[0].bounds
			for _, path := range q.paths {
				if err != nil || !bounds.Active() {
					break
				}
				worst := model.Worst(r.Objectives, path)
				eachBeginning(a, &w.region, path, func(sums [][]int64, v int32, f []int64) {
					if bounds.Test(sums, v, f) >= 0 || bounds.Covers(f) {
						return
					}
					if dropped[min(1, len(sums[0])-1)]++; !bounds.Covers(worst) {
						t.Fatalf("path %v with the worst case %v is dropped at node %d", path, worst, w.region.Node[v])
					}
				})
			}
			return a.end(err)
		})
		if errors.Is(err, moco.ErrInvalid) {
			t.Fatal(err)
		}
	})
	if min(dropped[0], dropped[1]) < 1000 {
		t.Errorf("planes dropped only %v labels", dropped)
	}
}

// eachBeginning visits the labels along a path, if it stays within the region.
func eachBeginning(a *lsa[int64], g *network.Region, path []int, visit func(sums [][]int64, v int32, f []int64)) {
	if !within(g, path) {
		return
	}
	sums, f := make([][]int64, len(a.Resources)), make([]int64, len(a.Objectives))
	for i := range sums {
		sums[i] = make([]int64, a.Resources[i].Ranks+1)
	}
	for _, l := range path {
		arc := int32(slices.Index(g.Link, int32(l)))
		for i := range sums {
			a.Resources[i].Extend(sums[i], slices.Clone(sums[i]), arc)
		}
		for i := range f {
			f[i] = a.Value(&a.Objectives[i], sums, g.Head[arc])
		}
		visit(sums, g.Head[arc], f)
	}
}

func TestStoppedSearchKeepsItsGap(t *testing.T) {
	proven := 0
	testkit.Check(t, func(t *rapid.T) {
		q := drawQuery(t)
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		turns := q.rng.IntN(8)
		got, stats, err := q.solve(ctx, t, false, func(r *run.Run, w *workspace) error {
			return q.inTurns(r, w, func(*lsa[int64]) error {
				if turns--; turns < 0 {
					cancel()
				}
				return r.Poll()
			})
		})
		if !errors.Is(err, context.Canceled) {
			return
		}
		if err := testkit.VerifyGap(q.Model, q.paths, self, got, stats.Gap); err != nil {
			t.Fatal(err)
		}
		if !math.IsInf(stats.Gap, 1) {
			proven++
		}
	})
	if proven < 50 {
		t.Errorf("only %d searches were stopped with a gap", proven)
	}
}

// An algorithm may take the region for the whole problem, and drop the first paths.
func TestRegionHasTheWholeFront(t *testing.T) {
	left := 0
	testkit.Check(t, func(t *rapid.T) {
		q := drawQuery(t)
		_, _, _ = q.solve(t.Context(), t, false, func(r *run.Run, w *workspace) error {
			var inside, outside [][]int64
			for _, path := range q.paths {
				if worst := model.Worst(r.Objectives, path); within(&w.region, path) {
					inside = append(inside, worst)
				} else if pareto.Covers(worst, r.Ceilings) {
					outside = append(outside, worst)
				}
			}
			left += len(outside)
			for _, worst := range outside {
				if !slices.ContainsFunc(inside, func(other []int64) bool {
					return pareto.Covers(other[:r.Goals], worst[:r.Goals]) && pareto.Covers(other, r.Ceilings)
				}) {
					t.Fatalf("the region %v lacks a path with the worst case %v", w.region.Node, worst)
				}
			}
			return nil
		})
	})
	if left < 10 {
		t.Errorf("regions left out only %d paths", left)
	}
}

func within(g *network.Region, path []int) bool {
	return !slices.ContainsFunc(path, func(l int) bool { return !slices.Contains(g.Link, int32(l)) })
}
