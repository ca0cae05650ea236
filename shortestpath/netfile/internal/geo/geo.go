// Package geo measures and parses points and lines, in degrees or on a plane.
package geo

import (
	"math"
	"regexp"
	"strconv"
	"strings"
)

// A Point is a position. In degrees, X is the longitude.
type Point struct{ X, Y float64 }

// Break stands between the parts of a line that has several.
var Break = Point{X: math.NaN()}

// IsBreak reports whether p is Break.
func (p Point) IsBreak() bool { return math.IsNaN(p.X) }

// OnGlobe reports whether p can be a longitude and a latitude.
func (p Point) OnGlobe() bool { return math.Abs(p.X) <= 180 && math.Abs(p.Y) <= 90 }

// String writes p as ParsePoint reads it.
func (p Point) String() string {
	return strconv.FormatFloat(p.X, 'f', -1, 64) + "," + strconv.FormatFloat(p.Y, 'f', -1, 64)
}

// ParsePoint reads "x,y".
func ParsePoint(s string) (p Point, ok bool) {
	x, y, _ := strings.Cut(strings.ReplaceAll(s, "−", "-"), ",")
	var okX, okY bool
	p.X, okX = Coordinate(strings.TrimSpace(x))
	p.Y, okY = Coordinate(strings.TrimSpace(y))
	return p, okX && okY
}

// Coordinate parses a number that is small enough to measure with.
func Coordinate(s string) (float64, bool) {
	x, err := strconv.ParseFloat(s, 64)
	return x + 0, err == nil && math.Abs(x) < 1e15 // adding 0 turns -0 into 0
}

// Centre returns the mean of the corners of a shape's first part.
func Centre(shape []Point) Point {
	var sum Point // of the offsets from the first corner
	var n float64
	for i, p := range shape {
		if p.IsBreak() || i > 0 && p == shape[0] {
			break
		}
		sum, n = Point{sum.X + p.X - shape[0].X, sum.Y + p.Y - shape[0].Y}, n+1
	}
	return Point{shape[0].X + sum.X/n, shape[0].Y + sum.Y/n}
}

// A System is a kind of coordinates.
type System int

// Distances are metres in Degrees, and in the coordinates' own unit otherwise.
const (
	Unknown System = iota
	Degrees
	Planar
	Mercator // the projection of web maps, whose metres are not those on the ground; readers turn it into Degrees
)

var (
	// geographic matches the EPSG codes of geographic systems: the block from
	// 4000, and the newer ones of North America, Japan and Australia.
	geographic = regexp.MustCompile(`(?i)^(.*epsg\D+(\d+\.[\d.]*:|0/)?)?(4[1-46]\d\d|4759|4979|6318|6668|7844)$|crs:*84|longlat|latlong|^wgs ?84$|^geogc`)
	projected  = regexp.MustCompile(`(?i)\d{4,6}$|proj|utm`)
	mercator   = regexp.MustCompile(`(^|\D)(3857|900913|102100)\W*$|(?i:pseudo.?mercator|web.?mercator)`)
)

// SystemOf returns the kind of a named coordinate reference system.
func SystemOf(crs string) System {
	switch crs = strings.TrimSpace(crs); {
	case mercator.MatchString(crs):
		return Mercator
	case geographic.MatchString(crs):
		return Degrees
	case projected.MatchString(crs):
		return Planar
	}
	return Unknown
}

// FromWebMercator returns p in degrees.
func FromWebMercator(p Point) Point {
	const equator = 6378137
	degrees := func(angle float64) float64 { return math.Round(angle/radian*1e9) / 1e9 }
	return Point{degrees(p.X / equator), degrees(math.Atan(math.Sinh(p.Y / equator)))}
}

const (
	earthRadius = 6371008.8 // the mean, in metres
	radian      = math.Pi / 180
)

// Distance returns how far a is from b; in degrees, by the haversine formula.
func (s System) Distance(a, b Point) float64 {
	if s != Degrees {
		return math.Hypot(a.X-b.X, a.Y-b.Y)
	}
	x, y := math.Sin((a.X-b.X)*radian/2), math.Sin((a.Y-b.Y)*radian/2)
	return 2 * earthRadius * math.Asin(min(1, math.Sqrt(y*y+math.Cos(a.Y*radian)*math.Cos(b.Y*radian)*x*x)))
}

// Places returns the decimals of a length: millimetres, or finer on a plane whose
// unit may be much larger than a metre.
func (s System) Places() int {
	if s == Degrees {
		return 3
	}
	return 6
}

// Length returns the length of a line's parts.
func (s System) Length(line []Point) (length float64) {
	for i := 1; i < len(line); i++ {
		if !line[i-1].IsBreak() && !line[i].IsBreak() {
			length += s.Distance(line[i-1], line[i])
		}
	}
	return length
}

// InSpace returns p in three dimensions, where short distances are those of
// Distance and neither the poles nor the antimeridian are special.
func (s System) InSpace(p Point) [3]float64 {
	if s != Degrees {
		return [3]float64{p.X, p.Y}
	}
	sinX, cosX := math.Sincos(p.X * radian)
	sinY, cosY := math.Sincos(p.Y * radian)
	return [3]float64{earthRadius * cosY * cosX, earthRadius * cosY * sinX, earthRadius * sinY}
}

// Area returns the square metres within a small ring in degrees.
func Area(ring []Point) float64 {
	var twice float64
	for i := 2; i < len(ring); i++ {
		o, a, b := ring[0], ring[i-1], ring[i]
		twice += math.Remainder(a.X-o.X, 360)*(b.Y-o.Y) - math.Remainder(b.X-o.X, 360)*(a.Y-o.Y)
	}
	return math.Abs(twice) / 2 * math.Cos(ring[0].Y*radian) * (earthRadius * radian) * (earthRadius * radian)
}

// SquaredDistance measures in space from p to the nearest point between a and b.
func SquaredDistance(p, a, b [3]float64) (squared float64) {
	var along, length float64
	for i := range p {
		along, length = along+(p[i]-a[i])*(b[i]-a[i]), length+(b[i]-a[i])*(b[i]-a[i])
	}
	if length > 0 {
		along = min(1, max(0, along/length))
	}
	for i := range p {
		off := p[i] - a[i] - along*(b[i]-a[i])
		squared += off * off
	}
	return squared
}

// Touches reports whether the segment from a to b meets the area within some closed rings, which
// have a Break between them.
func Touches(rings []Point, a, b Point) (inside bool) {
	side := func(p, q, r Point) float64 { return (q.X-p.X)*(r.Y-p.Y) - (q.Y-p.Y)*(r.X-p.X) }
	for i := 1; i < len(rings); i++ {
		p, q := rings[i-1], rings[i]
		if p.IsBreak() || q.IsBreak() {
			continue
		}
		overlap := max(p.X, q.X) >= min(a.X, b.X) && max(a.X, b.X) >= min(p.X, q.X) && max(p.Y, q.Y) >= min(a.Y, b.Y) && max(a.Y, b.Y) >= min(p.Y, q.Y)
		if overlap && side(p, q, a)*side(p, q, b) <= 0 && side(a, b, p)*side(a, b, q) <= 0 {
			return true
		}
		if p.Y > a.Y != (q.Y > a.Y) && side(p, q, a) > 0 == (q.Y > p.Y) { // a ray from a crosses it
			inside = !inside
		}
	}
	return inside
}
