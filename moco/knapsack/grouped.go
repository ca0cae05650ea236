package knapsack

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/moco/internal/subset"
)

// NewGrouped is [New] for sets that have at most one item of each group: the
// multiple-choice knapsack. A group can be the lots in which a product is stocked, the
// variants of a project or the suppliers of a part. Group is called once for each item.
//
// Make each quantity of a product one item. Its units then deviate together, for one
// unit of Γ. As separate items, each unit would need its own share of Γ, and the worst
// case would promise far too much.
func NewGrouped[E any, G comparable](items []E, weight func(E) float64, group func(E) G, capacity float64) (moco.Problem[E], error) {
	return newGrouped(items, weight, group, capacity, []int{subset.Nothing})
}

// NewOneOfEach is [NewGrouped] for sets that have exactly one item of each group. If
// the lightest do not fit together, solving the problem reports [moco.ErrInfeasible].
func NewOneOfEach[E any, G comparable](items []E, weight func(E) float64, group func(E) G, capacity float64) (moco.Problem[E], error) {
	return newGrouped(items, weight, group, capacity, nil)
}

// newGrouped gives each group the options in always besides its items.
func newGrouped[E any, G comparable](items []E, weight func(E) float64, group func(E) G, capacity float64, always []int) (moco.Problem[E], error) {
	if group == nil {
		return nil, fmt.Errorf("%w: the group function is nil", moco.ErrInvalid)
	}
	b, err := readBudget(items, weight, capacity)
	if err != nil {
		return nil, err
	}
	family, numbers := &subset.Grouped{Weights: b.scaled.Weights, Most: b.scaled.Most}, map[G]int{}
	for e, item := range items {
		key := group(item)
		if !equalsItself(key) {
			return nil, &moco.InputError{Objective: -1, Element: e, Err: errors.New("its group is NaN or cannot be compared")}
		}
		if _, ok := numbers[key]; !ok {
			numbers[key], family.Groups = len(family.Groups), append(family.Groups, slices.Clone(always))
		}
		if family.Weights[e] <= family.Most {
			family.Groups[numbers[key]] = append(family.Groups[numbers[key]], e)
		}
	}
	var groups [][]int
	for _, options := range family.Groups {
		elements := options[len(always):]
		slices.SortStableFunc(elements, func(e, f int) int { return cmp.Compare(family.Weights[e], family.Weights[f]) })
		groups = append(groups, elements)
	}
	return &problem[E]{slices.Clone(items), b, family, groups}, nil
}

// equalsItself is false for NaN, and for an interface that holds a slice or the like.
func equalsItself[G comparable](key G) bool {
	defer func() { _ = recover() }()
	same := key
	return key == same
}
