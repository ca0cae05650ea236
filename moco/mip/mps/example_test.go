package mps_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/robustmoco/robustmoco/moco/mip"
	"github.com/robustmoco/robustmoco/moco/mip/mps"
)

// Vans and lorries must carry 10 t. Either kind may cost half as much again.
func Example() {
	const fleet = `NAME fleet
ROWS
 N money
 N fumes
 G tonnes
COLUMNS
 vans    money 2 fumes 3
 vans    tonnes 2
 lorries money 6 fumes 5
 lorries tonnes 5
RHS
 rhs tonnes 10
BOUNDS
 LI b vans 0
 LI b lorries 0
ENDATA`
	f, err := mps.Read("fleet", strings.NewReader(fleet))
	if err != nil {
		log.Fatal(err)
	}
	money, certain := &f.Objectives[0], f.Objectives[0].Cost
	money.Gamma, money.Cost = 1, func(v *mps.Variable) (float64, float64) {
		nominal, _ := certain(v)
		return nominal, nominal / 2
	}
	model, err := f.Model()
	if err != nil {
		log.Fatal(err)
	}
	result, err := mip.Solve(context.Background(), model, nil)
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range result.Solutions {
		fmt.Println(s.Worst, f.Values(s))
	}
	// Output:
	// [15 14] map[lorries:1 vans:3]
	// [18 10] map[lorries:2 vans:0]
}
