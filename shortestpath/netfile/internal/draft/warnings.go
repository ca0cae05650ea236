package draft

import (
	"slices"

	"github.com/robustmoco/robustmoco/internal/input/text"
)

// WarnOfUnplaced reports the nodes that a file of coordinates has left out.
func (d *Network) WarnOfUnplaced(file string) {
	var missing int
	var first string
	for _, n := range d.Nodes {
		if !n.Placed {
			if missing++; missing == 1 {
				first = n.Name
			}
		}
	}
	if missing > 0 {
		d.Warnf(file, "nodes without coordinates: %d of %d, such as %s", missing, len(d.Nodes), text.Quote(first))
	}
}

// noData are the numbers that tools write where they have no value.
var noData = []float64{-99, -999, -999.9, -9998, -9999, -9999.9, -9999.99, -32767, -32768, -99999, -999999, -9999999, -99999999, -999999999, -2147483647, -2147483648}

// WarnOfMissingValues reports a cost that likely stands for no value: one of the
// usual ones, far below the others.
func (d *Network) WarnOfMissingValues(file string) {
	for _, c := range d.Costs {
		if !d.Wants(c.Name) {
			continue
		}
		values := c.Nominal
		if c.Back != nil {
			values = slices.Concat(values, c.Back.Nominal)
		}
		var suspect, other float64 // the lowest value that may be one, and the lowest else
		var count, first int
		var positive bool
		for i, x := range values {
			switch {
			case x >= 0:
				positive = positive || x > 0
			case x < -1e30 || slices.Contains(noData, x) || x == -1 && c.Name == "cost":
				if count++; x < suspect {
					suspect, first = x, i%len(d.From)
				}
			default:
				other = min(other, x)
			}
		}
		if count > 0 && positive && suspect < 10*other {
			d.Warnf(file, "%s is %v from %s to %s, which is likely a missing value (%d in all); it is used as a cost, so remove the link or close it with inf",
				text.Quote(c.Name), suspect, text.Quote(d.Nodes[d.From[first]].Name), text.Quote(d.Nodes[d.To[first]].Name), count)
		}
	}
}

// WarnOfLookalikes reports the first two nodes that are likely meant to be one.
func (d *Network) WarnOfLookalikes(f *text.Input) {
	seen := map[string]int32{}
	for _, n := range d.Nodes {
		like := text.Likeness(n.Name)
		if like == n.Name {
			continue
		}
		other, ok := d.ByName[like]
		if !ok {
			other, ok = seen[like]
		}
		if ok {
			d.Warnf(f.Name, "%s and %s look alike, but are read as different nodes", text.Quote(d.Nodes[other].Name), text.Quote(n.Name))
			return
		}
		seen[like] = n.ID
	}
}
