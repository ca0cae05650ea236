// Package assignment is the multi-objective assignment problem: give every row a
// column of its own, choosing from a list of allowed pairs.
//
// # Method
//
// The oracle works in two phases. Weighted sums of the objectives, solved by
// shortest augmenting paths, bound the front and rule out what the query covers.
// Branch and bound then searches what is left: it bounds a node by the convex
// hull of its assignments, and drops each pair whose cheapest alternating cycle
// costs too much. With more than four objectives nodes are bounded by their ideal
// points.
//
// # Limits
//
// The work grows with the size of the front, which can be exponential.
package assignment

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/robustmoco/robustmoco/internal/sets"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/moco/internal/answer"
	"github.com/robustmoco/robustmoco/moco/internal/twophase"
)

// New returns the problem of choosing one of the pairs for every row, no two with
// the same column. A set lists its pairs by rising row. New copies the slice, and
// the problem is a [moco.ConcurrentOracle], a [moco.ScalarOracle] and a
// [moco.ListOracle].
//
// Ends is called once for each pair. Its numbers must not be negative and need
// not be consecutive: the rows and columns are those that occur in some pair.
// Pairs may be missing or repeated, and columns may be left over. If the rows
// cannot all be served, solving the problem reports [moco.ErrInfeasible].
func New[E any](pairs []E, ends func(E) (row, column int)) (moco.Problem[E], error) {
	if ends == nil {
		return nil, fmt.Errorf("%w: the ends function is nil", moco.ErrInvalid)
	}
	p := &problem[E]{pairs: slices.Clone(pairs)}
	for e, pair := range pairs {
		row, column := ends(pair)
		if row < 0 || column < 0 {
			return nil, &moco.InputError{Objective: -1, Element: e, Err: fmt.Errorf("row %d or column %d is negative", row, column)}
		}
		p.row, p.column, p.byRow = append(p.row, row), append(p.column, column), append(p.byRow, e)
	}
	p.rows, p.columns = renumber(p.row), renumber(p.column)
	slices.SortStableFunc(p.byRow, func(e, f int) int { return cmp.Compare(p.row[e], p.row[f]) })
	p.starts = make([]int, p.rows+1)
	for i, e := range p.byRow {
		p.starts[p.row[e]+1] = i + 1
	}
	return p, nil
}

// renumber replaces numbers by their ranks and returns how many differ.
func renumber(numbers []int) int {
	distinct := slices.Compact(slices.Sorted(slices.Values(numbers)))
	for i, x := range numbers {
		numbers[i], _ = slices.BinarySearch(distinct, x)
	}
	return len(distinct)
}

// A table is the allowed pairs, with rows and columns counted from 0.
type table struct {
	rows, columns int
	row, column   []int // by pair
	byRow         []int // the pairs
	starts        []int // by row, where its pairs begin; one more at the end
}

func (t *table) pairsOf(row int) []int { return t.byRow[t.starts[row]:t.starts[row+1]] }

type problem[E any] struct {
	pairs []E
	table
	matchers sync.Pool
}

func (p *problem[E]) Elements() []E    { return p.pairs }
func (p *problem[E]) Concurrent() bool { return true }
func (p *problem[E]) Kind() sets.Kind  { return sets.Signed }

func (p *problem[E]) Solve(ctx context.Context, q moco.Query, yield func(set []int) bool) error {
	if err := q.Check(len(p.pairs)); err != nil {
		return err
	}
	return answer.Give(ctx, q, p.inOrder(yield), func(a *answer.Answer) {
		p.withMatcher(a, func(m *matcher) { twophase.Branch(a, q, twophase.Node{Free: p.byRow}, m) })
	})
}

func (p *problem[E]) SolveScalar(ctx context.Context, q moco.ScalarQuery) ([]int, int64, error) {
	if err := q.Check(len(p.pairs)); err != nil {
		return nil, 0, err
	}
	set, bound, err := answer.Scalar(ctx, q, func(a *answer.Answer) (set []int, slack int64, ok bool) {
		p.withMatcher(a, func(m *matcher) {
			set, ok = m.minimizeAll(q.Costs)
			set = slices.Clone(set) // nil unless ok
		})
		return set, 0, ok
	})
	slices.SortFunc(set, func(e, f int) int { return p.row[e] - p.row[f] })
	return set, bound, err
}

func (p *problem[E]) List(ctx context.Context, q moco.ListQuery, yield func(set []int) bool) (int64, error) {
	if err := q.Check(len(p.pairs)); err != nil {
		return 0, err
	}
	return answer.List(ctx, q, p.inOrder(yield), func(a *answer.Listing) {
		p.withMatcher(a.Answer, func(m *matcher) { m.list(a, q.Row, q.Limit) })
	})
}

// inOrder returns yield for sets that are not yet by rising row.
func (p *problem[E]) inOrder(yield func([]int) bool) func([]int) bool {
	ordered := make([]int, p.rows)
	return func(set []int) bool {
		for _, e := range set {
			ordered[p.row[e]] = e
		}
		return yield(ordered)
	}
}

// withMatcher lends search a matcher, if the memory limit allows.
func (p *problem[E]) withMatcher(a *answer.Answer, search func(*matcher)) {
	if !a.Grow(48*int64(len(p.pairs)) + 128*int64(p.rows+p.columns)) {
		return
	}
	m, ok := p.matchers.Get().(*matcher)
	if !ok {
		m = newMatcher(&p.table)
	}
	m.answer = a
	search(m)
	m.answer = nil
	p.matchers.Put(m)
}
