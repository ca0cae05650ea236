// Package exposure counts the people near each link of a network.
package exposure

import (
	"cmp"
	"slices"

	"github.com/robustmoco/robustmoco/internal/decimal"
	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/draft"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geo"
)

// Name is that of the objective.
const Name = "exposure"

// A Place is where some people are.
type Place struct {
	geo.Point
	People, Deviation float64
}

// Costs returns, for each link, the people within radius of its line. It also
// returns how many places are near any link.
func Costs(d *draft.Network, places []Place, radius float64) (c draft.Costs, near int, err error) {
	t := make(tree, len(places))
	var decimals int
	for i, p := range places {
		t[i] = site{at: d.System.InSpace(p.Point), people: p.People, deviation: p.Deviation, link: -1}
		decimals = max(decimals, min(6, decimal.Places(p.People)), min(6, decimal.Places(p.Deviation)))
	}
	t.build(0)
	c = draft.Costs{Name: Name, Upward: true}
	c.Nominal, c.Deviation = make([]float64, len(d.From)), make([]float64, len(d.From))
	for link := range d.From {
		if d.Direction(link) == draft.Closed {
			continue
		}
		var people, deviation float64
		var last vector
		var points int
		from, to := &d.Nodes[d.From[link]], &d.Nodes[d.To[link]]
		for p := range d.Shapes.Along(link, from, to, false) {
			at := d.System.InSpace(p)
			if points++; points > 1 {
				t.near(0, last, at, radius, func(s *site) {
					if s.link != link {
						s.link, people, deviation = link, people+s.people, deviation+s.deviation
					}
				})
			}
			last = at
		}
		if points == 0 {
			return c, 0, text.Invalidf("exposure needs coordinates, but the link from %s to %s has none; add the file of nodes", text.Quote(from.Name), text.Quote(to.Name))
		}
		if !text.Finite(people + deviation) {
			return c, 0, text.Invalidf("the population is too large to add up")
		}
		c.Nominal[link], c.Deviation[link] = text.Round(people, decimals), text.Round(deviation, decimals)
	}
	for _, s := range t {
		if s.link >= 0 {
			near++
		}
	}
	return c, near, nil
}

type vector = [3]float64

// A site is a Place in space.
type site struct {
	at                vector
	people, deviation float64
	link              int // the last that counted it
}

// A tree is a k-d tree: its middle site parts the others along one axis, and the
// two halves are trees along the next.
type tree []site

func (t tree) build(axis int) {
	if len(t) > 1 {
		slices.SortFunc(t, func(a, b site) int { return cmp.Compare(a.at[axis], b.at[axis]) })
		t[:len(t)/2].build((axis + 1) % 3)
		t[len(t)/2+1:].build((axis + 1) % 3)
	}
}

// near visits the sites within radius of the segment from a to b.
func (t tree) near(axis int, a, b vector, radius float64, visit func(*site)) {
	if len(t) == 0 {
		return
	}
	s := &t[len(t)/2]
	below, above := min(a[axis], b[axis])-radius <= s.at[axis], s.at[axis] <= max(a[axis], b[axis])+radius
	if below && above && geo.SquaredDistance(s.at, a, b) <= radius*radius {
		visit(s)
	}
	if below {
		t[:len(t)/2].near((axis+1)%3, a, b, radius, visit)
	}
	if above {
		t[len(t)/2+1:].near((axis+1)%3, a, b, radius, visit)
	}
}
