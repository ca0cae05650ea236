package robust_test

import (
	"context"
	"fmt"
	"math"

	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/robust"
)

// An objective that only counts some elements can force them into each solution, in any problem.
// To ban them instead, minimise the count and limit it to 0.
func Example_forcingAnElement() {
	ctx := context.Background()
	p, objectives := twoSuppliers()
	hasA := robust.Objective[supplier]{Maximize: true, LimitOnly: true, Cost: func(s supplier) (float64, float64) {
		if s.name == "A" {
			return 1, 0
		}
		return 0, 0
	}}
	limits := []float64{math.Inf(1), math.Inf(1), 1}
	show(robust.Solve(ctx, p, append(objectives, hasA), &robust.Settings{Limits: limits}))
	// Output:
	// [A B] worst [31 12 1] nominal [22 11 1]
	// [A D] worst [36 8 1] nominal [27 7 1]
}

// counted is a problem that counts the queries that reach it.
type counted struct {
	moco.Problem[supplier]
	calls *int
}

func (c counted) Solve(ctx context.Context, q moco.Query, yield func([]int) bool) error {
	*c.calls++
	return c.Problem.Solve(ctx, q, yield)
}

func (c counted) Unwrap() moco.Oracle { return c.Problem }

// A wrapper can log or cache. With Unwrap, the solver still finds the fast methods of what it wraps.
func Example_wrappingAnOracle() {
	p, objectives := twoSuppliers()
	calls := 0
	show(robust.Solve(context.Background(), counted{p, &calls}, objectives, nil))
	fmt.Println("asked:", calls > 0)
	// Output:
	// [B C] worst [27 13] nominal [25 9]
	// [B D] worst [30 9] nominal [29 8]
	// [A D] worst [36 8] nominal [27 7]
	// asked: true
}
