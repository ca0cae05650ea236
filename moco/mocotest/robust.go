package mocotest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/robustmoco/robustmoco/internal/sets"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/pareto"
)

// testRobust checks SolveRobust: its answers, several at once if that is
// allowed, and then how it stops.
func (g *generator) testRobust(oracle moco.RobustOracle, concurrent bool, queries int) error {
	atOnce := 1
	if concurrent {
		atOnce = 2
	}
	for round := 0; round < queries; round += atOnce {
		var running sync.WaitGroup
		errs := make([]error, atOnce)
		for i := range errs {
			q, excuse := g.robustQuery(round+i), error(nil)
			if isHuge(round + i) {
				excuse = moco.ErrPrecision
			}
			running.Add(1)
			go func() {
				defer running.Done()
				errs[i] = g.family.judge(context.Background(), oracle, q, excuse)
			}()
		}
		running.Wait()
		if err := cmp.Or(errs...); err != nil {
			return err
		}
	}
	q := g.robustQuery(0)
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if _, _, err := oracle.SolveRobust(ctx, q); !errors.Is(err, context.Canceled) {
		return fmt.Errorf("the context had ended before the call, but SolveRobust returned %v", err)
	}
	q.MemoryLimit = 1
	return g.family.judge(context.Background(), oracle, q, moco.ErrMemoryLimit)
}

// robustQuery returns a query whose limits some set meets or just misses.
func (g *generator) robustQuery(round int) moco.RobustQuery {
	q := moco.RobustQuery{Gap: []float64{0, 0, 0.1}[g.random.IntN(3)]}
	var near []int
	for j := range min(len(g.family.sets), 3) {
		set := unpack(nil, g.family.sets[g.random.IntN(len(g.family.sets))])
		if j == 0 {
			near = set
		}
		if g.random.IntN(2) == 0 {
			q.Known = append(q.Known, set)
		}
	}
	for range g.objectives(round) {
		c := moco.UncertainCosts{
			Nominal:   g.row(!g.NonNegative, isHuge(round)),
			Deviation: g.row(false, isHuge(round)),
			Gamma:     []float64{0, 0.5, 1, 1, 2, 2.25, 3, maxElements + 1}[g.random.IntN(8)],
		}
		for e := range c.Nominal {
			if isHuge(round) { // a worst case adds both up
				c.Nominal[e], c.Deviation[e] = c.Nominal[e]/2, c.Deviation[e]/2
			}
		}
		if g.random.IntN(4) == 0 {
			c.Cap = 1 + g.random.Int64N(1+sets.Sum(c.Deviation, near))
		}
		limit := int64(far)
		if g.random.IntN(2) == 0 {
			limit = c.Worst(near) + []int64{-1, 0, 0, 5}[g.random.IntN(4)]
		}
		q.Costs, q.Limits = append(q.Costs, c), append(q.Limits, limit)
		q.Weights = append(q.Weights, float64(round%2*g.random.IntN(5))/8)
	}
	q.Weights[g.random.IntN(len(q.Weights))] = 1
	return q
}

// judge makes one call and returns its breach of the contract. The oracle may
// return the error excuse.
func (f *family) judge(ctx context.Context, oracle moco.RobustOracle, q moco.RobustQuery, excuse error) (breach error) {
	asked := fmt.Sprintf("%+v", q)
	defer func() {
		if breach != nil {
			breach = fmt.Errorf("SolveRobust %w\n\t%s", breach, asked)
		}
	}()
	set, bound, err := oracle.SolveRobust(ctx, q)
	switch {
	case fmt.Sprintf("%+v", q) != asked:
		return fmt.Errorf("changed the query to %+v", q)
	case errors.Is(err, moco.ErrInfeasible):
		bound = math.Inf(1)
	case excuse != nil && errors.Is(err, excuse):
		return nil
	case err != nil:
		return fmt.Errorf("failed: %w", err)
	default:
		if _, err := sets.NewChecker(f.elements).Check(set); err != nil {
			return fmt.Errorf("returned a malformed set, %v: %v", set, err)
		}
		if worst := worstCases(q, set); !f.contains(set) || !pareto.Covers(worst, q.Limits) {
			return fmt.Errorf("returned the set %v at %v, which is infeasible or breaks the limits", set, worst)
		}
	}
	for other := range f.all() {
		worst := worstCases(q, other)
		var sum, size float64
		for i, w := range q.Weights {
			sum, size = sum+w*float64(worst[i]), size+w*math.Abs(float64(worst[i]))
		}
		if pareto.Covers(worst, q.Limits) && !(bound <= sum+size*0x1p-50) {
			return fmt.Errorf("lost the set %v at %v: it returned the bound %v and the error %v", other, worst, bound, err)
		}
	}
	return nil
}

func worstCases(q moco.RobustQuery, set []int) (worst []int64) {
	for _, c := range q.Costs {
		worst = append(worst, c.Worst(set))
	}
	return worst
}
