package points

import (
	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/detect"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/draft"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geo"
)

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
		n.Point, n.Placed = p, true
		return nil
	})
	if d.Declare(r.system); unknown > 0 {
		d.Warnf(f.Name, "rows ignored because no link has their node: %d", unknown)
	}
	return err
}
