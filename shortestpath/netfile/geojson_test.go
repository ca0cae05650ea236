package netfile_test

import (
	"context"
	"fmt"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/robustmoco/robustmoco/internal/testing/testkit"
	"github.com/robustmoco/robustmoco/shortestpath"
	"github.com/robustmoco/robustmoco/shortestpath/netfile"
)

func collection(features ...string) string {
	return `{"type":"FeatureCollection","features":[` + strings.Join(features, ",\n") + "]}"
}

func feature(properties, coordinates string) string {
	return `{"type":"Feature","properties":{` + properties + `},"geometry":{"type":"LineString","coordinates":` + coordinates + "}}"
}

// A thousandth of a degree on a great circle is 111.195 m.
var (
	north    = feature(`"id":"n","t":10,"oneway":"yes"`, "[[0,0],[0,0.001],[0,0.004,12.5]]")
	crossing = collection(north, feature(`"id":"e","t":2`, "[[0,0.001],[0.001,0.001]]"))
	directed = &netfile.Options{Directed: true}
	onlyT    = objectives("t")

	geoJSONReadings = []reading{
		{
			name: "joined at a shared vertex", files: list(crossing), options: objectives("length", "t"),
			want: list("1 0,0>0,0.001 length=111.195+0 t=2.5+0 #n", "2 0,0.001>0,0.004 length=333.585+0 t=7.5+0 #n",
				"3 0,0.001>0.001,0.001 length=111.195+0 t=2+0 #e", "3 0.001,0.001>0,0.001 length=111.195+0 t=2+0 #e"),
		},
		{name: "a single feature, with a byte-order mark", files: list("\ufeff" + north), options: onlyT, want: list("1 0,0>0,0.004 t=10+0 #n")},
		{name: "a feature a line, in UTF-16", files: list(inUTF16(north+"\n"+north, false)), options: onlyT, want: list("1 0,0>0,0.004 t=10+0 #n", "2 0,0>0,0.004 t=10+0 #n")},
		{name: "cut where a route starts", files: list(north), options: &netfile.Options{Objectives: list("t"), From: "0.0001,0.0011"}, want: list("1 0,0>0,0.004 t=10+0 #n", "1 0,0>0,0.0011 t=2.75+0 #n", "1 0,0.0011>0,0.004 t=7.25+0 #n")},
		{
			name: "parts, across the antimeridian", options: directed,
			files: list(`{"type":"MultiLineString","coordinates":[[[179.999,0],[180,0]],[[-180,0],[-179.999,0]]]}`),
			want:  list("1 179.999,0>180,0 length=111.195+0 #1", "2 180,0>-179.999,0 length=111.195+0 #1"),
		},
		{
			name: "other features", options: directed, want: list("1 0,0>0,0.001 length=111.195+0 #3"), warnings: list("a: features that are not lines are ignored: 2"),
			files: list(collection(`{"type":"Feature","geometry":null,"properties":null}`, `{"geometry":{"type":"Point","coordinates":[1,2]}}`,
				`{"geometry":{"type":"GeometryCollection","geometries":[{"type":"Point","coordinates":[1,2]},{"type":"LineString","coordinates":[[0,0],[0,0],[0,0.001]]}]}}`)),
		},
		{
			name: "a length of its own", files: list(feature(`"length":365,"length_dev (%)":"10"`, "[[0,0],[0,0.001]]")),
			options: &netfile.Options{Directed: true, Objectives: list("length", "file_length")},
			want:    list("1 0,0>0,0.001 length=111.195+11.1195 file_length=365+0 #1"), warnings: list(`a: "length" is measured along the geometry…`),
		},
		{
			name: "nodes with names", files: list(feature(`"u":5,"v":6`, "[[0,0],[0,0.001]]")), want: list("1 5>6 length=111.195+0 #1", "1 6>5 length=111.195+0 #1"),
			warnings: list(`a: lines are read as two-way, whatever "u" and "v" say…`),
		},
		{
			name: "mapped ends", files: list(feature(`"p":5,"q":6,"dir":-1,"length":7`, "[[0,0],[0,0.001]]")), options: columns("from=p", "to=q"),
			want: list("1 6>5 length=7+0 #1"),
		},
		{
			name: "planar", files: list(feature("", "[[500000,0],[500003,4]]")), options: directed, want: list("1 500000,0>500003,4 length=5+0 #1"),
			warnings: list("a: the coordinates are taken as planar…"),
		},
		{
			name: "web Mercator", options: directed, want: list("1 0,60>0.001,60 length=55.598+0 #1"),
			files: list(`{"features":[` + feature("", "[[0,8399737.88982],[111.31949,8399737.88982]]") + `],"crs":{"properties":{"name":"urn:ogc:def:crs:EPSG::3857"}}}`),
		},
	}

	geoJSONRefusals = []refusal{
		{list(crossing[:len(crossing)-2]), nil, "a: the file is cut short"},
		{list(crossing + "7"), nil, "a: something other than GeoJSON follows"},
		{list(collection(north, "{,}")), nil, "a: this is not well-formed JSON after feature 1"},
		{list(collection(`{"geometry":[]}`)), nil, "a: feature 1 is not GeoJSON"},
		{list(collection()), nil, "a: the file holds no lines"},
		{list(feature("", `[[0,0],[0,"1"]]`)), nil, "a: feature 1 has coordinates that are not pairs of numbers"},
		{list(feature("", `[[0,0],[0]]`)), nil, "a: feature 1 has coordinates that are not pairs of numbers"},
		{list(feature("", `[[0,0],[0,0]]`)), nil, "a: no line is open and has two different points"},
		{list(feature(`"highway":"primary","hazmat":"no"`, `[[0,0],[0,1]]`)), &netfile.Options{Hazmat: true}, "a: no road is open: each has a ban on dangerous goods"},
		{list(collection(north, feature("", "[[0,0],[1,1]]"))), onlyT, `a, column "t": feature 2: the cell is empty`},
		{list(crossing, crossing), nil, "b: this holds lines, so it is a second network"},
	}
)

