package netfile_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/robustmoco/robustmoco/shortestpath/netfile"
)

// The village has a road north through 1, 2, 3 and 4, a one-way street east from
// 3, a footway from 2, a house of 494.6 m² beside the road and a hut-sized one as
// a point. Its nodes are a thousandth of a degree apart, which is 111.195 m.
var village = osmMap{
	nodes: []osmNode{
		{1, 0, 0, ""}, {2, 0, 1e4, "highway=crossing"}, {3, 0, 2e4, ""}, {4, 0, 3e4, ""}, {-5, 1e4, 2e4, ""}, {6, -1e4, 1e4, ""},
		{11, 1000, 4000, ""}, {12, 3000, 4000, ""}, {13, 3000, 6000, ""}, {14, 1000, 6000, ""}, {15, 8000, 2.1e4, "building=house building:levels=1"},
	},
	ways: []osmWay{
		{70, []int64{1, 2, 3, 4}, "highway=primary maxspeed=36 maxspeed:backward=18"},
		{71, []int64{3, -5, 99}, "highway=living_street oneway=yes"},
		{72, []int64{2, 6}, "highway=footway"},
		{73, []int64{11, 12, 13, 14, 11}, "building=yes building:levels=3"},
	},
}

func TestOSM(t *testing.T) {
	reversed := osmMap{slices.Clone(village.nodes), village.ways}
	slices.Reverse(reversed.nodes)
	deleted := `<way id="9" action="delete"><nd ref="1"/><nd ref="6"/><tag k="highway" v="primary"/></way></osm>`
	var cases []reading
	for name, text := range map[string]string{
		"XML": village.xml(), "gzip": packed(village.xml()), "unsorted": reversed.xml(), "a deleted way": strings.Replace(village.xml(), "</osm>", deleted, 1),
		"PBF": village.pbf(pbfStyle{}), "dense": village.pbf(pbfStyle{dense: true}), "raw": village.pbf(pbfStyle{raw: true}),
	} {
		cases = append(cases, reading{
			name: name, files: list(text), options: &netfile.Options{Exposure: &netfile.Exposure{Radius: 30}},
			want: list(
				"1 1>3 time=22.239+17.791 length=222.39+0 exposure=30+15 #70", "1 3>1 time=44.478+35.582 length=222.39+0 exposure=30+15 #70",
				"2 3>4 time=11.12+8.896 length=111.195+0 exposure=0+0 #70", "2 4>3 time=22.239+17.792 length=111.195+0 exposure=0+0 #70",
				"3 3>-5 time=40.03+8.006 length=111.195+0 exposure=2+1 #71"),
			warnings: list("a: roads that are cut short because the map lacks some of their nodes: 1"),
		})
	}
	checkReadings(t, cases)
}

func TestOSMOptions(t *testing.T) {
	o := &netfile.Options{Objectives: list("time"), From: "2", Deviation: 0.1, Undirected: true}
	want := list("1 1>2 time=11.12+1.112 #70", "1 2>1 time=22.239+2.2239 #70")
	if diff := cmp.Diff(want, describe(mustRead(t, o, village.xml()))[5:7]); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	const overpass = `<osm version="0.6"><way id="7"><nd ref="1" lat="0" lon="0"/><nd ref="2" lat="0.001" lon="0"/><tag k="highway" v="motorway"/></way>
<relation id="8"><tag k="type" v="restriction"/><tag k="restriction" v="no_u_turn"/></relation></osm>`
	checkReadings(t, []reading{{
		name: "positions on the ways", files: list(overpass), options: objectives("length"),
		want: list("1 1>2 length=111.195+0 #7"), warnings: list("a: not honoured: turn restrictions whose members are missing or do not meet (1)"),
	}})
}

