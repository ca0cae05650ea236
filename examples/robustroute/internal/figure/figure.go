// Package figure draws the routes of an answer.
package figure

import (
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/examples/internal/picture"
	"github.com/robustmoco/robustmoco/examples/robustroute/internal/answer"
	"github.com/robustmoco/robustmoco/robust"
	"github.com/robustmoco/robustmoco/robust/observed"
	"github.com/robustmoco/robustmoco/shortestpath/netfile"
)

// Routes plots the whole front and points out a few of the routes in the table.
func Routes(w io.Writer, a *answer.Routes, format picture.Format) error {
	front := slices.Collect(a.Fronts)[0]
	few := answer.Spread(5)
	if a.Choose.Name != "" {
		few = answer.Spread(picture.MostChosen)
	}
	chosen, err := a.Apply(a.TableRule(), front)
	if err == nil {
		chosen, err = a.Apply(few, chosen)
	}
	if err != nil {
		return err
	}
	first := chosen[0]
	m := view{a.Query, first.Node(0), first.Node(len(first.Elements))}
	shown := func(values []float64) []float64 { return answer.Goals(a.Network, a.InUnits(values)) }
	f := picture.Front{Title: a.Title(), Objectives: answer.Goals(a.Network, a.Headings()), Histories: histories(a, chosen)}
	for _, r := range front {
		f.Routes = append(f.Routes, picture.Route{Worst: shown(r.Worst), Nominal: shown(r.Nominal)})
	}
	for _, r := range chosen {
		f.Chosen = append(f.Chosen, r.Number-1)
		for _, p := range r.Way() {
			f.Routes[r.Number-1].Way = append(f.Routes[r.Number-1].Way, m.point(p[0], p[1]))
		}
	}
	_, _, fromPlaced := m.From.Position()
	if _, _, toPlaced := m.To.Position(); fromPlaced && toPlaced {
		f.Map = &picture.Map{From: m.From.String(), To: m.To.String(), Streets: m.streets, Places: m.places(), LonLat: m.inDegrees(), Scale: true, Credit: a.Network.Credit}
	}
	return f.Write(w, format)
}

// histories returns the observed totals of some routes, and of those that are best on average.
func histories(a *answer.Routes, chosen []answer.Route) (all []picture.History) {
	for i, rival := range a.Rivals {
		h := picture.History{Objective: a.Headings()[i], Maximize: a.Objectives[i].Maximize}
		add := func(name string, place int, links []netfile.Link) {
			promise, err := robust.Evaluate(links, a.Objectives[i:i+1])
			if err != nil {
				return
			}
			if r, err := observed.Backtest(links, promise.Worst[0], a.Objectives[i], a.History(i)); err == nil {
				for t, total := range r.Totals {
					r.Totals[t] = a.InUnit(i, total)
				}
				h.Rows = append(h.Rows, picture.Row{Name: name, Chosen: place, Promise: a.InUnit(i, promise.Worst[0]), Totals: r.Totals})
			}
		}
		for k, r := range chosen {
			add(fmt.Sprint("route ", r.Number), k, r.Elements)
		}
		if add("best on average", -1, rival); h.Rows != nil {
			all = append(all, h)
		}
	}
	return all
}

// A view is the network as the map shows it.
type view struct {
	*answer.Query
	From, To *netfile.Node
}

func (v view) inDegrees() bool { return v.Network.Coordinates == netfile.Degrees }

// point keeps a network in one piece that lies across the antimeridian.
func (v view) point(x, y float64) picture.Point {
	if start, _, _ := v.From.Position(); v.inDegrees() {
		x -= 360 * math.Round((x-start)/360)
	}
	return picture.Point{X: x, Y: y}
}

func (v view) streets(yield func(from, to picture.Point) bool) {
	var drawn int64
	for link := range v.Network.Links() {
		if link.ID() == drawn {
			continue // the way back
		}
		drawn = link.ID()
		var last picture.Point
		var begun bool
		for x, y := range link.Shape() {
			p := v.point(x, y)
			if begun && math.Abs(p.X-last.X) < v.longestStep() && !yield(last, p) {
				return
			}
			last, begun = p, true
		}
	}
}

// longestStep leaves out a step across the seam on the far side of the globe.
func (v view) longestStep() float64 {
	if v.inDegrees() {
		return 180
	}
	return math.Inf(1)
}

// places returns the nodes besides the two ends, if there is room for their names.
func (v view) places() (places []picture.Place) {
	const most = 40
	for n := range v.Network.Nodes() {
		if x, y, ok := n.Position(); ok && n != v.From && n != v.To {
			if places = append(places, picture.Place{Point: v.point(x, y), Name: n.String()}); len(places) > most {
				return nil
			}
		}
	}
	return places
}