func TestGeoJSON(t *testing.T)         { checkReadings(t, geoJSONReadings) }
func TestGeoJSONRefusals(t *testing.T) { checkRefusals(t, geoJSONRefusals) }

// However lines are cut into links, the distance between two vertices is the one
// over the single segments.
func TestCuttingKeepsDistances(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		const side, far = 4, 1e9
		var distance [side * side][side * side]float64
		for i := range distance {
			for j := range distance {
				distance[i][j] = far * math.Min(1, math.Abs(float64(i-j)))
			}
		}
		place := func(v int) string { return fmt.Sprint(1000+v%side, ",", v/side) }
		var features []string
		var used []int
		for range rapid.IntRange(1, 5).Draw(t, "lines") {
			vertices := rapid.SliceOfN(rapid.IntRange(0, side*side-1), 2, 5).Filter(func(v []int) bool { return v[0] != v[1] }).Draw(t, "vertices")
			way := rapid.IntRange(-1, 1).Draw(t, "direction")
			var points []string
			for i, v := range vertices {
				u := vertices[max(0, i-1)]
				step := math.Hypot(float64(u%side-v%side), float64(u/side-v/side))
				if way >= 0 {
					distance[u][v] = step
				}
				if way <= 0 {
					distance[v][u] = step
				}
				points = append(points, "["+place(v)+"]")
			}
			features, used = append(features, feature(fmt.Sprint(`"direction":`, way), "["+strings.Join(points, ",")+"]")), append(used, vertices...)
		}
		for k := range distance {
			for i := range distance {
				for j := range distance {
					distance[i][j] = min(distance[i][j], distance[i][k]+distance[k][j])
				}
			}
		}
		from, to := rapid.SampledFrom(used).Draw(t, "from"), rapid.SampledFrom(used).Draw(t, "to")
		n, err := read(&netfile.Options{From: place(from), To: place(to)}, collection(features...))
		if err != nil {
			t.Fatal(err)
		}
		start, end, err := n.Locate(place(from), place(to))
		if err != nil {
			t.Fatal(err)
		}
		got := far
		if result, err := shortestpath.Solve(context.Background(), n.Graph, start.Node, end.Node, n.Objectives, nil); err == nil {
			got = result.Paths[0].Worst[0]
		}
		if math.Abs(got-distance[from][to]) > 1e-4 {
			t.Fatalf("got %v, want %v", got, distance[from][to])
		}
	})
}
