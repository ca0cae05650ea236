package draft

import (
	"cmp"
	"math"

	"github.com/robustmoco/robustmoco/internal/decimal"
	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/roads"
)

// An Arc is a link in one direction.
type Arc struct {
	Link     int32
	Backward bool
}

// Ends returns the nodes of an arc in travel order.
func (d *Network) Ends(a Arc) (tail, head int32) {
	if a.Backward {
		return d.To[a.Link], d.From[a.Link]
	}
	return d.From[a.Link], d.To[a.Link]
}

// Open returns the directions in which a road is open, and those of them in which it is
// only for destination traffic. It passes over some rules.
func Open(r *roads.Road, ignored roads.Rule) (open, local Direction) {
	for i, way := range []Direction{Forward, Backward} {
		if r.Barred[i]&^ignored == 0 {
			if open |= way; r.Local[i] {
				local |= way
			}
		}
	}
	return open, local
}

// Times returns the objective time for roads of the given lengths.
func Times(rows []roads.Road, metres func(row int) float64) Costs {
	time := Costs{Name: "time", Unit: "s", Back: new(Values), Derived: true, Upward: true, Assumed: true}
	for row := range rows {
		length := metres(row)
		for side, values := range []*Values{&time.Values, time.Back} {
			var seconds float64
			if r := &rows[row]; r.Speed[side] > 0 {
				seconds = r.Seconds(side, text.Round(length, 3)) // as a table has it
			}
			values.Nominal, values.Deviation = append(values.Nominal, seconds), append(values.Deviation, seconds*rows[row].Delay)
		}
	}
	return time
}

// AddPart gives a new link what goes with the stretch of a row between two shares of its
// length: its costs in proportion, its direction and its names. The row may be a link of d.
func (d *Network) AddPart(rows *Network, row int, from, to float64) {
	const longest = 128 // bounds what is copied for each link of a line
	link := len(d.Shares)
	share := to - from
	if row < len(rows.Shares) {
		share *= rows.Shares[row]
	}
	d.Shares, d.Directions = append(d.Shares, share), append(d.Directions, rows.Direction(row))
	if rows.Local != nil {
		d.Local = append(d.Local, rows.Local[row])
	}
	for _, t := range [][2]*Texts{{d.IDs, rows.IDs}, {d.Streets, rows.Streets}} {
		if name := t[1].At(row); t[0] != nil {
			t[0].Put(link, name[:min(len(name), longest)])
		}
	}
	for k, c := range rows.Costs {
		// It rounds the running total, so that the parts of a cost add up to it.
		of := func(x float64) float64 {
			if x == 0 || math.IsNaN(x) || from == 0 && to == 1 && !c.Derived {
				return x
			}
			const digits = 11 // leave room for the sums
			n := max(0, min(decimal.Places(x)+3, digits-int(math.Log10(math.Abs(x)))))
			if c.Derived {
				n = d.System.Places()
			}
			return text.Round(text.Round(x*to, n)-text.Round(x*from, n), n)
		}
		for _, v := range [][2]*Values{{&d.Costs[k].Values, &c.Values}, {d.Costs[k].Back, c.Back}} {
			if whole := cmp.Or(v[1], new(Values)); whole.Nominal != nil {
				if v[0].Nominal = append(v[0].Nominal, of(whole.Nominal[row])); whole.Deviation != nil {
					v[0].Deviation = append(v[0].Deviation, of(whole.Deviation[row]))
				}
			}
		}
	}
}
