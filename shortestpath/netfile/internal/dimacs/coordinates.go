package dimacs

import (
	"cmp"
	"math"

	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/detect"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/draft"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geo"
)

// ReadCoordinates reads a .co file.
//
// The format has whole numbers without a unit. The road networks have millionths
// of degrees, and so is any file taken to whose numbers fit that and are too
// large for metres on a map.
func ReadCoordinates(d *draft.Network, f *detect.File) error {
	const beyondMaps, millionths = 21e6, 1e6
	var words [][]byte
	var placed []int32
	var widest geo.Point
	for f.Next() {
		if words = text.Fields(words[:0], f.Text); len(words) == 0 || words[0][0] == 'c' {
			continue
		}
		if string(words[0]) != "v" || len(words) != 4 {
			return f.Errorf("", `want "v NODE X Y", not %s`, text.Quote(f.Text))
		}
		x, errX := text.PlainNumber(words[2])
		y, errY := text.PlainNumber(words[3])
		if err := cmp.Or(errX, errY); err != nil {
			return f.Errorf("", "%w", err)
		}
		widest = geo.Point{X: max(widest.X, math.Abs(x)), Y: max(widest.Y, math.Abs(y))}
		if max(widest.X, widest.Y) >= 1e15 {
			return f.Errorf("", "%v, %v is too far out to measure", x, y)
		}
		id, ok := d.ByName.Find(string(words[1]))
		if !ok {
			continue // a node without arcs
		}
		n := &d.Nodes[id]
		if n.Placed {
			return f.Errorf("", "node %s already has coordinates", n.Name)
		}
		n.Point, n.Placed, placed = geo.Point{X: x, Y: y}, true, append(placed, id)
	}
	fits := geo.Point{X: widest.X / millionths, Y: widest.Y / millionths}.OnGlobe()
	if d.System == geo.Unknown && fits && max(widest.X, widest.Y) > beyondMaps || d.System == geo.Degrees && !widest.OnGlobe() {
		for _, id := range placed {
			d.Nodes[id].X /= millionths
			d.Nodes[id].Y /= millionths
		}
		d.System = geo.Degrees
	}
	return f.Input.Err()
}
