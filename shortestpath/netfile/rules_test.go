package netfile_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/robustmoco/robustmoco/internal/testing/testkit"
	"github.com/robustmoco/robustmoco/shortestpath/netfile"
)

// Way 1 leads from node 1 over 2 to 3, with the tags of the case on it or on node 2.
func TestRulesOfTheRoad(t *testing.T) {
	for tags, want := range map[string]string{
		"maxweight=26":                   "",
		"maxweight=25.9":                 "a weight limit",
		"maxweight=7,5+t":                "a weight limit",
		"maxweight=26000+kg":             "",
		"maxweight=28+st":                "a weight limit",
		"maxweight=60000+lbs":            "",
		"maxweight=none":                 "",
		"maxweight:backward=3.5":         "",
		"maxweight=7.5 maxweight:hgv=40": "",
		"maxweightrating:hgv=12":         "a weight limit",
		"maxweight=7.5 maxweight:conditional=none+@+destination": "",
		"hgv:conditional=no+@+(weight>7.5)":                      "a road that is closed to this vehicle",
		"hgv:conditional=no+@+(weight>30)":                       "",
		"maxaxleload=10":                                         "an axle limit",
		"maxheight=11'9&quot;":                                   "a height limit",
		"maxheight=12'":                                          "",
		"maxheight=default":                                      "",
		"maxheight:physical=3.5+m":                               "a height limit",
		"maxwidth=2.5":                                           "a width limit",
		"maxlength=32+ft":                                        "a length limit",
		"access=no hgv=designated":                               "",
		"access=no hgv=unknown":                                  "a road that is closed to this vehicle",
		"access=restricted":                                      "a road that is closed to this vehicle",
		"motorcar=no":                                            "a road that is closed to this vehicle",
		"oneway=-1 oneway:hgv=no":                                "",
		"oneway:hgv=-1":                                          "a one-way street",
		"hazmat:explosive=no":                                    "a ban on dangerous goods",
		"hazmat:adr_tunnel_cat=A":                                "",
		"hazmat:adr_tunnel_cat=B":                                "a tunnel's category",
		"hazmat:adr_tunnel_cat=C code=D":                         "",
		"hazmat:tunnel_cat=D code=D/E":                           "a tunnel's category",
		"hazmat:E=no code=-":                                     "",
		"node barrier=bollard":                                   "a barrier",
		"node barrier=bollard hgv=yes":                           "",
		"node barrier=gate":                                      "",
		"node barrier=gate access=private":                       "a barrier",
		"node barrier=height_restrictor maxheight=2.2":           "a height limit",
		"node maxweight=3.5":                                     "a weight limit",
	} {
		m := osmMap{slices.Clone(village.nodes), []osmWay{{1, []int64{1, 2, 3}, "highway=primary " + tags}, {2, []int64{3, 4}, "highway=service"}}}
		if onNode, ok := strings.CutPrefix(tags, "node "); ok {
			m.nodes[1].tags, m.ways[0].tags = onNode, "highway=primary"
		}
		o := &netfile.Options{From: "1", To: "4", Vehicle: lorry, Hazmat: true}
		_, o.TunnelCode, _ = strings.Cut(tags, "code=")
		n, err := read(o, m.xml())
		if got := outcome(t, n, err, o, 0); want == "" && !strings.Contains(got, "#1 ") || want != "" && got != "no route: ["+want+"]" {
			t.Errorf("%s: got %s, want %q in the way", tags, got, want)
		}
	}
}

