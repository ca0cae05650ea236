package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/robustmoco/robustmoco/examples/internal/command"
	"github.com/robustmoco/robustmoco/examples/internal/grid"
	"github.com/robustmoco/robustmoco/examples/internal/measured"
	"github.com/robustmoco/robustmoco/examples/internal/picture"
	"github.com/robustmoco/robustmoco/examples/internal/safe"
	"github.com/robustmoco/robustmoco/examples/internal/show"
	"github.com/robustmoco/robustmoco/moco/mip"
	"github.com/robustmoco/robustmoco/moco/mip/mps"
	"github.com/robustmoco/robustmoco/pareto"
	"github.com/robustmoco/robustmoco/robust"
)

// An answer is the outcome of a job.
type answer struct {
	*job
	*mip.Result[*mps.Variable]
	models []robust.Objective[amount]
	fits   []*measured.Fit
	tests  []measured.Tests // by solution
	err    error
}

// amounts returns the constant, and the variables of a solution that are not 0.
func (a *answer) amounts(solution int) []amount {
	amounts, values := []amount{{}}, a.file.Values(a.Solutions[solution])
	for _, v := range a.file.Variables {
		if x := values[v.Name]; x != 0 {
			amounts = append(amounts, amount{v, x})
		}
	}
	return amounts
}

func (a *answer) backtest() (err error) {
	a.tests = make([]measured.Tests, len(a.Solutions))
	for i := 0; i < len(a.tests) && err == nil; i++ {
		a.tests[i], err = measured.Backtest(a.amounts(i), a.Solutions[i].Worst, a.models, a.tested)
	}
	return err
}

func (a *answer) title() string {
	var gammas []float64
	for _, o := range a.models {
		gammas = append(gammas, o.Gamma)
	}
	return show.Count(len(a.Solutions), "robust solution") + " at " + show.Budgets(gammas, a.names)
}

// spread returns up to n of some solutions, from all over the front.
func (a *answer) spread(n int, solutions []int) ([]int, error) {
	if len(solutions) <= n {
		return solutions, nil
	}
	var points [][]float64
	for _, i := range solutions {
		point := slices.Clone(a.Solutions[i].Worst)
		for k, o := range a.models {
			if o.Maximize {
				point[k] = -point[k]
			}
		}
		points = append(points, point)
	}
	chosen, err := pareto.Spread(points, n)
	for k, i := range chosen {
		chosen[k] = solutions[i]
	}
	return chosen, err
}

// shown returns the solutions that a table has room for.
func (a *answer) shown() ([]int, error) {
	all := make([]int, len(a.Solutions))
	for i := range all {
		all[i] = i
	}
	return a.spread(12, all)
}

func (a *answer) writeTable(w io.Writer) error {
	shown, err := a.shown()
	if err != nil {
		return err
	}
	rows, headings, group, cut := make([][]string, len(shown)), []string{}, []string{"worst", "nominal"}, len(shown) < len(a.Solutions)
	for r, i := range shown {
		rows[r] = []string{strconv.Itoa(i + 1)}
	}
	for k, name := range a.names {
		var column []float64
		for _, i := range shown {
			column = append(column, a.Solutions[i].Worst[k], a.Solutions[i].Nominal[k])
		}
		format := show.Decimals(column...)
		for r, i := range shown {
			if rows[r] = append(rows[r], format(column[2*r]), format(column[2*r+1])); a.tested != nil {
				rows[r] = append(rows[r], a.tests[i][k].Cell())
			}
		}
		headings = append(headings, show.Short(name))
	}
	for r, i := range shown {
		var parts []string
		for n, x := range a.amounts(i)[1:] {
			if show.Columns(strings.Join(parts, " ")) > 48 {
				parts, cut = append(parts, fmt.Sprintf("and %d more", len(a.amounts(i))-1-n)), true
				break
			}
			parts = append(parts, show.Short(x.Name)+"="+show.Brief(x.units))
		}
		rows[r] = append(rows[r], cmp.Or(strings.Join(parts, " "), "(all 0)"))
	}
	var notes []string
	for k, fit := range a.fits {
		if fit != nil {
			notes = append(notes, fit.Note(a.names[k]))
		}
	}
	if a.tested != nil {
		group, notes = append(group, "exceeded"), append(notes, measured.Legend)
	}
	for k, step := range a.Resolution {
		if step > 0 {
			notes = append(notes, fmt.Sprintf("Values of %s are rounded to %g.", headings[k], step))
		}
	}
	if cut {
		notes = append(notes, fmt.Sprintf("Shown are %d of %d, in short; -format csv or json gives all.", len(shown), len(a.Solutions)))
	}
	p := &grid.Printer{W: w}
	if p.Linef("%s", a.title()); len(rows) > 0 {
		p.Linef("")
		g := grid.New(p, []string{"solution"}, headings, group, "variables", rows)
		for _, row := range rows {
			g.Row(row)
		}
	}
	if notes = append(notes, command.GapNotes("solution", a.err, a.Result.Epsilon, a.Gap)...); notes != nil {
		p.Linef("\n%s", strings.Join(notes, "\n"))
	}
	return p.Err
}

