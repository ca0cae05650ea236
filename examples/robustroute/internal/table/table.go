// Package table writes answers as tables for people.
package table

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/graph"

	"github.com/robustmoco/robustmoco/examples/internal/command"
	"github.com/robustmoco/robustmoco/examples/internal/grid"
	"github.com/robustmoco/robustmoco/examples/internal/measured"
	"github.com/robustmoco/robustmoco/examples/internal/safe"
	"github.com/robustmoco/robustmoco/examples/internal/show"
	"github.com/robustmoco/robustmoco/examples/robustroute/internal/answer"
	"github.com/robustmoco/robustmoco/robust"
)

// How much a table shows. The other formats hold everything.
const (
	mostRows     = 30 // without -to
	mostDeviated = 3  // links, in one objective
	wayWidth     = 48
)

var errEnough = errors.New("enough rows")

type routes struct{ *answer.Routes }

// Routes writes a table of routes, with their deviations and notes.
func Routes(w io.Writer, found *answer.Routes) error {
	a, p := routes{found}, &grid.Printer{W: w}
	var shown []answer.Detail
	var err error
	if a.Stream || a.Pairs {
		shown, err = a.streamRows(p)
	} else {
		shown, err = a.tableRows(p)
	}
	if err != nil {
		return err
	}
	if len(shown) == 1 && len(shown[0].Streets()) > 0 {
		p.Linef("\nStreets: %s", safe.Text(strings.Join(shown[0].Streets(), ", ")))
	}
	a.writeDeviations(p, shown[:min(len(shown), answer.MostShown)])
	if notes := a.notes(shown); len(notes) > 0 {
		p.Linef("\n%s", strings.Join(notes, "\n"))
	}
	return p.Err
}

func (a routes) tableRows(p *grid.Printer) (shown []answer.Detail, err error) {
	err = a.Each(a.TableRule(), func(d answer.Detail) error {
		if shown = append(shown, d); a.Trip.ToAll() && len(shown) == mostRows {
			return errEnough
		}
		return nil
	})
	if err != nil && err != errEnough {
		return nil, err
	}
	p.Linef("%s", a.Title())
	if len(shown) == 0 {
		return nil, nil
	}
	formats := a.formats(shown)
	var rows [][]string
	for _, d := range shown {
		rows = append(rows, a.cells(d, formats))
	}
	g := a.newGrid(p, rows)
	for _, row := range rows {
		g.Row(row)
	}
	return shown, nil
}

// formats returns, for each objective, a way to write the routes' values.
func (a routes) formats(shown []answer.Detail) (formats []func(float64) string) {
	for i := range a.Names {
		var column []float64
		for _, d := range shown {
			column = append(column, a.InUnit(i, d.Worst[i]), a.InUnit(i, d.Nominal[i]))
		}
		formats = append(formats, show.Decimals(column...))
	}
	return formats
}

// streamRows prints each route as it comes, in columns sized by the first.
// For pairs it returns none of them.
func (a routes) streamRows(p *grid.Printer) (shown []answer.Detail, err error) {
	var rule answer.Rule
	if a.Pairs {
		rule = a.TableRule()
		p.Linef("Robust routes for each pair, at %s", a.Budgets())
	} else {
		p.Linef("Robust routes %s at %s, as they are proven", a.Trip.Ends(), a.Budgets())
	}
	var g *grid.Grid
	err = a.Each(rule, func(d answer.Detail) error {
		if shown = append(shown, d); a.Pairs {
			shown = shown[max(0, len(shown)-mostRows):]
		}
		row := a.cells(d, a.formats(shown[max(0, len(shown)-mostRows):]))
		if g == nil {
			g = a.newGrid(p, [][]string{row, slices.Repeat([]string{"1234.56"}, len(row))})
		}
		g.Row(row)
		return p.Err
	})
	if a.Pairs {
		return nil, err
	}
	return shown, err
}