// Ways 1, 2 and 3 lead east through the nodes 1 to 4, one way. Ways 4 and 5 are detours round
// way 2 and way 3.
func TestTurnRestrictions(t *testing.T) {
	m := osmMap{
		[]osmNode{{1, 0, 0, ""}, {2, 1e4, 0, ""}, {3, 2e4, 0, ""}, {4, 3e4, 0, ""}, {5, 1.5e4, 1e4, ""}, {6, 2.5e4, 2e4, ""}},
		[]osmWay{{1, []int64{1, 2}, ""}, {2, []int64{2, 3}, ""}, {3, []int64{3, 4}, ""}, {4, []int64{2, 5, 3}, ""}, {5, []int64{3, 6, 4}, ""}},
	}
	for i := range m.ways {
		m.ways[i].tags = "highway=primary oneway=yes"
	}
	for relation, want := range map[string]string{
		"w1 n2 w2: restriction=no_straight_on":                             "#1 #4 #3",
		"w1 n2 w4: restriction=only_left_turn":                             "#1 #4 #3",
		"w1 n2 w2: restriction=only_straight_on":                           "#1 #2 #3",
		"w1 w2 w3: restriction=no_straight_on":                             "#1 #4 #3",
		"w1 w2 w5: restriction=only_left_turn":                             "#1 #2 #5",
		"w2 w4 n3 w3: restriction=no_entry":                                "#1 #2 #5",
		"w1 n2 w2: restriction=no_straight_on except=psv;hgv":              "#1 #2 #3",
		"w1 n2 w2: restriction=no_straight_on except=bicycle":              "#1 #4 #3",
		"w1 n2 w2: restriction:hgv=no_straight_on":                         "#1 #4 #3",
		"w1 n2 w2: restriction:bus=no_straight_on":                         "#1 #2 #3",
		"w1 n2 w2: restriction:conditional=no_straight_on+@+(weight>12)":   "#1 #4 #3",
		"w1 n2 w2: restriction:conditional=no_straight_on+@+(07:00-09:00)": "#1 #2 #3; a: not honoured: rules that hold only at times",
		"w1 n3 w3: restriction=no_straight_on":                             "#1 #2 #3; a: not honoured: turn restrictions whose members",
	} {
		members, tags, _ := strings.Cut(relation, ":")
		text, parts := `<relation id="9"><tag k="type" v="restriction"/>`, strings.Fields(members)
		for i, part := range parts {
			role := []string{"to", "via", "from"}[min(len(parts)-1-i, 2)]
			text += fmt.Sprintf(`<member type=%q ref=%q role=%q/>`, map[byte]string{'w': "way", 'n': "node"}[part[0]], part[1:], role)
		}
		for pair := range slices.Chunk(pairs(tags), 2) {
			text += fmt.Sprintf(`<tag k=%q v=%q/>`, pair[0], pair[1])
		}
		text = strings.Replace(m.xml(), "</osm>", text+"</relation></osm>", 1)
		// A start half way along the first link has not slipped past the rule.
		for _, o := range []*netfile.Options{{From: "1"}, {From: "0.0005,0"}, {From: "1", IgnoreTurns: true}} {
			if o.To, o.Vehicle, o.Objectives = "4", lorry, list("length"); o.IgnoreTurns {
				want = "#1 #2 #3"
			}
			n, err := read(o, text)
			if got := outcome(t, n, err, o, 0); !strings.Contains(got, "] "+want) {
				t.Errorf("%s, from %s: got %s, want %s", relation, o.From, got, want)
			}
		}
	}
}