func (a *answer) writeCSV(w io.Writer) error {
	header := []string{"solution"}
	for _, name := range a.names {
		if header = append(header, safe.Cell(name+"_worst"), safe.Cell(name+"_nominal")); a.tested != nil {
			header = append(header, safe.Cell(name+"_exceeded"))
		}
	}
	header = append(header, "gap", "complete")
	for _, v := range a.file.Variables {
		header = append(header, safe.Cell(v.Name))
	}
	err := safe.WriteRow(w, header)
	for i := 0; i < len(a.Solutions) && err == nil; i++ {
		s, row := a.Solutions[i], []string{strconv.Itoa(i + 1)}
		for k := range a.names {
			if row = append(row, show.Number(s.Worst[k]), show.Number(s.Nominal[k])); a.tested != nil {
				row = append(row, a.tests[i][k].Share())
			}
		}
		row = append(row, show.Number(a.Gap), strconv.FormatBool(a.err == nil))
		values := a.file.Values(s)
		for _, v := range a.file.Variables {
			row = append(row, show.Number(values[v.Name]))
		}
		err = safe.WriteRow(w, row)
	}
	return err
}

func (a *answer) writeJSON(w io.Writer) error {
	type solution struct {
		Solution int                `json:"solution"`
		Worst    []float64          `json:"worst"`
		Nominal  []float64          `json:"nominal"`
		Values   map[string]float64 `json:"values"`
		Exceeded []*float64         `json:"exceeded"`
		Backtest measured.Tests     `json:"backtest,omitempty"`
	}
	document := struct {
		Solutions  []solution       `json:"solutions"`
		Objectives []string         `json:"objectives"`
		Maximize   []bool           `json:"maximize"`
		Gamma      []safe.Unbounded `json:"gamma"`
		Epsilon    float64          `json:"epsilon"`
		Resolution []float64        `json:"resolution"`
		Fit        []*measured.Fit  `json:"fit,omitempty"`
		Complete   bool             `json:"complete"`
		Gap        safe.Unbounded   `json:"gap"`
	}{Solutions: []solution{}, Objectives: a.names, Epsilon: a.Result.Epsilon, Resolution: a.Resolution, Fit: a.fits, Complete: a.err == nil, Gap: safe.Unbounded(a.Gap)}
	for _, o := range a.models {
		document.Maximize, document.Gamma = append(document.Maximize, o.Maximize), append(document.Gamma, safe.Unbounded(o.Gamma))
	}
	for i, s := range a.Solutions {
		document.Solutions = append(document.Solutions, solution{i + 1, s.Worst, s.Nominal, a.file.Values(s), a.tests[i].Exceeded(), a.tests[i].Made()})
	}
	text, err := safe.Members(document)
	if err == nil {
		_, err = fmt.Fprintf(w, "{%s}\n", text)
	}
	return err
}

func (a *answer) draw(w io.Writer) error {
	f := picture.Front{Title: a.title(), Objectives: a.names}
	for _, s := range a.Solutions {
		f.Routes = append(f.Routes, picture.Route{Worst: s.Worst, Nominal: s.Nominal})
	}
	shown, err := a.shown()
	if err == nil {
		f.Chosen, err = a.spread(5, shown)
	}
	if err != nil {
		return err
	}
	return f.Write(w, a.PlotFormat)
}