func (a routes) newGrid(p *grid.Printer, rows [][]string) *grid.Grid {
	lead, group := []string{"route"}, []string{"worst", "nominal"}
	if a.Trip.ToAll() {
		lead = []string{"to", "route"}
	} else if a.Pairs {
		lead = []string{"pair", "from", "to", "route"}
	}
	if a.Tested != nil {
		group = append(group, "exceeded")
	}
	p.Linef("")
	return grid.New(p, lead, a.Headings(), group, "via", rows)
}

func (a routes) cells(d answer.Detail, formats []func(float64) string) (row []string) {
	from, to := show.Short(d.Node(0).String()), show.Short(d.Node(len(d.Elements)).String())
	if a.Trip.ToAll() {
		row = []string{to}
	} else if a.Pairs {
		row = []string{strconv.Itoa(d.Pair), from, to}
	}
	row = append(row, strconv.Itoa(d.Number))
	for i, format := range formats {
		if row = append(row, format(a.InUnit(i, d.Worst[i])), format(a.InUnit(i, d.Nominal[i]))); a.Tested != nil {
			row = append(row, d.Tests[i].Cell())
		}
	}
	via := a.via(d.Route)
	if !a.Pairs && len(a.Trip.Stops[0]) > 1 {
		via = "from " + from + ": " + via
	}
	if !a.Pairs && len(a.Trip.Stops[len(a.Trip.Stops)-1]) > 1 {
		via += ", to " + to
	}
	return append(row, via)
}

// via names the streets of a route, or else the nodes between its ends.
// If they are too many it names a
// few from all along it, as routes differ least near their ends.
func (a routes) via(r answer.Route) string {
	names := r.Streets()
	streets := len(names) > 0
	if len(r.Elements) == 0 {
		return "(no link)"
	} else if len(r.Elements) == 1 && !streets {
		return fmt.Sprintf("(link %s)", show.Short(answer.LinkName(r.Elements[0])))
	} else if !streets {
		names = r.NodeNames()[1:len(r.Elements)]
	}
	for i := range names {
		names[i] = show.Short(names[i])
	}
	text := strings.Join(names, " > ")
	for i := 0; i < len(r.Elements) && !streets; i++ {
		text += a.parallel(r, i)
	}
	for n := min(len(names), 6); show.Columns(text) > wayWidth && n > 0; n-- {
		var some []string
		for i := range n {
			some = append(some, names[(2*i+1)*len(names)/(2*n)])
		}
		text = fmt.Sprintf("%s (%d links)", strings.Join(some, " … "), len(r.Elements))
	}
	return text
}

// writeDeviations lists the links that make each route's worst case.
func (a routes) writeDeviations(p *grid.Printer, shown []answer.Detail) {
	var rows [][3]string
	var widths [2]int
	for _, d := range shown {
		label := strconv.Itoa(d.Number)
		if a.Trip.ToAll() {
			label = show.Short(d.Node(len(d.Elements)).String()) + " " + label
		}
		for i, scenario := range d.Scenario {
			var links []string
			for _, v := range scenario[:min(len(scenario), mostDeviated)] {
				sign := "+"
				if a.Network.Objectives[i].Maximize {
					sign = "-"
				}
				links = append(links, a.linkName(d.Route, v.Element)+" "+sign+show.Brief(a.InUnit(i, v.Amount)))
			}
			if more := len(scenario) - len(links); more > 0 {
				links = append(links, fmt.Sprintf("and %d more", more))
			}
			if len(links) > 0 {
				rows = append(rows, [3]string{label, show.Short(a.Names[i]), strings.Join(links, ", ")})
				widths = [2]int{max(widths[0], len("route"), show.Columns(label)), max(widths[1], show.Columns(show.Short(a.Names[i])))}
				label = ""
			}
		}
	}
	if len(rows) > 0 {
		p.Linef("\nLinks that deviate in the worst case:")
	}
	for _, row := range rows {
		p.Linef("%*s%s  %s%*s  %s", widths[0]-show.Columns(row[0]), "", row[0], row[1], widths[1]-show.Columns(row[1]), "", row[2])
	}
}

