package main

import (
	"fmt"
	"strings"
	"testing"
)

// ring has one-way links round A, B, C and D, and a slow one across.
const ring = "id,from,to,t,t_dev\nab,A,B,1,5\nbc,B,C,1,4\ncd,C,D,1,0\nda,D,A,1,0\nac,A,C,9,0\nez,E,Z,1,0\n"

func TestTrips(t *testing.T) {
	nodes := writeFile(t, t.TempDir(), "nodes", "node,x,y\nA,0,0\nB,10,0\nC,10,10\nD,0,10\nE,50,50\nZ,60,60\n")
	for flags, want := range map[string]string{
		"-from A -via C -via B -to C":         `"worst":[11],"nominal":[6]`,
		"-from A -or-from B -to D":            `"nodes":["B","C","D"]`,
		"-from A -to D -or-to C":              `"nodes":["A","B","C"]`,
		"-from A -to C -close bc":             `"link_ids":["ac"]`,
		"-from A -to C -close-area 10,0,2":    `"link_ids":["ac"]`,
		"-from A -to C -close-area 8,1,12,3":  `"link_ids":["ac"]`,
		"-from A -to C -close-area 5,-1,6,-2": `"link_ids":["ab","bc"]`,
		"-from A -via C":                      `"nodes":["A","B","C","D","A"]`,
		"-from A -to C -close ab,ac":          "there is no route from A to C without the closed links",
		"-from A -via E -to C":                "there is no route from A via E to C; no roads join them",
		"-from A -to C -close x":              `no open link has the ID "x"`,
		"-from A -to C -close-area 1,2":       `"1,2" is no area`,
		"-from A -via Q -to C":                `-via: no node "Q"`,
		"-from A -to C -vehicle weight=26000": "want tonnes and metres",
		"-from A -to C -vehicle weight=26":    "-vehicle needs the tags",
	} {
		if o := call(ring, flags+" -gamma 1 -format json -", nodes); !strings.Contains(o.stdout+o.stderr, want) {
			t.Errorf("%s: want %s in %+v", flags, want, o)
		}
	}
	if got := succeed(t, ring, "-from A -to C -format json - -close-area", "POLYGON((9 -1,11 -1,11 1,9 1,9 -1))", nodes); !strings.Contains(got, `["ac"]`) {
		t.Errorf("with a polygon, got %s", got)
	}
}

func TestPairsKeepTheirOrder(t *testing.T) {
	dir := t.TempDir()
	nodes := writeFile(t, dir, "nodes", "node,x,y\nA,0,0\nB,10,0\nC,10,10\nD,0,10\nE,50,50\nZ,60,60\n")
	pairs, want := "from,to\nA,Z\nA,Q\n", ""
	for i := range contractFrom {
		pairs += fmt.Sprintf("%c,%c\n", 'A'+i%4, 'A'+i/4%4)
		want += fmt.Sprint(i+3, []float64{float64((i/4%4 - i%4 + 4) % 4)})
	}
	o := call(ring, "-gamma 0 -format json - -pairs", writeFile(t, dir, "pairs", pairs))
	doc := decode[struct {
		Routes []struct {
			Pair  int
			Worst []float64
		}
		Pairs    []struct{ Error string }
		Complete bool
	}](t, o.stdout)
	got := ""
	for _, r := range doc.Routes {
		got += fmt.Sprint(r.Pair, r.Worst)
	}
	if got != want || o.status != 0 || !doc.Complete || !strings.Contains(doc.Pairs[0].Error, "no route from A to Z") || !strings.Contains(o.stderr, `pair 2: to: no node "Q"`) {
		t.Errorf("got %s, want %s, with %+v and %s", got, want, doc.Pairs[:2], o.stderr)
	}
	for _, pairs := range []string{"A,C\n", "trip;origin;destination\n7;A;C\n", "0,1,9,9\n", "from_lat,from_lon,to_lat,to_lon\n1,0,9,9\n", "from,to\n\"0,1\",C\n"} {
		for format, want := range map[string]string{"csv": "\n1,A,C,7,2,", "table": "Robust routes for each pair"} {
			if got := succeed(t, ring, "-gamma 1 - -format "+format+" -pairs", writeFile(t, dir, "pairs", pairs), nodes); !strings.Contains(got, want) {
				t.Errorf("%q: want %q in %s", pairs, want, got)
			}
		}
	}
}

func TestLorryLearnsWhatIsInTheWay(t *testing.T) {
	weak := strings.Replace(bend, "</way>", `<tag k="maxweight" v="12"/><tag k="name" v="Mill Lane"/></way>`, 1)
	if o := call(weak, "-from 1 -to 3 -vehicle weight=26 -"); o.status != 4 || !strings.Contains(o.stderr, "in the way: a weight limit") {
		t.Errorf("got %+v", o)
	}
	got := succeed(t, weak, "-from 1 -to 3 -vehicle weight=7.5t -")
	for _, want := range []string{"time (min)", "length (km)", "1.827", "Streets: Mill Lane"} {
		if !strings.Contains(got, want) {
			t.Errorf("want %s in %s", want, got)
		}
	}
}
