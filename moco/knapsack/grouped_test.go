package knapsack_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/robustmoco/robustmoco/internal/testing/oracletest"
	"github.com/robustmoco/robustmoco/internal/testing/testkit"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/moco/knapsack"
	"github.com/robustmoco/robustmoco/moco/mocotest"
	"github.com/robustmoco/robustmoco/robust"
)

// How many of each product should be stocked for 100, if one of them may sell badly?
func ExampleNewGrouped() {
	type product struct {
		name                string
		price, profit, loss float64 // for a unit
	}
	type lot struct {
		product
		units float64
	}
	var lots []lot
	for _, p := range []product{{"tents", 20, 9, 8}, {"stoves", 10, 4, 3}, {"lamps", 5, 1.4, 0.5}} {
		for units := range 8 {
			lots = append(lots, lot{p, float64(1 + units)})
		}
	}
	p, err := knapsack.NewGrouped(lots, func(l lot) float64 { return l.units * l.price }, func(l lot) string { return l.name }, 100)
	if err != nil {
		log.Fatal(err)
	}
	result, err := robust.Solve(context.Background(), p, []robust.Objective[lot]{{
		Maximize: true, Gamma: 1, Cost: func(l lot) (float64, float64) { return l.units * l.profit, l.units * l.loss },
	}}, nil)
	if err != nil {
		log.Fatal(err)
	}
	best := result.Solutions[0]
	for _, l := range best.Elements {
		fmt.Println(l.units, l.name)
	}
	fmt.Println("profit", best.Nominal[0], "and at worst", best.Worst[0])
	// Output:
	// 2 tents
	// 5 stoves
	// 2 lamps
	// profit 40.8 and at worst 24.8
}

// drawGroups returns a problem of at most most items in groups, with its feasible sets.
func drawGroups(t *rapid.T, most int) (moco.Problem[int], [][]int) {
	r := oracletest.Random(t)
	n, exactly := max(r.IntN(most+1), r.IntN(most+1)), r.IntN(3) == 0
	weights, groups, used := make([]int64, n), make([]int, n), map[int]bool{}
	top, count, total := []int64{1, 3, 9, 50, 1e13}[r.IntN(5)], 1+r.IntN(6), int64(0)
	for e := range weights {
		weights[e], groups[e] = r.Int64N(top+1), r.IntN(count)
		total, used[groups[e]] = total+weights[e], true
	}
	capacity, unit := r.Int64N(2*total/3+2), []float64{1, 100, 7}[r.IntN(3)]
	if top > 50 {
		unit = 100
	}
	build := knapsack.NewGrouped[int, int]
	if exactly {
		build = knapsack.NewOneOfEach[int, int]
	}
	p, err := build(testkit.Indices(n), func(e int) float64 { return float64(weights[e]) / unit }, func(e int) int { return groups[e] }, float64(capacity)/unit)
	if err != nil {
		t.Fatal(err)
	}
	return p, oracletest.Subsets(n, func(set []int) bool {
		taken := map[int]bool{}
		for _, e := range set {
			taken[groups[e]] = true
		}
		return len(taken) == len(set) && (!exactly || len(taken) == len(used)) && fits(weights, capacity)(set)
	})
}

func TestGroupsPlain(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		for range oracletest.Repeats {
			p, sets := drawGroups(t, 11)
			oracletest.Plain(t, p, sets)
		}
	})
}

func TestGroupsRobust(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		p, sets := drawGroups(t, 10)
		oracletest.Robust(t, p, testkit.Identity, sets)
	})
}

func TestGroupsConform(t *testing.T) {
	for seed := range 6 {
		rapid.Custom(func(rt *rapid.T) bool {
			p, sets := drawGroups(rt, 10)
			if err := mocotest.TestProblem(p, oracletest.Among(sets), nil); err != nil {
				t.Error(err)
			}
			return true
		}).Example(seed)
	}
}

func TestBadGroups(t *testing.T) {
	one := func(int) float64 { return 1 }
	_, none := knapsack.NewGrouped[int, int]([]int{0}, one, nil, 1)
	_, nan := knapsack.NewGrouped([]int{0}, one, func(int) float64 { return math.NaN() }, 1)
	_, slice := knapsack.NewOneOfEach([]int{0}, one, func(int) error { return joined{} }, 1)
	_, negative := knapsack.NewGrouped([]int{0}, one, testkit.Identity, -1)
	for i, err := range []error{none, nan, slice, negative} {
		if !errors.Is(err, moco.ErrInvalid) {
			t.Errorf("case %d: got %v, want ErrInvalid", i, err)
		}
	}
}

type joined []error

func (joined) Error() string { return "" }
