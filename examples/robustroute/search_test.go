package main

import (
	"encoding/csv"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/robustmoco/robustmoco/examples/internal/command"
	"github.com/robustmoco/robustmoco/internal/testing/testkit"
	"github.com/robustmoco/robustmoco/robust"
)

// four has four parallel links, so that each front can be read off it.
const four = "from,to,a,a_dev,b\nA,B,0,8,100\nA,B,10,0,50\nA,B,30,4,30\nA,B,100,0,0\n"

// In constrained, the middle link is the best compromise unless c counts.
const constrained = "from,to,a,b,c\nA,B,0,10,0\nA,B,4,4,900\nA,B,10,0,0\nA,B,0,0,901\n"

func TestFlagsReachTheSearch(t *testing.T) {
	for _, c := range []struct{ stdin, line, want string }{
		{four, "-gamma 1", "[8 100][10 50][34 30][100 0]"},
		{four, "-gamma 0.5,0", "[4 100][10 50][32 30][100 0]"},
		{four, "-gamma b=1", "[0 100][10 50][30 30][100 0]"},
		{four, "-gamma inf -cap a=5", "[5 100][10 50][34 30][100 0]"},
		{four, "-gamma 1 -deviation 10%", "[8 110][10 55][34 33][100 0]"},
		{four, "-gamma 1 -objectives b,a", "[0 100][30 34][50 10][100 8]"},
		{four, "-gamma 1 -objectives a", "[8]"},
		{four, "-gamma 1 -limit a=34 -limit b=50", "[10 50][34 30]"},
		{four, "-gamma 1 -limit inf,30", "[34 30][100 0]"},
		{four, "-gamma 1 -limit b=50 -limit-only b", "[10 50]"},
		{four, "-gamma 1 -limit a=33 -limit-only a", "[10 50]"},
		{four, "-gamma 1 -limit a=34 -limit-only a -stream", "[34 30]"},
		{four, "-gamma 1 -maximize a -limit a=27 -limit-only a", "[100 0]"},
		{constrained, "-limit c=900 -limit-only c -choose ideal", "[4 4 900]"},
		{constrained, "-limit c=900 -limit-only c -choose weights:1,1,99", "[4 4 900]"},
		{four, "-gamma 1 -maximize b", "[8 100]"},
		{four, "-gamma 1 -maximize a,b -limit a=0", "[100 0][26 30][10 50]"},
		{four, "-gamma 1 -maximize a,b -choose weights:b=1", "[-8 100]"},
		{four, "-gamma 1 -resolution a=10", "[10 50][30 30][100 0]"},
		{four, "-gamma 1 -stream", "[8 100][10 50][34 30][100 0]"},
		{four, "-gamma 1 -choose knee", "[10 50]"},
		{four, "-gamma 1 -choose ideal", "[34 30]"},
		{four, "-gamma 1 -choose weights:1,9", "[100 0]"},
		{four, "-gamma 1 -choose spread:2", "[8 100][100 0]"},
		{four, "-gamma 1 -undirected -from B -to A -workers 1 -timeout 1h -memory 1GB", "[8 100][10 50][34 30][100 0]"},
		{"from,to,t\nA,M,0.14\nM,B,0.14\nB,A,-0.27\n", "-resolution 0.1", "[0.3]"},
		{"from,to,t\nA,B,1\nX,Y,1\nY,X,-2\n", "", "[1]"},
		{four, "-gamma 1 -to A", "[0 0]"},
	} {
		d := decode[document](t, succeed(t, c.stdin, "-from A -to B -format json - "+c.line))
		if d.worsts() != c.want || !d.Complete {
			t.Errorf("%s: got %s, complete %v, want %s", c.line, d.worsts(), d.Complete, c.want)
		}
		// The deviations that are listed make up the worst case.
		for _, r := range d.Routes {
			for i, deviations := range r.Deviations {
				var sum float64
				for _, v := range deviations {
					sum += v.Amount
				}
				if sum != math.Abs(r.Worst[i]-r.Nominal[i]) {
					t.Errorf("%s: %v does not lead from %v to %v", c.line, deviations, r.Nominal[i], r.Worst[i])
				}
			}
		}
	}
}

