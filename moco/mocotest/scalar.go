package mocotest

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/internal/sets"
	"github.com/robustmoco/robustmoco/internal/solve/oracle"
	"github.com/robustmoco/robustmoco/moco"
)

// testSingleRows tests the optional interfaces for one row of costs.
func (g *generator) testSingleRows(oracle *oracle.Capabilities, queries int) error {
	ended, cancel := context.WithCancel(context.Background())
	cancel()
	for round := range queries + 1 {
		ctx, row := context.Background(), g.row(!g.NonNegative, isHuge(round))
		if round == queries {
			ctx = ended
		}
		var errs [2]error
		if s := oracle.Scalar; s != nil {
			errs[0] = g.testScalar(ctx, s, moco.ScalarQuery{Costs: row, Slack: int64(round % 3 * g.random.IntN(20))})
		}
		if l := oracle.Lister; l != nil {
			errs[1] = g.testList(ctx, l, row, round)
		}
		for _, err := range errs {
			switch {
			case ctx.Err() != nil && errors.Is(err, ctx.Err()), isHuge(round) && errors.Is(err, moco.ErrPrecision):
			case err != nil:
				return fmt.Errorf("%w\n\trow: %v", err, row)
			}
		}
	}
	return nil
}

// least returns the least sum of a feasible set over row.
func (f *family) least(row []int64) int64 {
	least := int64(math.MaxInt64)
	for set := range f.all() {
		least = min(least, sets.Sum(row, set))
	}
	return least
}

func (f *family) check(set []int) error {
	if _, err := sets.NewChecker(f.elements).CheckYielded(set); err != nil {
		return fmt.Errorf("set %v: %w", set, err)
	} else if !f.contains(set) {
		return fmt.Errorf("the set %v is infeasible", set)
	}
	return nil
}

func (g *generator) testScalar(ctx context.Context, oracle moco.ScalarOracle, q moco.ScalarQuery) error {
	least := g.family.least(q.Costs)
	set, bound, err := oracle.SolveScalar(ctx, q)
	switch {
	case errors.Is(err, moco.ErrInfeasible) && len(g.family.sets) == 0:
		return nil
	case err != nil:
		return fmt.Errorf("SolveScalar failed: %w", err)
	case ctx.Err() != nil:
		return errors.New("SolveScalar ignored a context that had ended")
	case bound > least:
		return fmt.Errorf("SolveScalar gave the bound %d with slack %d, but a set costs %d", bound, q.Slack, least)
	}
	if err := g.family.check(set); err != nil {
		return fmt.Errorf("SolveScalar: %w", err)
	}
	return nil
}

func (g *generator) testList(ctx context.Context, oracle moco.ListOracle, row []int64, round int) error {
	q := moco.ListQuery{Row: row, Steps: []int64{1 << 40, 1 << 40, 1 << 40, 50}[round%4]}
	for range g.objectives(round) {
		q.Costs = append(q.Costs, g.row(!g.NonNegative, false))
	}
	var known [][]int64
	if n := len(g.family.sets); n > 0 {
		some := func() []int { return unpack(nil, g.family.sets[g.random.IntN(n)]) }
		q.Limit, known = min(sets.Sum(row, some()), sets.Sum(row, some())), append(known, sets.Sums(q.Costs, some()))
	}
	if round%2 == 1 {
		q.Covered = func(bound []int64) bool { return covers(known, bound) }
	}
	var fault error
	yielded := make(map[string]bool)
	steps, err := oracle.List(ctx, q, func(set []int) bool {
		fault, yielded[fmt.Sprint(slices.Sorted(slices.Values(set)))] = g.family.check(set), true
		return fault == nil
	})
	switch {
	case fault != nil || err != nil:
		return fmt.Errorf("the List method failed: %w", errors.Join(fault, err))
	case ctx.Err() != nil && len(g.family.sets) > 0:
		return errors.New("the List method ignored a context that had ended")
	case steps > q.Steps:
		return nil
	}
	for set := range g.family.all() {
		if sets.Sum(row, set) <= q.Limit && (q.Covered == nil || !q.Covered(sets.Sums(q.Costs, set))) && !yielded[fmt.Sprint(set)] {
			return fmt.Errorf("the List method lost the set %v, which keeps the limit %d", set, q.Limit)
		}
	}
	return nil
}
