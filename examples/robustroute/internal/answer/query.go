// Package answer holds what a search found, for the packages that write it.
package answer

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/graph"

	"github.com/robustmoco/robustmoco/examples/internal/show"
	"github.com/robustmoco/robustmoco/robust"
	"github.com/robustmoco/robustmoco/robust/observed"
	"github.com/robustmoco/robustmoco/shortestpath"
	"github.com/robustmoco/robustmoco/shortestpath/netfile"
)

// A Query is what was asked.
type Query struct {
	Network   *netfile.Network
	Names     []string // of the objectives
	Trip      Trip     // unless there are pairs
	Pairs     bool
	Limits    []float64 // by objective, or nil
	Tolerance float64   // ε
	Choose    Rule
	Stream    bool
	// By objective, the tables for the fit and for the backtest, or nil. Tested is nil if all are.
	Observed, Tested []observed.Table[netfile.Link]
}

// A Trip is the places that routes must visit.
type Trip struct {
	// Stops has the starts, each via point and the ends, of which there are none for every node.
	Stops [][]netfile.Stop
}

// ToAll reports whether routes lead to every node.
func (t Trip) ToAll() bool { return t.Stops != nil && t.Stops[len(t.Stops)-1] == nil }

func (t Trip) node(i int) graph.Node {
	var nodes []graph.Node
	for _, stop := range t.Stops[i] {
		nodes = append(nodes, stop.Node)
	}
	return shortestpath.AnyOf(nodes...)
}

// From returns the start.
func (t Trip) From() graph.Node { return t.node(0) }

// To returns the destination.
func (t Trip) To() graph.Node { return t.node(len(t.Stops) - 1) }

// Via returns the points between.
func (t Trip) Via() (nodes []graph.Node) {
	for i := 1; i < len(t.Stops)-1; i++ {
		nodes = append(nodes, t.node(i))
	}
	return nodes
}

// Role returns the flag for stop i.
func (t Trip) Role(i int) string {
	switch i {
	case 0:
		return "from"
	case len(t.Stops) - 1:
		return "to"
	}
	return "via"
}

// Ends says where the routes lead.
func (t Trip) Ends() string {
	var parts []string
	for i, stops := range t.Stops {
		var names []string
		for _, stop := range stops {
			names = append(names, show.Short(stop.Node.String()))
		}
		parts = append(parts, t.Role(i), cmp.Or(strings.Join(names, " or "), "other nodes"))
	}
	return strings.Join(parts, " ")
}

// A Located is the node for a place that was given by coordinates.
type Located struct {
	Node     string  `json:"node"`
	Distance float64 `json:"distance"`
}

// Located returns those by their flags, with a number from the second use of one: from, via, via2.
func (t Trip) Located() map[string]Located {
	located, uses := map[string]Located{}, map[string]int{}
	for i, stops := range t.Stops {
		for _, stop := range stops {
			name := t.Role(i)
			if uses[name]++; uses[name] > 1 {
				name += strconv.Itoa(uses[name])
			}
			if stop.Located {
				located[name] = Located{stop.Node.String(), show.SixDigits(stop.Distance)}
			}
		}
	}
	return located
}

// History returns the table that a picture shows for objective i, or nil.
func (q *Query) History(i int) observed.Table[netfile.Link] {
	if q.Tested != nil && q.Tested[i] != nil {
		return q.Tested[i]
	}
	return q.Observed[i]
}

// Gammas returns the Γ of each objective.
func Gammas(objectives []robust.Objective[netfile.Link]) (gammas []float64) {
	for _, o := range objectives {
		gammas = append(gammas, o.Gamma)
	}
	return gammas
}

// HasLinkIDs reports whether the file gives its links IDs of its own.
func (q *Query) HasLinkIDs() bool { return q.anyLink(netfile.Link.Name) }

// HasStreets reports whether it names their streets.
func (q *Query) HasStreets() bool { return q.anyLink(netfile.Link.Street) }

func (q *Query) anyLink(text func(netfile.Link) string) bool {
	for link := range q.Network.Links() {
		if text(link) != "" {
			return true
		}
	}
	return false
}

// Goals returns those of the values, one for each objective, whose objectives
// take part in dominance.
func Goals[T any](network *netfile.Network, values []T) (kept []T) {
	for i, o := range network.Objectives {
		if !o.LimitOnly {
			kept = append(kept, values[i])
		}
	}
	return kept
}

// Unit returns the one in which people see objective i, and how many of its own make that. The
// seconds and metres of a map become minutes and kilometres.
func (q *Query) Unit(i int) (unit string, size float64) {
	switch unit = q.Network.Units[i]; {
	case q.Observed[i] != nil:
		return "", 1 // the table has a unit of its own
	case q.Network.Credit != "" && unit == "s":
		return "min", 60
	case q.Network.Credit != "" && unit == "m":
		return "km", 1000
	}
	return unit, 1
}

// InUnit returns a value of objective i as people see it.
func (q *Query) InUnit(i int, x float64) float64 {
	if _, size := q.Unit(i); size != 1 {
		return math.Round(x/size*1000) / 1000
	}
	return x
}

// InUnits is InUnit for a value of each objective.
func (q *Query) InUnits(values []float64) []float64 {
	shown := make([]float64, len(values))
	for i, x := range values {
		shown[i] = q.InUnit(i, x)
	}
	return shown
}

// UnitNote tells where the units differ from those that people see, or is empty.
func (q *Query) UnitNote() string {
	var parts []string
	for i, name := range q.Names {
		if _, size := q.Unit(i); size != 1 {
			parts = append(parts, show.Short(name)+" in "+q.Network.Units[i])
		}
	}
	if parts == nil {
		return ""
	}
	return "Flags and the other formats have " + strings.Join(parts, " and ") + "."
}

// Headings returns the names of the objectives with their units, and with the limit of those
// that only have to keep it.
func (q *Query) Headings() (headings []string) {
	for i, o := range q.Network.Objectives {
		heading := show.Short(o.Name)
		if unit, _ := q.Unit(i); unit != "" {
			heading += " (" + show.Short(unit) + ")"
		}
		if o.LimitOnly && o.Maximize {
			heading += " ≥ " + show.Number(q.InUnit(i, q.Limits[i]))
		} else if o.LimitOnly {
			heading += " ≤ " + show.Number(q.InUnit(i, q.Limits[i]))
		}
		headings = append(headings, heading)
	}
	return headings
}

// constraints words the objectives that only have to keep their limits, for a title.
func (q *Query) constraints() (text string) {
	for i, heading := range q.Headings() {
		if q.Network.Objectives[i].LimitOnly {
			text += ", " + heading
		}
	}
	return text
}
