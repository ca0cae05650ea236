package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/robustmoco/robustmoco/internal/testing/testkit"
)

// bend has a two-way road from 1 to 3 that bends at 2, and a house beside it.
const bend = `<osm version="0.6">
<node id="1" lon="8" lat="50"/> <node id="2" lon="8.01" lat="50"/> <node id="3" lon="8.01" lat="50.01"/>
<node id="4" lon="8.005" lat="50.001"><tag k="building" v="house"/></node>
<way id="77"><nd ref="1"/><nd ref="2"/><nd ref="3"/><tag k="highway" v="primary"/></way></osm>`

func TestFromAMapToAPicture(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "map.svg")
	o := call(bend, "-from 8.01,50.0101 -to 1 -gamma 1 -objectives time -population buildings -format geojson - -plot", path)
	for _, c := range []struct{ text, want string }{
		{o.stderr, "-from 8.01,50.0101 is 11.1 m from the nearest usable node, 3\n"},
		{o.stdout, `"located":{"from":{"node":"3","distance":11.1195}},"credit":"© OpenStreetMap contributors"`},
		{o.stdout, `"link_ids":["77"]`},
		{o.stdout, `"exposure_nominal":4,"exposure_worst":6`},
		{o.stdout, `"coordinates":[[8.01,50.01],[8.01,50],[8,50]]`},
		{readFile(t, path), ">200 m</text>"},
		{readFile(t, path), ">© OpenStreetMap contributors</text>"},
		{succeed(t, bend, "-from 3 -to 1 -undirected -format geojson -"), `"coordinates":[[8.01,50.01],[8.01,50],[8,50]]`},
		{succeed(t, bend, "-from 1 -to 2 -"), "(link 77)"},
		{succeed(t, bend, "-from 1 -to 3 -format csv -"), ",complete,link_ids\n"},
		{succeed(t, bend, "-from 1 -to 3 -format csv -"), ",true,77\n"},
		{succeed(t, bend, "-from 1 -to 3 -objectives exposure -radius 20m -format json - -population", writeFile(t, dir, "p", "lon,lat,pop\n8,50.0001,7\n8,50.001,9\n")), `"worst":[7]`},
	} {
		if !strings.Contains(c.text, c.want) {
			t.Errorf("want %s in %.900s", c.want, c.text)
		}
	}
}

func TestPlanarCoordinatesAreNoGeoJSON(t *testing.T) {
	const line = "-from 1 -to 2 -format geojson - "
	nodes := writeFile(t, t.TempDir(), "nodes", "node,x,y\n1,0.5,0.25\n2,3.5,2\n")
	if o := call("from,to,t\n1,2,1\n", line, nodes); o.status != 1 || !strings.Contains(o.stderr, "add -coordinates degrees") {
		t.Errorf("got %+v, want a refusal", o)
	}
	succeed(t, "from,to,t\n1,2,1\n", line+"-coordinates degrees", nodes)
}

func TestAntimeridian(t *testing.T) {
	for wkt, want := range map[string]string{
		"179 10,-177 14":                `{"type":"MultiLineString","coordinates":[[[179,10],[180,11]],[[-180,11],[-177,14]]]}`,
		"-179 10,179 12,-179 14":        `{"type":"MultiLineString","coordinates":[[[-179,10],[-180,11]],[[180,11],[179,12],[180,13]],[[-180,13],[-179,14]]]}`,
		"179 10,180 10,-180 10,-179 10": `{"type":"MultiLineString","coordinates":[[[179,10],[180,10]],[[-180,10],[-179,10]]]}`,
		"180 10,-179 10":                `{"type":"LineString","coordinates":[[-180,10],[-179,10]]}`,
	} {
		text := succeed(t, "u,v,t,wkt\nA,B,1,\"LINESTRING ("+wkt+")\"\n", "-from A -to B -coordinates degrees -format geojson -")
		if got := decode[struct {
			Features []struct{ Geometry json.RawMessage }
		}](t, text).Features[0].Geometry; string(got) != want {
			t.Errorf("%s: got %s, want %s", wkt, got, want)
		}
	}
}

func TestWalkThroughShowsWhatIsPrinted(t *testing.T) {
	testkit.Bulky(t)
	m := regexp.MustCompile("(?s)\n\\$ robustroute ([^\n]*)\n(.*?)```").FindStringSubmatch(readFile(t, "../../docs/maps.md"))
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(testkit.Shared(t, "networks/osm-monaco"))); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
	if o := call("", m[1]); !strings.HasPrefix(o.stderr+o.stdout, m[2]) {
		t.Errorf("the manual shows\n%s\nbut the command prints\n%s%s", m[2], o.stderr, o.stdout)
	}
}
