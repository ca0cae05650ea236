package answer

import (
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/robustmoco/robustmoco/examples/internal/show"
	"github.com/robustmoco/robustmoco/robust"
)

// A Sweep is a report of the price of robustness.
type Sweep struct {
	*Query
	Budgets []float64 // the Γ asked for
	Prices  []robust.Price
	Elapsed time.Duration
	Err     error
}

// PriceHeadings name the values that Rows gives for each objective.
var PriceHeadings = []string{"worst", "nominal", "premium"}

// Title says what the sweep is.
func (s *Sweep) Title() string {
	title := "The price of robustness " + s.Trip.Ends() + s.constraints()
	if s.Tolerance > 0 {
		title += fmt.Sprintf(", within %s%%", show.Brief(100*s.Tolerance))
	}
	return title
}

// Shown returns the prices in the units that people see.
func (s *Sweep) Shown() []robust.Price {
	prices := slices.Clone(s.Prices)
	for j, p := range prices {
		prices[j].Worst, prices[j].Nominal, prices[j].Premium = s.InUnits(p.Worst), s.InUnits(p.Nominal), s.InUnits(p.Premium)
	}
	return prices
}

// Rows returns the prices, or those that are shown, as text, with a format for each objective's values.
func (s *Sweep) Rows(prices []robust.Price, format func(column ...float64) func(float64) string) [][]string {
	rows := make([][]string, len(s.Prices))
	for j, p := range s.Prices {
		rows[j] = []string{show.Number(p.Gamma), strconv.Itoa(p.Solutions)}
	}
	for i := range s.Names {
		var column []float64
		for _, p := range prices {
			column = append(column, p.Worst[i], p.Nominal[i], p.Premium[i])
		}
		text := format(column...)
		for j, x := range column {
			rows[j/len(PriceHeadings)] = append(rows[j/len(PriceHeadings)], text(x))
		}
	}
	return rows
}
