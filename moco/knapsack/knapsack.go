// Package knapsack is the multi-objective 0/1 knapsack problem: choose any items
// whose weights add up to at most a capacity. With [NewGrouped] or [NewOneOfEach],
// items come in groups of alternatives, such as the quantities of a product.
//
// Oracles minimise, so give profits as objectives with Maximize set, or to
// [moco.Solve] as negative costs.
//
// # Method
//
// The oracle works in two phases. Weighted sums of the objectives bound the front
// and rule out what the query covers. Dynamic programming on an expanding core of
// items then searches what is left, with dominance on weight and costs and with
// Lagrangian and Dantzig bounds. Where those fail, as when profits closely follow
// the weights, two lists of partial solutions meet in the middle. With more than
// four objectives there is a single dynamic program, bounded by ideal points.
// For groups, the program decides a whole group at each step.
//
// # Limits
//
// The work grows with the size of the front, which can be exponential. Filling a
// budget, where each profit is the item's weight, takes up to 2^(n/2) steps for n
// items: about a second for 40.
package knapsack

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/internal/sets"
	"github.com/robustmoco/robustmoco/moco"
)

// New returns the problem of choosing items that weigh at most capacity together.
// The empty set is feasible. A set lists its items in the order of the slice,
// which New copies. The problem is a [moco.ConcurrentOracle], a
// [moco.ScalarOracle] and a [moco.ListOracle].
//
// Weight is called once for each item. Weights must be finite, and neither they
// nor the capacity may be negative. They are read as decimals and compared
// exactly: 0.1 and 0.2 fit a capacity of 0.3. A number of more than 15 digits is
// taken to be computed, and its last bits count in a set's favour: 10.0/60 and
// 50.0/60 fit a capacity of 1. If the total weight has more than about 17 digits
// and a set turns out too heavy only in the digits beyond those, the search ends
// with an error matching [moco.ErrPrecision].
func New[E any](items []E, weight func(E) float64, capacity float64) (moco.Problem[E], error) {
	b, err := readBudget(items, weight, capacity)
	if err != nil {
		return nil, err
	}
	return &problem[E]{slices.Clone(items), b, &b.scaled, nil}, nil
}

func readBudget[E any](items []E, weight func(E) float64, capacity float64) (*budget, error) {
	if weight == nil {
		return nil, fmt.Errorf("%w: the weight function is nil", moco.ErrInvalid)
	}
	if !(capacity >= 0) {
		return nil, fmt.Errorf("%w: capacity %v is negative or NaN", moco.ErrInvalid, capacity)
	}
	weights := make([]float64, len(items))
	for e, item := range items {
		w := weight(item)
		if !(w >= 0) || math.IsInf(w, 0) {
			return nil, &moco.InputError{Objective: -1, Element: e, Err: fmt.Errorf("weight %v is negative or not finite", w)}
		}
		weights[e] = w
	}
	return newBudget(weights, capacity), nil
}

type problem[E any] struct {
	items  []E
	budget *budget
	family interface { // the sets that fit in its scaled numbers
		moco.ScalarOracle
		moco.ListOracle
	}
	groups [][]int
}

func (p *problem[E]) Elements() []E    { return p.items }
func (p *problem[E]) Concurrent() bool { return true }
func (p *problem[E]) Kind() sets.Kind  { return sets.Signed }

func (p *problem[E]) Cliques() [][]int { return p.groups }

func (p *problem[E]) Solve(ctx context.Context, q moco.Query, yield func(set []int) bool) error {
	var tooHeavy error
	err := p.family.Solve(ctx, q, p.fitting(yield, &tooHeavy))
	return cmp.Or(tooHeavy, err)
}

func (p *problem[E]) SolveScalar(ctx context.Context, q moco.ScalarQuery) ([]int, int64, error) {
	set, bound, err := p.family.SolveScalar(ctx, q)
	if tooHeavy := p.budget.check(set); tooHeavy != nil {
		return nil, 0, cmp.Or(err, tooHeavy)
	}
	return set, bound, err
}

func (p *problem[E]) List(ctx context.Context, q moco.ListQuery, yield func(set []int) bool) (int64, error) {
	var tooHeavy error
	steps, err := p.family.List(ctx, q, p.fitting(yield, &tooHeavy))
	return steps, cmp.Or(tooHeavy, err)
}

// fitting returns yield for sets of the scaled family. It stops at one that is too heavy.
func (p *problem[E]) fitting(yield func([]int) bool, tooHeavy *error) func([]int) bool {
	return func(set []int) bool {
		*tooHeavy = p.budget.check(set)
		return *tooHeavy == nil && yield(set)
	}
}
