package netfile_test

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/robustmoco/robustmoco/internal/testing/testkit"
	"github.com/robustmoco/robustmoco/shortestpath"
	"github.com/robustmoco/robustmoco/shortestpath/netfile"
)

var lorry = &netfile.Vehicle{Weight: 26, Axle: 11.5, Height: 3.6, Width: 2.55, Length: 10}

// outcome words the front between the places of some options: each route's worst case and
// the names of its links, then the warnings. It is the message of any error.
func outcome(t interface{ Context() context.Context }, n *netfile.Network, err error, o *netfile.Options, gamma float64) string {
	if err != nil {
		return err.Error()
	}
	start, end, err := n.Locate(o.From, o.To)
	if err != nil {
		return err.Error()
	}
	for i := range n.Objectives {
		n.Objectives[i].Gamma = gamma
	}
	result, err := shortestpath.Solve(t.Context(), n.Graph, start.Node, end.Node, n.Objectives, nil)
	if err != nil {
		return fmt.Sprint("no route: ", n.Obstacles(start.Node, end.Node))
	}
	var text string
	for _, p := range result.Paths {
		text += fmt.Sprint(p.Worst)
		for _, link := range p.Elements {
			text += strings.TrimSuffix(" #"+link.Name(), " #")
		}
	}
	return strings.Join(append([]string{text}, n.Warnings...), "; ")
}

func TestFilesAsTheirAuthorsMeantThem(t *testing.T) {
	for _, c := range []struct {
		files, from, to, objective string
		gamma                      float64
		want                       string
	}{
		{"twins.geojson", "1", "2", "time", 1, "[60]"},
		{"othertags.geojson", "10,50", "10.01,50", "", 0, "[1321.83"},
		{"roundabout.geojson", "9.99,50", "10.001,50.01", "", 0, "[2112.06"},
		{"steps.geojson", "10,50", "10.01,50", "", 0, "[1321.834] #2; steps.geojson: by their OpenStreetMap tags, lines are left out: 1"},
		{"speed.csv", "1", "2", "", 0, "[100]"},
		{"ids.graphml", "1", "2", "", 0, "[200]"},
		{"fftt.csv", "1", "2", "", 0, "[5 20] #1[8 6] #2 #3"},
		{"osm2po.csv", "2", "1", "", 0, "[2.5 0.05]"},
		{"rounding.csv", "A", "B", "", 0, "0.4"},
		{"width.csv", "a", "b", "", 0, "[3]"},
		{"srid-local.csv", "A", "B", "length", 0, "[0.499]"}, // half a unit of Web Mercator, on our sphere
		{"srid4326.csv", "A", "B", "length", 0, "[71474."},
		{"wkt-no-commas.csv", "A", "B", "length", 0, "line 2: there is no well-formed line"},
		{"wkt-empty-part.csv", "A", "B", "length", 0, "[714.7"},
		{"merc-*.csv", "1", "2", "length", 0, "[553.116]"},
		{"foreign-member.geojson", "10.001,50.001", "10.011,50.001", "length", 0, "[714.733]"},
		{"history.osm", "1", "2", "", 0, "history"},
		{"overpass-remark.osm", "1", "2", "", 0, "timed out"},
		{"centroid_link.csv", "10", "11", "", 0, "[5]"},
	} {
		paths, _ := filepath.Glob(testkit.Shared(t, "cases/"+c.files)) // the patterns are valid
		o := &netfile.Options{From: c.from, To: c.to, Objectives: strings.Fields(c.objective)}
		n, err := netfile.ReadFiles(paths, o)
		if got := strings.ReplaceAll(outcome(t, n, err, o, c.gamma), filepath.Dir(paths[0])+string(filepath.Separator), ""); !strings.Contains(got, c.want) {
			t.Errorf("%s: got %s, want %s", c.files, got, c.want)
		}
	}
}

func TestMapsForALorry(t *testing.T) {
	type trip struct{ file, from, to, objective, want string }
	trips := []trip{
		{"hgv-only", "1", "2", "length", "] #10"},
		{"maxspeed-hgv", "1", "2", "time", "[100.076]"},
		{"dest", "1", "3", "length", "[1321.83"},
		{"dest", "1", "2", "length", "[357.374] #10"},
		{"hazdest", "10,50", "10.02,50", "length", "[1429.496]"},
		{"snap", "10.02,50", "10,50", "length", "[1429.49"},
		{"ferry", "1", "5", "time", "#10 #11 #12"},
	}
	for _, file := range strings.Fields("adr-tunnel tunnel-cat hazmat-list hgv-no oneway-hgv bollard maxweight impassable emergency-access") {
		trips = append(trips, trip{file, "1", "2", "length", "] #20"})
	}
	for _, c := range trips {
		o := &netfile.Options{From: c.from, To: c.to, Objectives: list(c.objective), Vehicle: lorry, Hazmat: true}
		n, err := netfile.ReadFiles(list(testkit.Shared(t, "cases/"+c.file+".osm")), o)
		if got := outcome(t, n, err, o, 0); !strings.Contains(got, c.want) {
			t.Errorf("%s: got %s, want %s", c.file, got, c.want)
		}
	}
}

func TestDefaultOfAGraphMLKey(t *testing.T) {
	for node := range readShared(t, "cases/node-default.graphml").Nodes() {
		if _, _, ok := node.Position(); !ok {
			t.Errorf("%v has no position", node)
		}
	}
}

func TestOneEndIsMapped(t *testing.T) {
	o := &netfile.Options{From: "1", To: "2", Columns: map[string]string{"from": "origin_nod"}}
	n, err := netfile.ReadFiles(list(testkit.Shared(t, "cases/one-end.csv")), o)
	if got := outcome(t, n, err, o, 0); got != "[5] #1" {
		t.Errorf("got %s, want 5", got)
	}
}
