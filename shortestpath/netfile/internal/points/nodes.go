package points

import (
	"strings"

	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/detect"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/draft"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geo"
)

// isCentroid reports whether the current row is that of a zone, as GMNS and AequilibraE mark it.
func (r *reader) isCentroid() bool {
	for i, name := range r.names {
		if name == "is_centroid" || name == "node_type" {
			if cell := strings.ToLower(string(r.cells[i])); strings.Contains(cell, "centroid") || name == "is_centroid" && (cell == "1" || cell == "1.0" || cell == "true") {
				return true
			}
		}
	}
	return false
}

// ReadNodes gives the nodes the coordinates in f.
func ReadNodes(d *draft.Network, f *detect.File) error {
	r := newReader(d, f)
	var unknown int
	err := r.each(func(p geo.Point) error {
		id, ok := d.ByName.Find(string(r.cells[r.layout.Node]))
		if !ok {
			unknown++
			return nil
		}
		n := &d.Nodes[id]
		if n.Placed && n.Point != p {
			return r.errorf(r.layout.Node, "%s already has other coordinates", text.Quote(n.Name))
		}
		if n.Point, n.Placed = p, true; r.isCentroid() {
			n.Terminal = true
		}
		return nil
	})
	if d.Declare(r.system); unknown > 0 {
		d.Warnf(f.Name, "rows ignored because no link has their node: %d", unknown)
	}
	return err
}