func TestTags(t *testing.T) {
	// want has the speeds in km/h, forward and backward, with 0 for closed.
	for tags, want := range map[string]string{
		"highway=residential":                                "30 30",
		"highway=motorway":                                   "110 0",
		"highway=motorway oneway=no maxspeed=none":           "110 110",
		"highway=primary junction=roundabout":                "50 0",
		"highway=primary oneway=-1 maxspeed=30+mph":          "0 48",
		"highway=primary oneway=reversible":                  "0 0",
		"highway=primary oneway=yes oneway:motor_vehicle=no": "50 50",
		"highway=primary oneway:bicycle=yes maxspeed=70;30":  "30 30",
		"highway=primary maxspeed=FR:rural":                  "80 80",
		"highway=primary maxspeed=DE:zone30":                 "30 30",
		"highway=primary maxspeed=0 maxspeed:forward=walk":   "6 50",
		"highway=service access=private":                     "0 0",
		"highway=service access=no motorcar=yes":             "15 15",
		"highway=service access=yes motor_vehicle=no":        "0 0",
		"highway=service vehicle=agricultural;destination":   "15 15",
		"highway=service motor_vehicle:backward=no":          "15 0",
		"highway=track":                                            "0 0",
		"highway=construction":                                     "0 0",
		"highway=trunk hazmat=no":                                  "80 80",
		"highway=trunk hazmat=no load=hazmat":                      "0 0",
		"highway=trunk hazmat=designated load=hazmat":              "80 80",
		"highway=trunk hazmat:water=no load=hazmat":                "0 0",
		"highway=trunk hazmat=no hazmat:forward=yes load=hazmat":   "80 0",
		"highway=trunk hazmat:E=no hazmat=permissive load=hazmat ": "0 0",
	} {
		m := osmMap{village.nodes, []osmWay{{1, []int64{1, 2}, tags}, {2, []int64{3, 4}, "highway=service"}}}
		n := mustRead(t, &netfile.Options{Hazmat: strings.Contains(tags, "load=hazmat")}, m.xml())
		speeds := map[string]float64{}
		for link := range n.Links() {
			seconds, _ := n.Objectives[0].Cost(link)
			speeds[fmt.Sprint(link.From())] = 111.195 / seconds * 3.6
		}
		if got := fmt.Sprintf("%.0f %.0f", speeds["1"], speeds["2"]); got != want {
			t.Errorf("%s: got the speeds %s, want %s", tags, got, want)
		}
	}
}

var (
	pbfHeader   = blob("OSMHeader", nil, true)
	osmRefusals = []refusal{
		{list(osmMap{nodes: village.nodes}.xml()), nil, "a: the map has no road that a car may use"},
		{list(osmMap{ways: village.ways}.xml()), nil, "a: the map lacks the nodes of its roads"},
		{list(`<osm version="0.6"><node id="1" lat="91" lon="0"/></osm>`), nil, `a, line 1: lon "0" and lat "91" are no place`},
		{list(`<osm version="0.6"><way id="x"/></osm>`), nil, `a, line 1: the id of <way> is "x"`},
		{list(strings.TrimSuffix(village.xml(), "</osm>")), nil, "a, line 17: the file is cut short"},
		{list(village.pbf(pbfStyle{})[:200]), nil, "a: the file is cut short"},
		{list(blob("OSMHeader", message{}.bytes(4, []byte("HistoricalInformation")), true)), nil, "a: this is a history file"},
		{list(blob("OSMHeader", message{}.bytes(4, []byte("Future")), true)), nil, `a: the file needs the feature "Future"`},
		{list(pbfHeader + blob("OSMData", []byte{0x12, 0x7f}, true)), nil, "a: the PBF data is damaged"},
		{list(pbfHeader + blob("OSMData", message{}.bytes(2, message{}.bytes(3, message{}.number(1, 1).number(2, 5).number(3, 5))), true)), nil, "a: the PBF data is damaged"},
		{list(village.xml()), &netfile.Options{Maximize: list("time")}, `"time" cannot be maximised`},
	}
)

func TestOSMRefusals(t *testing.T) { checkRefusals(t, osmRefusals) }
