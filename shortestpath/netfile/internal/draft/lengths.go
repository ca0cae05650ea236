package draft

import (
	"slices"

	"github.com/robustmoco/robustmoco/internal/decimal"
	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geo"
)

// Unmeasured are the links for which a file has left the length out, as GMNS allows.
type Unmeasured struct {
	Links []bool // by link, or nil for none
	Err   error  // to give if they have no coordinates either
}

// Measure gives those links their length from the coordinates. Files are often
// wrong about their unit, so it is taken from the median of the other links.
func (d *Network) Measure(file string) error {
	i := slices.IndexFunc(d.Costs, func(c Costs) bool { return c.Name == "length" })
	if d.Unmeasured.Links == nil || i < 0 {
		return nil
	}
	lengths := d.Costs[i].Nominal
	var scales []float64
	var places, count int
	for link, lacking := range d.Unmeasured.Links {
		line := d.Shapes.Of(link)
		if a, b := d.Nodes[d.From[link]], d.Nodes[d.To[link]]; len(line) == 0 && a.Placed && b.Placed {
			line = []geo.Point{a.Point, b.Point}
		}
		switch along := d.System.Length(line); {
		case lacking && len(line) == 0:
			return d.Unmeasured.Err
		case lacking:
			lengths[link] = along
			count++
		case along > 0 && lengths[link] > 0:
			scales, places = append(scales, lengths[link]/along), max(places, decimal.Places(lengths[link]))
		}
	}
	scale, unit := 1.0, "the unit of the coordinates"
	if slices.Sort(scales); len(scales) > 0 {
		scale, unit = scales[len(scales)/2], "the unit of the others"
	} else if d.System == geo.Degrees {
		unit = "metres"
	}
	for link, lacking := range d.Unmeasured.Links {
		if !lacking {
			continue
		}
		if lengths[link] = text.Round(lengths[link]*scale, min(max(places, 3), 9)); !text.Finite(lengths[link]) {
			return d.Unmeasured.Err
		}
	}
	d.Warnf(file, "links without a length are measured from their coordinates, in %s: %d", unit, count)
	return nil
}