func TestAlgorithms(t *testing.T) {
	for _, name := range []string{"auto", "lsa", "dsa", "lsa-classic", "dsa-classic"} {
		d := decode[document](t, succeed(t, "", trip+"-gamma 2 -format json -algorithm "+name))
		if want := "[29.5 2300][31 1410][32.5 700][37.5 180]"; d.worsts() != want {
			t.Errorf("%s: got %s, want %s", name, d.worsts(), want)
		}
	}
}

func TestEpsilon(t *testing.T) {
	line := "-from 0 -to 40 -epsilon 50% -timeout 1m - "
	d := decode[document](t, succeed(t, endless(), line+"-format json"))
	if d.Epsilon != 0.5 || !d.Complete || len(d.Routes) < 2 {
		t.Errorf("got ε %v, complete %v and %d routes", d.Epsilon, d.Complete, len(d.Routes))
	}
	for _, more := range []string{"", "-stream", "-sweep 0"} {
		if table := succeed(t, endless(), line+more); !strings.Contains(table, "within 50%") {
			t.Errorf("the table for %q does not say that it is approximate:\n%s", more, table)
		}
	}
}

func TestGap(t *testing.T) {
	for _, more := range []string{"-to 8", "-to 8 -stream", "-limit 9"} {
		line := "-from 0 -format json - " + more
		if gap := decode[document](t, succeed(t, endless(), line)).Gap; gap == nil || *gap != 0 {
			t.Errorf("%s: an exact front has the gap %v", more, gap)
		}
		if gap := decode[document](t, succeed(t, endless(), line+" -epsilon 50%")).Gap; gap == nil || *gap > 0.5 {
			t.Errorf("%s: a front within 50%% has the gap %v", more, gap)
		}
	}
	for _, more := range []string{"-to 40", "-to 40 -stream", ""} {
		line := "-from 0 -timeout 1ns - " + more
		if o := call(endless(), line+" -format json"); !strings.Contains(o.stdout, `"gap":null`) {
			t.Errorf("%s: a search that never began gives %s", more, o.stdout)
		}
		if o := call(endless(), line); !strings.Contains(o.stdout, "Gap: unknown") {
			t.Errorf("%s: a search that never began gives %s", more, o.stdout)
		}
	}
	if exact, near := succeed(t, "", trip), succeed(t, "", trip+"-epsilon 5%"); strings.Contains(exact, "Gap") || !strings.Contains(near, "\nGap: ") {
		t.Errorf("want a gap in the second table alone:\n%s\n%s", exact, near)
	}
	for gap, want := range map[float64]string{0.012301: "2 routes, gap 1.24%, 5", 0.07: "2 routes, gap 7%, 5", 12: "2 routes, gap 1200%, 5", math.Inf(1): "2 routes, 5"} {
		if got := command.Progress("route", robust.Stats{Solutions: 2, Labels: 5, Gap: gap}); !strings.HasPrefix(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAllDestinations(t *testing.T) {
	for _, more := range []string{"", "-choose knee"} {
		line := "-from Depot -gamma 2.5,1 -format json " + town + " " + more
		all := decode[document](t, succeed(t, "", line))
		got, want, found := map[string]string{}, map[string]string{}, 0
		for _, r := range all.Routes {
			got[r.Nodes[len(r.Nodes)-1]] += fmt.Sprint(r.Worst)
		}
		for _, row := range strings.Fields(readFile(t, townNodes))[2:] {
			node, _, _ := strings.Cut(row, ",")
			one := decode[document](t, succeed(t, "", line+" -to "+node))
			want[node], found = one.worsts(), found+one.Found
		}
		if diff := cmp.Diff(want, got); diff != "" || all.Found != found {
			t.Errorf("%q: found %d, want %d (-one by one +at once):\n%s", more, all.Found, found, diff)
		}
	}
}

func TestRisk(t *testing.T) {
	// The direct link is best at Γ = 0 and needs Γ = 1. That brings out a route of
	// four links, whose risk is 5/16 at Γ = 2 and 3/16 at Γ = 3.
	const detour = "from,to,t,t_dev\nA,B,1,50\nA,C,1,1\nC,D,1,1\nD,E,1,1\nE,B,1,1\n"
	d := decode[document](t, succeed(t, detour, "-from A -to B -risk 25% -format json -"))
	if *d.Gamma[0] != 2.5 || d.worsts() != "[6.5]" || d.Routes[0].Risk[0] != 0.25 {
		t.Errorf("got Γ = %v and %+v, want Γ = 2.5, 6.5 and a risk of 0.25", *d.Gamma[0], d.Routes)
	}
	d = decode[document](t, succeed(t, "", "-from Depot -risk time=0.1 -format json "+town))
	for _, r := range d.Routes {
		if r.Risk[0] > 0.1 || *d.Gamma[1] != 0 {
			t.Errorf("%v has the risk %v at Γ = %v, %v", r.Nodes, r.Risk, *d.Gamma[0], *d.Gamma[1])
		}
	}
	d = decode[document](t, succeed(t, detour, "-from A -to B -gamma inf -cap 1 -format json -"))
	if d.Gamma[0] != nil || d.Routes[0].Risk[0] != 1 {
		t.Errorf("with a cap and no limit on Γ, got %v and the risk %v, want null and 1", d.Gamma, d.Routes[0].Risk)
	}
}

func TestSweep(t *testing.T) {
	const (
		links = "from,to,t,t_dev\nA,B,10,8\nA,B,12.5,1\n"
		line  = "-from A -to B -sweep 0,0.25,inf - "
	)
	for format, want := range map[string]string{
		"csv": "gamma,routes,t_worst,t_nominal,t_premium,epsilon,complete\n0,1,10,10,0,0,true\n0.25,1,12,10,0,0,true\ninf,1,13.5,12.5,2.5,0,true\n",
		"json": `{"objectives":["t"],"epsilon":0,"sweep":[{"gamma":0,"routes":1,"worst":[10],"nominal":[10],"premium":[0]},` +
			`{"gamma":0.25,"routes":1,"worst":[12],"nominal":[10],"premium":[0]},` +
			`{"gamma":null,"routes":1,"worst":[13.5],"nominal":[12.5],"premium":[2.5]}],"complete":true,"stats":{"seconds":`,
		"table": "   Γ  routes  worst  nominal  premium\n   0       1   10.0     10.0      0.0\n0.25       1   12.0     10.0      0.0\n inf       1   13.5     12.5      2.5\n",
	} {
		if got := succeed(t, links, line+"-format "+format); !strings.Contains(got, want) {
			t.Errorf("got\n%swant\n%s", got, want)
		}
	}
	if o := call(links, line+"-limit 13"); o.status != 4 || !strings.Contains(o.stdout, "INCOMPLETE: the sweep stopped at Γ = inf") {
		t.Errorf("a sweep that runs into the limit gave %+v", o)
	}
}

func TestSearchThatStopsShort(t *testing.T) {
	for line, sign := range map[string]string{
		"-to 40":                      "INCOMPLETE",
		"-to 40 -stream":              "INCOMPLETE",
		"-to 40 -sweep 1":             "INCOMPLETE",
		"-to 40 -risk 1%":             "INCOMPLETE",
		"-to 40 -format csv":          ",false\n",
		"-to 40 -stream -format json": `"complete":false`,
		"-format json":                `"complete":false`,
	} {
		o := call(endless(), "-from 0 -memory 1MB - "+line)
		if o.status != 3 || !strings.Contains(o.stdout, sign) || !strings.Contains(o.stderr, "-memory raises that") {
			t.Errorf("%s: got status %d, %q and %.300q", line, o.status, o.stderr, o.stdout)
		}
	}
}

func TestPublishedFronts(t *testing.T) {
	cases, err := csv.NewReader(strings.NewReader(readFile(t, testkit.Shared(t, "roads/cases.csv")))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	cases = slices.DeleteFunc(cases, func(c []string) bool { return c[0] != "sector-50.csv" && c[0] != "sector-3obj.csv" })
	if len(cases) == 0 {
		t.Fatal("no cases")
	}
	for _, c := range cases {
		line := fmt.Sprintf("-from %s -to %s -gamma %s -format json", c[1], c[2], strings.ReplaceAll(c[3], " ", ","))
		d := decode[document](t, succeed(t, "", line, testkit.Shared(t, "roads/"+c[0])))
		want := "[" + strings.NewReplacer(",", " ", "\n", "][").Replace(strings.TrimSpace(readFile(t, testkit.Shared(t, "roads/"+c[5])))) + "]"
		if d.worsts() != want {
			t.Errorf("%s %s:\n got %s\nwant %s", c[0], line, d.worsts(), want)
		}
	}
}
