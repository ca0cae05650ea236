package geo

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"math"
	"strconv"
	"strings"

	"github.com/twpayne/go-geom"
	"github.com/twpayne/go-geom/encoding/ewkb"
	"github.com/twpayne/go-geom/encoding/wkb"
	"github.com/twpayne/go-geom/encoding/wkbcommon"
	"github.com/twpayne/go-geom/encoding/wkt"
)

// A Kind is a kind of shape, with one part or several.
type Kind int

// The kinds, with their numbers in well-known binary.
const (
	NoShape Kind = iota
	Points
	Lines
	Areas
)

// KindOf returns the kind with the given name in GeoJSON.
func KindOf(name string) Kind { return kinds[strings.TrimPrefix(strings.ToUpper(name), "MULTI")] }

var kinds = map[string]Kind{"POINT": Points, "LINESTRING": Lines, "POLYGON": Areas}

// AppendShape appends the points of a shape in well-known text or binary, with a Break
// between its parts, and returns the system that its SRID names. Web Mercator becomes
// degrees. It fails if cell is no point, line or area, in one part or several.
func AppendShape(points []Point, cell []byte) (_ []Point, kind Kind, system System, ok bool) {
	shape, srid := decode(cell)
	ends := []int{}
	switch shape.(type) {
	case *geom.Point, *geom.MultiPoint:
		kind = Points
	case *geom.LineString, *geom.MultiLineString:
		kind, ends = Lines, shape.Ends()
	case *geom.Polygon:
		kind, ends = Areas, shape.Ends()
	case *geom.MultiPolygon:
		for _, rings := range shape.Endss() {
			ends = append(ends, rings...)
		}
		kind = Areas
	default:
		return points, NoShape, Unknown, shape != nil && shape.Empty()
	}
	if srid > 0 {
		system = SystemOf("EPSG:" + strconv.Itoa(srid))
	}
	all, numbers := points, shape.FlatCoords()
	for i := 0; i < len(numbers); i += shape.Stride() {
		ended := false
		for ; len(ends) > 0 && ends[0] <= i; ends = ends[1:] {
			ended = i > 0
		}
		if ended {
			all = append(all, Break)
		}
		p := Point{numbers[i] + 0, numbers[i+1] + 0} // adding 0 turns -0 into 0
		if !(math.Abs(p.X)+math.Abs(p.Y) < 1e15) {
			return points, NoShape, Unknown, false
		} else if system == Mercator {
			p = FromWebMercator(p)
		}
		all = append(all, p)
	}
	if system == Mercator {
		system = Degrees
	}
	if len(numbers) == 0 {
		kind = NoShape
	}
	return all, kind, system, true
}

// decode returns the shape in a cell with its SRID, or nil.
func decode(cell []byte) (shape geom.T, srid int) {
	defer func() {
		if recover() != nil { // the parser of WKT asserts what it takes for impossible
			shape = nil
		}
	}()
	if cell = bytes.TrimPrefix(cell, []byte(`\x`)); bytes.HasPrefix(cell, []byte("01")) || bytes.HasPrefix(cell, []byte("00")) {
		data, err := hex.AppendDecode(nil, cell)
		if rest, ok := skipWKB(data, true); err != nil || !ok || len(rest) > 0 {
			return nil, 0
		}
		if shape, err = ewkb.Unmarshal(data); err != nil {
			shape, err = wkb.Unmarshal(data, wkbcommon.WKBOptionEmptyPointHandling(wkbcommon.EmptyPointHandlingNaN))
		}
		if err != nil {
			return nil, 0
		}
		return shape, shape.SRID()
	}
	text := strings.ToUpper(string(cell))
	if prefix, rest, found := strings.Cut(text, ";"); found && strings.HasPrefix(prefix, "SRID=") {
		text = rest
		srid, _ = strconv.Atoi(strings.TrimSpace(prefix[len("SRID="):]))
	}
	if strings.Count(text, "COLLECTION") > 1 { // only these can be nested without end
		return nil, 0
	}
	shape, err := wkt.Unmarshal(text)
	if err != nil {
		return nil, 0
	}
	return shape, srid
}

// skipWKB returns what follows a shape. It keeps from the decoder the counts that the data
// cannot back, for which that would allocate, and nesting beyond the parts of one shape.
func skipWKB(data []byte, outermost bool) (rest []byte, ok bool) {
	const hasZ, hasM, hasSRID = 1 << 31, 1 << 30, 1 << 29
	order, ok := binary.ByteOrder(binary.BigEndian), true
	take := func(n uint64) (taken []byte) {
		if ok = ok && n <= uint64(len(data)); !ok {
			return make([]byte, 4)
		}
		taken, data = data[:n], data[n:]
		return taken
	}
	count := func() uint64 { return uint64(order.Uint32(take(4))) }
	if take(1)[0] == 1 {
		order = binary.LittleEndian
	}
	flags := count()
	take(flags & hasSRID / hasSRID * 4)
	code := flags &^ (hasZ | hasM | hasSRID)
	size := 8 * (2 + flags&hasZ/hasZ + flags&hasM/hasM + (min(code/1000, 3)+1)/2)
	switch kind := Kind(code % 1000); kind {
	case Points:
		take(size)
	case Lines:
		take(size * count())
	default:
		for n := count(); n > 0 && ok; n-- {
			if kind == Areas {
				take(size * count())
			} else if ok = outermost; ok {
				data, ok = skipWKB(data, false)
			}
		}
	}
	return data, ok
}

// AppendJSON is AppendShape for the coordinates of a GeoJSON geometry: lists of numbers,
// nested up to four deep.
func AppendJSON(points []Point, s []byte) ([]Point, bool) {
	var xy [2]float64
	var depth, numbers int
	var ended bool // whether a part has just ended
	for len(s) > 0 {
		n := bytes.IndexAny(s, "[], \t\r\n")
		if n < 0 {
			return points, false
		} else if n > 0 {
			if numbers < len(xy) {
				var ok bool
				if xy[numbers], ok = Coordinate(string(s[:n])); !ok {
					return points, false
				}
			}
			numbers++
		}
		switch {
		case s[n] == '[':
			depth++
		case s[n] != ']':
		case numbers == 0:
			depth, ended = depth-1, len(points) > 0
		case numbers == 1:
			return points, false
		default:
			if ended {
				points = append(points, Break)
			}
			points, depth, numbers, ended = append(points, Point{xy[0], xy[1]}), depth-1, 0, false
		}
		if s = s[n+1:]; depth > 4 || depth < 0 {
			return points, false
		}
	}
	return points, depth == 0
}
