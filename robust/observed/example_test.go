package observed_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/robustmoco/robustmoco/moco/selection"
	"github.com/robustmoco/robustmoco/robust"
	"github.com/robustmoco/robustmoco/robust/observed"
)

const prices = `week,oats,rye,corn
1,10,13,12
2,9,13,NA
3,19,14,13
4,10,13,12
5,9,12,12
6,18,14,14
7,10,13,12
8,11,13,13
9,9,13,11
`

func priceTable() observed.Table[string] {
	f, err := observed.Read("prices", strings.NewReader(prices), nil)
	if err != nil {
		log.Fatal(err)
	}
	return observed.ByID(f, func(grain string) string { return grain })
}

// Which two grains cost least in four weeks out of five? Oats are the cheapest on average,
// but not reliably.
func Example() {
	two, err := selection.New([]string{"oats", "rye", "corn"}, 2, 2)
	if err != nil {
		log.Fatal(err)
	}
	price := observed.Objective[string]{Table: priceTable(), Risk: 0.2}
	result, models, err := observed.Solve(context.Background(), two, []observed.Objective[string]{price}, nil)
	if err != nil {
		log.Fatal(err)
	}
	best, m := result.Solutions[0], models[0]
	fmt.Printf("%v for at most %.1f\n", best.Elements, best.Worst[0])
	fmt.Printf("Γ = %v, from %d observations and %d gap\n", m.Gamma, m.Observations, m.Gaps)
	// Output:
	// [rye corn] for at most 27.0
	// Γ = 0.94, from 26 observations and 1 gap
}

// Any solver will do. This one knows a single solution, so Fit finds the promise for that.
func ExampleFit() {
	mix := []string{"oats", "corn"}
	price := observed.Objective[string]{Table: priceTable(), Risk: 0.2}
	models, err := observed.Fit(mix, []observed.Objective[string]{price}, func([]observed.Model[string]) ([]robust.Solution[string], error) {
		return []robust.Solution[string]{{Elements: mix}}, nil
	})
	if err != nil {
		log.Fatal(err)
	}
	promise, err := robust.Evaluate(mix, observed.Objectives(models))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f\n", promise.Worst[0])
	// Output: 32
}

// A model that was written by hand has promised at most 26 for oats and corn.
func ExampleBacktest() {
	r, err := observed.Backtest([]string{"oats", "corn"}, 26, robust.Objective[string]{}, priceTable())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("exceeded in %.0f%% of the weeks (%.0f%% to %.0f%%)\n", 100*r.Exceeded, 100*r.Low, 100*r.High)
	fmt.Printf("mean %.1f, median %.1f, worst fifth %.1f\n", r.Mean, r.Quantile(0.5), r.CVaR(0.2))
	// Output:
	// exceeded in 22% of the weeks (6% to 55%)
	// mean 24.0, median 22.0, worst fifth 32.0
}