// formats returns a map whose ways meet only at their ends in the forms in which tools save it.
func (m osmMap) formats() map[string]string {
	var plain, bundled []string
	keys := list("highway", "oneway", "junction", "maxspeed", "access", "hgv", "maxweight", "hazmat")
	table, graphML := "u,v,geometry,"+strings.Join(keys, ",")+"\n", `<graphml><key id="geometry" for="edge" attr.name="geometry"/>`
	for _, key := range keys {
		graphML += fmt.Sprintf(`<key id=%q for="edge" attr.name=%[1]q/>`, key)
	}
	graphML += `<graph edgedefault="undirected">`
	for _, n := range m.nodes {
		graphML += fmt.Sprintf(`<node id="%d"/>`, n.id)
	}
	for _, w := range m.ways {
		var points, positions, hstore []string
		for _, ref := range w.refs {
			n := m.nodes[ref-1]
			points, positions = append(points, fmt.Sprintf("%.7f %.7f", float64(n.lon)/1e7, float64(n.lat)/1e7)), append(positions, fmt.Sprintf("[%.7f,%.7f]", float64(n.lon)/1e7, float64(n.lat)/1e7))
		}
		tags, wkt := map[string]string{}, "LINESTRING ("+strings.Join(points, ", ")+")"
		graphML += fmt.Sprintf(`<edge source="%d" target="%d"><data key="geometry">%s</data>`, w.refs[0], w.refs[len(w.refs)-1], wkt)
		for pair := range slices.Chunk(pairs(w.tags), 2) {
			tags[pair[0]], hstore = pair[1], append(hstore, fmt.Sprintf("%q=>%q", pair[0], pair[1]))
			graphML += fmt.Sprintf(`<data key=%q>%s</data>`, pair[0], pair[1])
		}
		table += fmt.Sprintf("%d,%d,%q", w.refs[0], w.refs[len(w.refs)-1], wkt)
		for _, key := range keys {
			table += "," + tags[key]
		}
		properties, _ := json.Marshal(tags) // strings always can be
		line := "[" + strings.Join(positions, ",") + "]"
		plain = append(plain, feature(string(properties[1:len(properties)-1]), line))
		bundled = append(bundled, feature(fmt.Sprintf(`"highway":%q,"other_tags":%q`, tags["highway"], strings.Join(hstore[1:], ",")), line))
		table, graphML = table+"\n", graphML+"</edge>"
	}
	return map[string]string{"PBF": m.pbf(pbfStyle{dense: true}), "GeoJSON": collection(plain...), "GDAL": collection(bundled...), "CSV": table, "GraphML": graphML + "</graph></graphml>"}
}

func TestOneMapInEachFormatGivesOneFront(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "map"), 0))
		one := func(words string) string { return strings.Split(words, "|")[rng.IntN(1+strings.Count(words, "|"))] }
		var m osmMap
		add := func() int64 {
			m.nodes = append(m.nodes, osmNode{int64(len(m.nodes) + 1), 8e7 + rng.Int64N(1e5), 5e8 + rng.Int64N(1e5), ""})
			return int64(len(m.nodes))
		}
		junctions := []int64{add(), add(), add(), add(), add()}
		m.ways = []osmWay{{1, []int64{1, add(), 2}, "highway=primary oneway=no"}, {2, []int64{4, add(), 5}, "highway=primary oneway=no"}}
		for id := range int64(9) {
			rng.Shuffle(len(junctions), func(i, j int) { junctions[i], junctions[j] = junctions[j], junctions[i] })
			tags := one("highway=primary|highway=residential|highway=motorway|highway=service|highway=steps") + one("|| oneway=yes| oneway=-1| oneway=no| junction=roundabout") +
				one("|| maxspeed=20| maxspeed=60+mph") + one("|||| access=private| access=destination| hgv=no| maxweight=7.5| hazmat=no")
			m.ways = append(m.ways, osmWay{3 + id, []int64{junctions[0], add(), junctions[1]}, tags})
		}
		place := func(n osmNode) string { return fmt.Sprintf("%.7f,%.7f", float64(n.lon)/1e7, float64(n.lat)/1e7) }
		o := &netfile.Options{From: place(m.nodes[0]), To: place(m.nodes[4]), Objectives: list("time", "length")}
		if rng.IntN(2) == 0 {
			o.Vehicle, o.Hazmat = lorry, true
		}
		values := func(text string) string {
			n, err := read(o, text)
			routes, _, _ := strings.Cut(outcome(t, n, err, o, 1), ";")
			return strings.Join(slices.DeleteFunc(strings.Fields(strings.ReplaceAll(routes, "[", " [")), func(word string) bool { return word[0] == '#' }), " ")
		}
		want := values(m.xml())
		for format, text := range m.formats() {
			if got := values(text); got != want && !(strings.HasPrefix(got, "no route") && strings.HasPrefix(want, "no route")) {
				t.Fatalf("%s gives %s, and XML %s:\n%s", format, got, want, text)
			}
		}
	})
}
