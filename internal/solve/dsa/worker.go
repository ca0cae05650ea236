package dsa

import (
	"cmp"

	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/internal/run"
	"github.com/robustmoco/robustmoco/internal/sets"
	"github.com/robustmoco/robustmoco/moco"
)

// A worker makes one goroutine's oracle calls and adds their sets to the front.
type worker struct {
	run      *run.Run
	view     *run.View
	checker  sets.Checker
	profiles []model.Profile // of the latest set, by objective
	worst    []int64         // likewise
	bound    []int64         // a buffer of the same length
}

func newWorker(r *run.Run) *worker {
	k := len(r.Objectives)
	return &worker{
		run:      r,
		view:     r.NewView(),
		checker:  sets.NewChecker(len(r.Objectives[0].Nominal)),
		profiles: make([]model.Profile, k),
		worst:    make([]int64, k),
		bound:    make([]int64, k),
	}
}

// An ask is one oracle call, given its memory limit.
type ask func(memory int64, yield func([]int) bool) error

// call runs solve and, after accepting each set that it yields, calls seen.
// A nil error means that the oracle's answer is complete.
func (c *worker) call(solve ask, atOnce int64, seen func() error) error {
	return c.run.Lend(atOnce, func(memory int64) error {
		c.run.Subproblems.Add(1)
		var stopped error
		err := solve(memory, func(set []int) bool {
			if stopped == nil {
				stopped = c.accept(set)
			}
			if stopped == nil {
				stopped = seen()
			}
			return stopped == nil
		})
		// The oracle knows an objective only by its row.
		if input, ok := err.(*moco.InputError); ok && input.Name == "" && uint(input.Objective) < uint(len(c.run.Objectives)) {
			named, o := *input, &c.run.Objectives[input.Objective]
			named.Objective, named.Name, err = o.Index, o.Name, &named
		}
		return cmp.Or(stopped, err)
	})
}

func (c *worker) accept(set []int) error {
	if err := run.CheckSet(c.checker, set); err != nil {
		return err
	}
	for i := range c.run.Objectives {
		o := &c.run.Objectives[i]
		c.profiles[i] = o.Profile(set, c.profiles[i].Deviations)
		c.worst[i] = o.Worst(c.profiles[i])
	}
	if !c.view.Covers(c.worst) {
		if err := c.run.Add(set, c.worst); err != nil {
			return err
		}
	}
	return c.run.Poll()
}

// query returns the deterministic problem of a box.
func (g *grid) query(rows *rowCache, spans []span) moco.Query {
	k := len(g.objectives)
	q := moco.Query{Costs: make([][]int64, k), Keys: make([]*moco.Key, k)}
	for i := range g.objectives {
		r := rows.get(i, &g.objectives[i], g.window(i, spans))
		q.Costs[i], q.Keys[i] = r.costs, &r.key
	}
	return q
}

// asking returns the call that puts q to an oracle.
func (c *worker) asking(oracle moco.Oracle, q moco.Query) ask {
	return func(memory int64, yield func([]int) bool) error {
		q.MemoryLimit = memory
		return oracle.Solve(c.run.Context(), q, yield)
	}
}

// offer lets the oracle of a box prune against the front, translating between
// its costs and values.
func (c *worker) offer(q *moco.Query, g *grid, spans []span) {
	const far = 1 << 53
	k := len(g.objectives)
	buf := make([]int64, 4*k)
	units, offsets, values, costs := buf[:k], buf[k:2*k], buf[2*k:3*k], buf[3*k:]
	for i := range g.objectives {
		units[i], offsets[i] = g.objectives[i].Unit, g.objectives[i].Offset(g.window(i, spans).Lo)
	}
	q.Covered = func(bound []int64) bool {
		if len(bound) != k {
			return false
		}
		for i, b := range bound {
			// No set costs more than the total or less than its negative, so
			// clamping, which prevents overflow, rules out none that is wanted.
			total := g.objectives[i].Total
			values[i] = min(max(b, -total), total+1)*units[i] + offsets[i]
		}
		return c.view.Covers(values)
	}
	q.Known = func(yield func([]int64) bool) {
		// The loop body may yield sets, which changes the view.
		var corners []int64
		for corner := range c.view.Corners() {
			corners = append(corners, corner...)
		}
		for ; len(corners) > 0; corners = corners[k:] {
			for i := range costs {
				costs[i] = min(max(ceilDiv(corners[i]-offsets[i], units[i]), -far), far)
			}
			if !yield(costs) {
				return
			}
		}
	}
}

func ceilDiv(a, b int64) int64 {
	if a > 0 {
		a += b - 1
	}
	return a / b
}
