package osm

import (
	"bytes"
	"strconv"

	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geo"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/roads"
)

// An element is a node, a way or a relation whose children are being read.
type element struct {
	kind    string // empty for one that does not count
	id      int64
	point   geo.Point
	refs    []int64
	tags    roads.Tags
	members []member
}

// readXML reads what is below the root element of e.
func (x *extract) readXML(e *text.Elements) (err error) {
	var current element
	var last [3]string // the kind, ID and version of the element before
	for err == nil && e.Next() {
		switch kind := e.Tag(); {
		case e.Depth == 2:
			x.add(&current)
			current = element{refs: current.refs[:0], tags: current.tags[:0]}
			own := [3]string{kind, e.Get("id"), e.Get("version")}
			if [2]string(own[:2]) == [2]string(last[:2]) && own != last {
				return e.Errorf("", "%s %s has several versions: %w", kind, text.Quote(own[1]), errHistory)
			}
			if last = own; kind == "remark" {
				if remark := e.Content(); bytes.Contains(bytes.ToLower(remark), []byte("error")) {
					return e.Errorf("", "the download is not whole, as Overpass says: %s; ask again, for a smaller area or with a longer timeout", text.Quote(remark))
				}
			}
			// Editors and history files keep what has been deleted.
			if kind != "node" && kind != "way" && kind != "relation" || e.Get("action") == "delete" || e.Get("visible") == "false" {
				continue
			}
			if current.id, err = number(e, "id"); err == nil && kind == "node" {
				current.point, err = position(e)
			}
			current.kind = kind
		case kind == "tag":
			current.tags = append(current.tags, roads.Tag{Key: e.Get("k"), Value: e.Get("v")})
		case kind == "member" && current.kind == "relation" && e.Get("type") != "relation":
			m := member{way: e.Get("type") == "way", role: e.Get("role")}
			m.id, err = number(e, "ref")
			current.members = append(current.members, m)
		case kind == "nd" && current.kind == "way":
			var ref int64
			if ref, err = number(e, "ref"); err == nil && e.Get("lat") != "" { // as Overpass gives it with "out geom"
				var p geo.Point
				if p, err = position(e); err == nil {
					x.addNode(ref, p, nil)
				}
			}
			current.refs = append(current.refs, ref)
		}
	}
	if err != nil {
		return err
	}
	x.add(&current)
	return e.Err()
}

func (x *extract) add(e *element) {
	switch e.kind {
	case "node":
		x.addNode(e.id, e.point, e.tags)
	case "way":
		x.addWay(e.id, e.refs, e.tags)
	case "relation":
		x.addRelation(e.tags, e.members)
	}
}

func number(e *text.Elements, attribute string) (int64, error) {
	n, err := strconv.ParseInt(e.Get(attribute), 10, 64)
	if err != nil {
		return 0, e.Errorf("", "the %s of <%s> is %s, which is not a whole number", attribute, e.Tag(), text.Quote(e.Get(attribute)))
	}
	return n, nil
}

func position(e *text.Elements) (geo.Point, error) {
	lon, lonOK := geo.Coordinate(e.Get("lon"))
	lat, latOK := geo.Coordinate(e.Get("lat"))
	if p := (geo.Point{X: lon, Y: lat}); lonOK && latOK && p.OnGlobe() {
		return p, nil
	}
	return geo.Point{}, e.Errorf("", "lon %s and lat %s are no place on the globe", text.Quote(e.Get("lon")), text.Quote(e.Get("lat")))
}
