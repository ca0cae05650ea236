package mocotest

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/robustmoco/robustmoco/internal/sets"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/pareto"
)

// far exceeds the cost of every set.
const far = 1 << 53

// A generator makes the trials for one problem.
type generator struct {
	Settings
	family *family
	random *rand.Rand
	pool   []keyedRow // rows that come up again, in any position
	trials []*trial
}

type keyedRow struct {
	costs []int64
	key   *moco.Key
}

// isHuge tells the rounds with sums near 2^53. The first rounds, which also
// test how the oracle stops, are not among them.
func isHuge(round int) bool { return round%11 == 5 }

func (g *generator) objectives(round int) int {
	counts := []int{2, 3, 2, 1, 4, 2, 3, 2, 3, 2, 1, 3, 10}
	return cmp.Or(g.Objectives, counts[round%len(counts)])
}

// row returns costs from a narrow range, for ties, or a wide one.
func (g *generator) row(negative, huge bool) []int64 {
	top := []int64{2, 10, 10, 100}[g.random.IntN(4)]
	var shift int64
	if negative {
		shift = []int64{0, top / 2, top}[g.random.IntN(3)]
	}
	row := make([]int64, g.family.elements)
	for e := range row {
		row[e] = g.random.Int64N(top+1) - shift
		if huge {
			// Differences in the last digit show arithmetic that rounds.
			row[e] = row[e]*((far-1)/int64(len(row))/top-1) + g.random.Int64N(2)
		}
	}
	return row
}

func (g *generator) newTrial(round int) *trial {
	t := &trial{family: g.family}
	if isHuge(round) {
		t.excuse = moco.ErrPrecision
	}
	g.trials = append(g.trials, t)
	return t
}

// sumTrial returns a call of Solve. Early rounds hold nothing but costs.
func (g *generator) sumTrial(oracle moco.Oracle, round int) *trial {
	var q moco.Query
	k := g.objectives(round)
	keyed := round >= 3 && round%2 == 1 && !isHuge(round)
	for range k {
		r := keyedRow{costs: g.row(!g.NonNegative, isHuge(round))}
		if keyed {
			r = g.recur(r)
			q.Keys = append(q.Keys, r.key)
		}
		q.Costs = append(q.Costs, slices.Clone(r.costs))
	}
	if round%10 == 4 { // as for a weighted sum
		q.Costs = slices.Repeat(q.Costs[:1], k)
	}
	t := g.newTrial(round)
	t.several = slices.ContainsFunc(q.Costs, func(row []int64) bool { return !slices.Equal(row, q.Costs[0]) })
	t.value = func(set []int) []int64 { return sets.Sums(q.Costs, set) }
	t.input = func() string { return fmt.Sprintf("costs: %v\nkeys: %t", q.Costs, keyed) }
	t.solve = func(ctx context.Context) error {
		q.MemoryLimit = t.memory
		return oracle.Solve(ctx, q, t.yield)
	}
	if round >= 3 && round%3 != 0 {
		t.known, t.growing = g.known(t, k), g.random.IntN(2) == 0
		q.Covered = t.covered(k)
		if g.random.IntN(4) > 0 {
			q.Known = t.listKnown
		}
	}
	return t
}

// recur mostly exchanges a new row for one with a key.
func (g *generator) recur(r keyedRow) keyedRow {
	const poolSize = 6
	i := g.random.IntN(poolSize + 1)
	switch {
	case i == poolSize:
		return r
	case i < len(g.pool):
		return g.pool[i]
	}
	r.key = new(moco.Key)
	g.pool = append(g.pool, r)
	return r
}

// known returns points on the front and just beside it, and perhaps a limit.
func (g *generator) known(t *trial, k int) (points [][]int64) {
	var front pareto.Archive[int64, struct{}]
	for set := range g.family.all() {
		_, _ = front.Add(t.value(set), struct{}{}) // k integers are always a valid point
	}
	for p := range front.All() {
		if g.random.IntN(max(2, front.Len()/8)) > 0 {
			continue
		}
		p = slices.Clone(p)
		switch i := g.random.IntN(k); g.random.IntN(8) {
		case 0, 1:
		case 2:
			p[i]--
		case 3:
			limit := slices.Repeat([]int64{-far}, k)
			limit[i] = p[i] + 1
			p = limit
		case 4:
			p[i] = far
		default:
			p[i]++
		}
		points = append(points, p)
	}
	g.random.Shuffle(len(points), func(a, b int) { points[a], points[b] = points[b], points[a] })
	return points
}

// bottleneckTrial returns a call of SolveBottleneck.
func (g *generator) bottleneckTrial(oracle moco.BottleneckOracle, round int) *trial {
	var q moco.BottleneckQuery
	for range cmp.Or(g.Objectives, 1+(round+1)%3) {
		q.Costs = append(q.Costs, g.row(!g.NonNegative, isHuge(round)))
		q.Bottlenecks = append(q.Bottlenecks, g.row(false, isHuge(round)))
		q.Ranks = append(q.Ranks, []int{0, 1, 1, 2, 3, g.family.elements + 1}[g.random.IntN(6)])
	}
	t := g.newTrial(round)
	t.value = func(set []int) (v []int64) {
		for i, rank := range q.Ranks {
			values := make([]int64, rank, rank+len(set)) // zeros for ranks beyond the set
			for _, e := range set {
				values = append(values, q.Bottlenecks[i][e])
			}
			slices.Sort(values)
			slices.Reverse(values)
			v = append(append(v, sets.Sum(q.Costs[i], set)), values[:rank]...)
		}
		return v
	}
	t.input = func() string {
		return fmt.Sprintf("costs: %v\nbottlenecks: %v\nranks: %v", q.Costs, q.Bottlenecks, q.Ranks)
	}
	t.solve = func(ctx context.Context) error {
		q.MemoryLimit = t.memory
		return oracle.SolveBottleneck(ctx, q, t.yield)
	}
	return t
}
