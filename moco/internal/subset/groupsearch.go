package subset

import (
	"cmp"
	"context"
	"slices"

	"github.com/robustmoco/robustmoco/internal/sets"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/moco/internal/answer"
	"github.com/robustmoco/robustmoco/moco/internal/twophase"
	"github.com/robustmoco/robustmoco/pareto"
)

// Solve has the contract of moco.Oracle.
func (g *Grouped) Solve(ctx context.Context, q moco.Query, yield func([]int) bool) error {
	if err := q.Check(len(g.Weights)); err != nil {
		return err
	}
	return answer.Give(ctx, q, yield, func(a *answer.Answer) {
		minimize := func(row []int64) ([]int, bool) {
			set, _, ok := g.minimize(a, row, 0)
			return set, ok
		}
		twophase.Solve(a, q, false, minimize, func(strip *twophase.Strip) {
			r, _ := g.relax(strip.Row) // some set fits, or there would be no strip
			r.search(a, q.Costs, strip.Limit, a.Covers, func(costs []int64, set func() []int) {
				if !a.Has(costs) {
					a.Add(costs, set())
				}
			})
		})
	})
}

// SolveScalar has the contract of moco.ScalarOracle.
func (g *Grouped) SolveScalar(ctx context.Context, q moco.ScalarQuery) ([]int, int64, error) {
	if err := q.Check(len(g.Weights)); err != nil {
		return nil, 0, err
	}
	return answer.Scalar(ctx, q, func(a *answer.Answer) ([]int, int64, bool) { return g.minimize(a, q.Costs, min(q.Slack, 1<<54)) })
}

// minimize returns a set and by how much its sum may exceed the least, which is at most slack.
func (g *Grouped) minimize(a *answer.Answer, row []int64, slack int64) (best []int, excess int64, ok bool) {
	r, ok := g.relax(row)
	if !ok {
		return nil, 0, false
	}
	best, least := r.set(nil, nil), r.sum
	r.search(a, [][]int64{row}, func() int64 { return least - 1 - slack }, nil, func(costs []int64, set func() []int) {
		best, least = set(), costs[0]
	})
	return best, min(slack, least-r.floor), !a.Stopped()
}

// A state is the greedy set after some swaps. It need not be feasible.
type state struct {
	penalty, load, sum int64
	costs              []int64
	last               *swap // nil for the greedy set
	before             *state
}

// search is dynamic programming over the groups of the core. It tells found of feasible
// sets whose sum is within the limit, which may fall meanwhile. It leaves out a set
// only for one that costs no more, or if covers, which may be nil, holds for its costs.
func (r *greedy) search(a *answer.Answer, rows [][]int64, limit func() int64, covers func([]int64) bool, found func(costs []int64, set func() []int)) {
	report := func(s *state) {
		if s.load <= r.Most && s.sum <= limit() {
			found(s.costs, func() []int {
				var swaps []swap
				for s := s; s.last != nil; s = s.before {
					swaps = append(swaps, *s.last)
				}
				return r.set(nil, swaps)
			})
		}
	}
	states := []*state{{load: r.load, sum: r.sum, costs: sets.Sums(rows, r.set(nil, nil))}}
	report(states[0])
	core := r.core(limit() - r.floor)
	adds := func(i int, s swap) int64 { return valueOf(rows[i], s.option) - valueOf(rows[i], r.options[s.group]) }
	lightest, best := leastFrom(core, func(s swap) int64 { return s.load }), make([][]int64, len(rows))
	for i := range rows {
		best[i] = leastFrom(core, func(s swap) int64 { return adds(i, s) })
	}
	var held int64
	defer func() { a.Grow(-held) }()
	bound, bytes := make([]int64, len(rows)), 96+answer.PointBytes(len(rows))
	for j, swaps := range core {
		next := slices.Clone(states)
		for _, old := range states {
			for i := 0; i < len(swaps) && r.floor+old.penalty+swaps[i].penalty <= limit(); i++ {
				// Later swaps must be able to bring the load back within the capacity.
				if w := &swaps[i]; old.load+w.load+lightest[j+1] <= r.Most {
					s := &state{old.penalty + w.penalty, old.load + w.load, old.sum + w.sum, slices.Clone(old.costs), w, old}
					for i := range rows {
						s.costs[i] += adds(i, *w)
					}
					report(s)
					next, held = append(next, s), held+bytes
					a.Grow(bytes)
				}
			}
			if a.Stopped() {
				return
			}
		}
		if j+1 == len(core) {
			return
		}
		// A state goes on if it can afford another swap, may still be wanted, and no
		// state that is as light costs as little.
		slices.SortStableFunc(next, func(s, t *state) int { return cmp.Or(cmp.Compare(s.load, t.load), cmp.Compare(s.sum, t.sum)) })
		var lighter pareto.Archive[int64, struct{}]
		made := len(next) - len(states)
		states = slices.DeleteFunc(next, func(s *state) bool {
			for i, c := range s.costs {
				bound[i] = c + best[i][j+1]
			}
			return a.Stopped() || r.floor+s.penalty+core[j+1][0].penalty > limit() || !answer.Keep(&lighter, s.costs) || covers != nil && covers(bound)
		})
		freed := int64(max(0, made-len(states))) * bytes
		held -= freed
		a.Grow(-freed)
	}
}

// List has the contract of moco.ListOracle. It visits, depth first, each way to swap
// whose penalties leave the Lagrangian bound within the limit.
func (g *Grouped) List(ctx context.Context, q moco.ListQuery, yield func([]int) bool) (int64, error) {
	if err := q.Check(len(g.Weights)); err != nil {
		return 0, err
	}
	return answer.List(ctx, q, yield, func(l *answer.Listing) {
		r, ok := g.relax(q.Row)
		if !ok {
			return
		}
		change := func(option int, sign int64) {
			if option != Nothing {
				l.Change(option, sign)
			}
		}
		for _, o := range r.options {
			change(o, 1)
		}
		core := r.core(q.Limit - r.floor)
		lightest := leastFrom(core, func(s swap) int64 { return s.load })
		var path []swap
		var set []int
		var visit func(from int, load, sum, slack int64)
		visit = func(from int, load, sum, slack int64) {
			if load <= g.Most && sum <= q.Limit && l.Wanted() {
				set = r.set(set[:0], path)
				l.Yield(set)
			}
			for j := from; j < len(core) && core[j][0].penalty <= slack && load+lightest[j] <= g.Most; j++ {
				for _, s := range core[j] {
					if s.penalty > slack || !l.Step(2) {
						break
					}
					change(r.options[s.group], -1)
					change(s.option, 1)
					path = append(path, s)
					visit(j+1, load+s.load, sum+s.sum, slack-s.penalty)
					path = path[:len(path)-1]
					change(s.option, -1)
					change(r.options[s.group], 1)
				}
			}
		}
		visit(0, r.load, r.sum, q.Limit-r.floor)
	})
}
