// Package selection is the multi-objective selection problem: choose a given
// number of elements, or any number within a range.
//
// # Method
//
// The oracle works in two phases. Weighted sums of the objectives, solved by
// sorting, bound the front and rule out what the query covers. Dynamic
// programming on an expanding core of elements then searches what is left, with
// dominance among sets of one size. With more than four objectives there is a
// single dynamic program, bounded by ideal points.
//
// The bottleneck oracle is dynamic programming on the sums and the largest values
// of a set, bounded by ideal points.
//
// # Limits
//
// The work grows with the size of the front, which can be exponential.
// The bottleneck problem has an
// objective for each rank, and so suits a small Γ.
package selection

import (
	"fmt"
	"slices"

	"github.com/robustmoco/robustmoco/internal/sets"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/moco/internal/subset"
)

// New returns the problem of choosing from least to most of the elements. To
// choose exactly p, give p for both. If there are fewer than least elements,
// solving the problem reports [moco.ErrInfeasible].
//
// A set lists its elements in the order of the slice, which New copies. The
// problem is a [moco.ConcurrentOracle], a [moco.ScalarOracle], a
// [moco.ListOracle] and a [moco.BottleneckOracle].
func New[E any](elements []E, least, most int) (moco.Problem[E], error) {
	if least < 0 || least > most {
		return nil, fmt.Errorf("%w: cannot choose at least %d and at most %d elements", moco.ErrInvalid, least, most)
	}
	return &problem[E]{slices.Clone(elements), subset.Family{
		Weights: slices.Repeat([]int64{1}, len(elements)),
		Least:   int64(least),
		Most:    int64(min(most, len(elements))),
	}}, nil
}

type problem[E any] struct {
	elements []E
	subset.Family
}

func (p *problem[E]) Elements() []E    { return p.elements }
func (p *problem[E]) Concurrent() bool { return true }
func (p *problem[E]) Kind() sets.Kind  { return sets.Signed }
