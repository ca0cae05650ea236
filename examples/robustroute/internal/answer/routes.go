package answer

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"

	"github.com/robustmoco/robustmoco/examples/internal/measured"
	"github.com/robustmoco/robustmoco/examples/internal/show"
	"github.com/robustmoco/robustmoco/robust"
	"github.com/robustmoco/robustmoco/shortestpath"
	"github.com/robustmoco/robustmoco/shortestpath/netfile"
)

// Routes are the outcome of a search for fronts.
type Routes struct {
	*Query
	*Model
	// Fronts yields the routes to each destination or of each pair or, in a stream, each route
	// by itself. A stream and pairs know Found, Stats, Done and Err only afterwards.
	Fronts    iter.Seq[[]Route]
	Found     int // how many routes that makes
	Stats     robust.Stats
	Done      []Pair
	OwnGammas bool             // whether each pair has those that its risk takes
	Rivals    [][]netfile.Link // by objective, the route that is best on average, if a picture needs it
	Err       error
}

// A Model is what a front was found under.
type Model struct {
	Objectives []robust.Objective[netfile.Link]
	Steps      []float64       // by objective, the resolution of its values, or 0
	Fits       []*measured.Fit // by objective, or nil
	Pair       int             // counted from 1, or 0 if there are none
}

// Fit returns that of objective i, or nil.
func (m *Model) Fit(i int) *measured.Fit {
	if m.Fits == nil {
		return nil
	}
	return m.Fits[i]
}

// A Pair is a row of the file of pairs, with what has become of it.
type Pair struct {
	From    string             `json:"from"`
	To      string             `json:"to"`
	Found   int                `json:"found"`
	Located map[string]Located `json:"located,omitempty"`
	Error   string             `json:"error,omitempty"`
}

// A Route is a path with its place on its front, counted from 1.
type Route struct {
	shortestpath.Path[netfile.Link]
	*Model
	Number int
}

// Numbered numbers the paths of a front.
func (m *Model) Numbered(paths []shortestpath.Path[netfile.Link]) []Route {
	routes := make([]Route, len(paths))
	for i, p := range paths {
		routes[i] = Route{p, m, i + 1}
	}
	return routes
}

// Streets returns the names of those along the route, as far as they have any.
func (r Route) Streets() []string {
	streets := []string{}
	for _, link := range r.Elements {
		if name := link.Street(); name != "" && (len(streets) == 0 || streets[len(streets)-1] != name) {
			streets = append(streets, name)
		}
	}
	return streets
}

// Node returns node i of the route.
func (r Route) Node(i int) *netfile.Node { return r.Nodes[i].(*netfile.Node) }

// NodeNames returns the names of the nodes in travel order.
func (r Route) NodeNames() []string {
	names := make([]string, len(r.Nodes))
	for i := range names {
		names[i] = r.Node(i).String()
	}
	return names
}

// LinkName returns the file's own ID for a link, or else its number.
func LinkName(link netfile.Link) string { return cmp.Or(link.Name(), strconv.FormatInt(link.ID(), 10)) }

// Way returns the coordinates along the route, as far as they are known.
func (r Route) Way() (way [][2]float64) {
	add := func(x, y float64) {
		if p := [2]float64{x, y}; len(way) == 0 || way[len(way)-1] != p {
			way = append(way, p)
		}
	}
	for i := range r.Nodes {
		if x, y, ok := r.Node(i).Position(); ok {
			add(x, y)
		}
		if i < len(r.Elements) {
			link := r.Elements[i]
			if link.From() != r.Nodes[i] {
				link = link.ReversedLine().(netfile.Link)
			}
			for x, y := range link.Shape() {
				add(x, y)
			}
		}
	}
	return way
}

// Uncertain counts the links of r that can deviate in an objective.
func (r Route) Uncertain(o robust.Objective[netfile.Link]) (n int) {
	for _, link := range r.Elements {
		if _, deviation := o.Cost(link); deviation > 0 {
			n++
		}
	}
	return n
}

// A Detail is a route with the story of its worst case, by objective.
type Detail struct {
	Route
	Scenario [][]robust.Deviation
	Risk     []float64
	Tests    measured.Tests
}

func (a *Routes) explain(r Route) (Detail, error) {
	d := Detail{Route: r}
	objectives := slices.Clone(r.Objectives)
	for i := range objectives {
		o := &objectives[i]
		o.Resolution = max(o.Resolution, r.Steps[i])
		risk, err := robust.Risk(r.Uncertain(*o), o.Gamma)
		if err != nil {
			return d, err
		}
		if fit := r.Fit(i); fit != nil && fit.Risk != nil {
			risk = *fit.Risk
		} else if Capped(*o) || fit != nil {
			risk = 1 // no better bound is known
		}
		d.Risk = append(d.Risk, show.SixDigits(risk))
	}
	evaluation, err := robust.Evaluate(r.Elements, objectives)
	if err != nil {
		return d, err
	}
	d.Scenario = evaluation.Scenario
	d.Tests, err = measured.Backtest(r.Elements, r.Worst, r.Objectives, a.Tested)
	return d, err
}

// Capped reports whether the deviations of o have a cap.
func Capped(o robust.Objective[netfile.Link]) bool { return o.Cap > 0 && !math.IsInf(o.Cap, 1) }

// Each calls visit for the routes that a rule keeps of each front, until it fails.
func (a *Routes) Each(keep Rule, visit func(Detail) error) error {
	for front := range a.Fronts {
		kept, err := a.Apply(keep, front)
		if err != nil {
			return err
		}
		for _, r := range kept {
			d, err := a.explain(r)
			if err == nil {
				err = visit(d)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// Title says what the routes are.
func (a *Routes) Title() string {
	title := fmt.Sprintf("%s %s at %s", show.Count(a.Found, "robust route"), a.Trip.Ends(), a.Budgets()) + a.constraints()
	if a.Pairs {
		title = fmt.Sprintf("%s for %s", show.Count(a.Found, "robust route"), show.Count(len(a.Done), "pair"))
	}
	if a.Tolerance > 0 {
		title += fmt.Sprintf(", within %s%% of the exact front", show.Brief(100*a.Tolerance))
	}
	return title
}

// Budgets says what Γ is.
func (a *Routes) Budgets() string {
	if a.OwnGammas {
		return "the Γ that its risk takes"
	}
	return show.Budgets(Gammas(a.Objectives), a.Names)
}