// linkName names step i of a route.
func (a routes) linkName(r answer.Route, i int) string {
	if street := r.Elements[i].Street(); street != "" {
		return fmt.Sprintf("%s (link %s)", show.Short(street), show.Short(answer.LinkName(r.Elements[i])))
	}
	return show.Short(r.Node(i).String()) + " > " + show.Short(r.Node(i+1).String()) + a.parallel(r, i)
}

// parallel names the link of step i if its two nodes do not identify it.
func (a routes) parallel(r answer.Route, i int) string {
	if a.Network.Graph.(graph.Multigraph).Lines(r.Nodes[i].ID(), r.Nodes[i+1].ID()).Len() == 1 {
		return ""
	}
	return fmt.Sprintf(" (link %s)", show.Short(answer.LinkName(r.Elements[i])))
}

// notes are what the reader of the table must know besides.
func (a routes) notes(shown []answer.Detail) (notes []string) {
	if risks := a.describeRisks(shown); risks != "" {
		notes = append(notes, "Risk that one of these routes does worse than its worst case, if links vary", "independently and symmetrically: at most "+risks+".")
	}
	for i, fit := range a.Fits {
		if fit != nil {
			notes = append(notes, fit.Note(a.Names[i]))
		}
	}
	if a.Tested != nil {
		notes = append(notes, measured.Legend)
	}
	if note := a.UnitNote(); note != "" {
		notes = append(notes, note)
	}
	for i, step := range a.Steps {
		if step > 0 {
			notes = append(notes, fmt.Sprintf("Values of %s are rounded to %g.", show.Short(a.Names[i]), step))
		}
	}
	const everything = "-format csv or json gives"
	switch cut := a.Trip.ToAll() && len(shown) == mostRows && a.Found > mostRows; {
	case a.Pairs:
		notes = append(notes, fmt.Sprintf("%s. Shown are up to %d of each; %s all.", a.Title(), answer.MostShown, everything))
	case cut:
		notes = append(notes, fmt.Sprintf("Shown are the first %d rows; %s all.", mostRows, everything))
	case a.Choose.Name != "" && len(shown) > 0:
		notes = append(notes, fmt.Sprintf("Chosen by %s: %d of %s.", a.Choose.Name, len(shown), show.Count(a.Found, "route")))
	case len(shown) < a.Found:
		notes = append(notes, fmt.Sprintf("Shown are %d routes from all over the front; %s all %d.", len(shown), everything, a.Found))
	case len(shown) > answer.MostShown || slices.ContainsFunc(shown, a.shortened):
		notes = append(notes, "Lists are shortened; "+everything+" them in full.")
	}
	if a.Stream && a.Tolerance > 0 {
		notes = append(notes, a.Title()+".")
	}
	if a.Network.Credit != "" {
		notes = append(notes, "Map data "+a.Network.Credit+".")
	}
	return append(notes, command.GapNotes("route", a.Err, a.Tolerance, a.Stats.Gap)...)
}

func (a routes) shortened(d answer.Detail) bool {
	return strings.Contains(a.via(d.Route), " links)") ||
		slices.ContainsFunc(d.Scenario, func(s []robust.Deviation) bool { return len(s) > mostDeviated })
}

// describeRisks gives the largest risk of the routes in each objective with a Γ.
func (a routes) describeRisks(shown []answer.Detail) string {
	var parts []string
	for i, o := range a.Objectives {
		if o.Gamma == 0 || a.Fit(i) != nil || answer.Capped(o) || !slices.ContainsFunc(shown, func(d answer.Detail) bool { return len(d.Scenario[i]) > 0 }) {
			continue
		}
		worst := slices.MaxFunc(shown, func(a, b answer.Detail) int { return cmp.Compare(a.Risk[i], b.Risk[i]) })
		parts = append(parts, fmt.Sprintf("%s%% in %s", show.Brief(math.Ceil(show.SixDigits(worst.Risk[i]*1000))/10), show.Short(o.Name)))
	}
	return strings.Join(parts, ", ")
}
