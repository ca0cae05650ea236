package table

import (
	"io"

	"github.com/robustmoco/robustmoco/examples/internal/grid"
	"github.com/robustmoco/robustmoco/examples/internal/show"
	"github.com/robustmoco/robustmoco/examples/robustroute/internal/answer"
)

// Sweep writes a table of the price of robustness.
func Sweep(w io.Writer, s *answer.Sweep) error {
	p := &grid.Printer{W: w}
	p.Linef("%s\n", s.Title())
	rows := s.Rows(s.Shown(), show.Decimals)
	g := grid.New(p, []string{"Γ", "routes"}, s.Headings(), answer.PriceHeadings, "", rows)
	for _, row := range rows {
		g.Row(append(row, ""))
	}
	p.Linef("\nFor each objective: the best worst case, the nominal value of that route, and")
	p.Linef("its premium: how much worse that is than the best nominal value.")
	if len(answer.Goals(s.Network, s.Names)) < len(s.Names) {
		p.Linef("An objective with a limit in its heading is not optimised: its values are the best on the front.")
	}
	if s.Err != nil {
		p.Linef("INCOMPLETE: the sweep stopped at Γ = %s.", show.Number(s.Budgets[len(s.Prices)]))
	}
	return p.Err
}
