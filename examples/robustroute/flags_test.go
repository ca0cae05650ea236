package main

import (
	"flag"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/robustmoco/robustmoco/examples/internal/command"
	"github.com/robustmoco/robustmoco/internal/testing/testkit"
)

func TestMistakes(t *testing.T) {
	for _, c := range []struct {
		line   string
		status int
		want   string
	}{
		{"", 2, "Usage: robustroute"},
		{town, 2, "-from is missing"},
		{"-from Depot", 2, "no network file is named"},
		{"-from Depot - -", 2, "standard input can only be read once"},
		{trip + "-gama 1", 2, "not defined: -gama"},
		{trip + "-gamma 1,2,3", 2, "-gamma has 3 values for 2 objectives (time, people)"},
		{trip + "-gamma -1", 2, "-1 is negative"},
		{trip + "-gamma NaN", 2, `"NaN" is not a number`},
		{trip + "-gamma 1 -gamma 2", 2, "given twice"},
		{trip + "-gamma time=2,5", 2, "write decimals with a point"},
		{trip + "-gamma time=1,Time=2", 2, `names "Time" twice`},
		{trip + "-limit tmie=3", 2, `-limit: no objective "tmie"; did you mean "time"?`},
		{trip + "-limit-only people", 2, "needs a limit, such as -limit people=100"},
		{trip + "-limit-only people -limit time=50", 2, "needs a limit"},
		{trip + "-limit-only peple -limit 5", 2, `-limit-only: no objective "peple"`},
		{trip + "-limit-only time,people -limit 900", 2, "leaves no objective"},
		{trip + "-limit-only time -limit 900 -choose weights:time=1", 2, "besides those of -limit-only"},
		{trip + "-directed -undirected", 2, "do not go together"},
		{trip + "-columns from", 2, "want pairs such as"},
		{trip + "-columns id=1 -columns id=2", 2, "id is given twice"},
		{trip + "-coordinates utm", 2, "want degrees or planar"},
		{trip + "-radius 50", 2, "-radius needs -population"},
		{trip + "-population buildings -radius 0", 2, "want a distance above 0"},
		{trip + "-population people.csv -output people.csv", 2, "would be overwritten"},
		{trip + "-population buildings", 1, "give -population a file of points"},
		{trip + "-objectives exposure", 1, "exposure needs -population"},
		{trip + "-hazmat", 1, "-hazmat needs the tags"},
		{"-from 8,50 " + town, 1, `-from: no node "8,50"; the network has no coordinates`},
		{trip + "-cap 0", 2, "for no cap write inf"},
		{trip + "-deviation 20", 2, "write 20% if that is meant"},
		{trip + "-epsilon inf", 2, "a share is finite"},
		{trip + "-epsilon x%", 2, `"x" is not a number`},
		{trip + "-risk 120%", 2, "at most 100%"},
		{trip + "-risk 1% -gamma 2", 2, "-gamma and -risk do not go together"},
		{trip + "-risk 1% -cap 2", 2, "does not hold under a cap"},
		{trip + "-stream -choose knee", 2, "choosing takes the whole front"},
		{trip + "-sweep 1,x", 2, `"x" is not a number`},
		{trip + "-sweep 1 -format geojson", 2, "cannot be GeoJSON"},
		{trip + "-choose best", 2, "want knee, ideal"},
		{trip + "-choose spread:0", 2, "at least 1"},
		{trip + "-choose weights:0,0", 2, "one weight must be above 0"},
		{trip + "-choose weights:inf,1", 2, "weights must be finite"},
		{trip + "-choose weights:1,2,3", 2, "-choose weights has 3 values"},
		{trip + "-algorithm fast", 2, `flag -algorithm: unknown algorithm "fast"; there are auto, lsa`},
		{trip + "-workers -2", 2, "not a count"},
		{trip + "-timeout 30", 2, "such as 30s"},
		{trip + "-memory 500", 2, "such as 500MB"},
		{trip + "-format xml", 2, "there are table, csv, json, geojson"},
		{trip + "-plot map.pdf", 2, "must end in .png or .svg"},
		{trip + "-objectives time,", 2, "a name is empty"},
		{trip + "-output ./" + town, 2, "would be overwritten"},
		{"-from Depot -plot map.png " + town, 2, "-plot needs -to"},
		{"-from Depot -algorithm dsa " + town, 2, "-algorithm dsa needs -to"},
		{"-from depot " + town, 1, `-from: no node "depot"; did you mean "Depot"?`},
		{"-from Depot -to Plnat " + town, 1, `-to: no node "Plnat"; did you mean "Plant"?`},
		{trip + "-objectives poeple", 1, `did you mean "people"?`},
		{trip + "-maximize time", 1, "to -maximize an objective, no cycle may gain in it"},
		{trip + "-resolution 3", 1, "not a power of ten"},
		{trip + "-format geojson", 1, `"Depot" has no coordinates`},
		{trip + "-output no/such/folder.csv", 1, "cannot write no/such/folder.csv"},
		{trip + "-- -gamma", 1, "open -gamma"},
		{trip + "-gamma 2 -limit time=29", 4, "there is no route from Depot to Plant within the -limit"},
		{"-from Depot -gamma 2 -limit 1 " + town, 4, "there is no route from Depot to other nodes"},
	} {
		if o := call("", c.line); o.status != c.status || o.stdout != "" || !strings.Contains(o.stderr, c.want) {
			t.Errorf("%s: got %+v, want status %d and %q", c.line, o, c.status, c.want)
		}
	}
}

func TestMessagesAboutTheData(t *testing.T) {
	for _, c := range []struct {
		stdin, line string
		status      int
		want        string
	}{
		{"from,to,t,t_dev\nA,B,1,1", "", 0, "warning: without -gamma no link deviates"},
		{"from,to,t\nA,B,1", "-gamma 1", 0, "warning: no link has a deviation"},
		{"from,to,t,note\nA,B,1,x", "", 0, `warning: standard input: column "note" is ignored`},
		{"from,to,t,u\nA,B,1,x", "-gamma 1,2", 2, `column "u" is ignored`},
		{"von,nach,t\nA,B,1", "", 1, "name the columns with -columns from=NAME,to=NAME"},
		{"von,nach,t\nA,B,1", "-columns from=von,to=2", 0, ""},
		{"from,to,t,oneway\nB,A,1,yes\nB,C,1,no", "", 4, "-undirected opens the one-way links"},
		{"from,to,t,oneway\nB,A,1,no", "-directed", 4, "there is no route"},
		{"from,to,t\n" + strings.Repeat("A,B,1\n", 1e6), "-read-memory 1MB", 1, "raise -read-memory"},
		{"from,to,t\nB,A,1", "", 4, "links are one-way unless you add -undirected"},
		{"from,to,t\nA,B,1\nA,B,l", "", 1, `standard input, line 3, column "t": "l" is not a number`},
		{"from,to,t\nA,B,0.001\nA,B,0.002\nB,A,1e15", "", 1, "choose that resolution with -resolution"},
		{"node,x,y\nDepot,400,5", "-format geojson -from Depot -to Plant " + town, 1, "not in degrees"},
	} {
		if o := call(c.stdin, "-from A -to B - "+c.line); o.status != c.status || !strings.Contains(o.stderr, c.want) {
			t.Errorf("%.80q %s: got %+v, want status %d and %q", c.stdin, c.line, o, c.status, c.want)
		}
	}
}

func TestSizes(t *testing.T) {
	for text, want := range map[string]int64{"500MB": 500e6, "1.5g": 1.5e9, "8GiB": 8 << 30, "2 kib": 2048, "0MB": 0, "9999999TB": 0} {
		if got, err := command.ParseSize(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("%s: got %d, %v, want %d", text, got, err, want)
		}
	}
}

func TestHelpAndManualListEveryFlag(t *testing.T) {
	var want []string
	new(config).flagSet().VisitAll(func(f *flag.Flag) { want = append(want, f.Name) })
	for pattern, text := range map[string]string{`(?m)^  -([\w-]+)`: succeed(t, "", "-h"), "(?m)^\\| `-([\\w-]+)": readFile(t, "../../docs/robustroute.md")} {
		var got []string
		for _, m := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
			got = append(got, m[1])
		}
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Errorf("%.20s… lists %v, want %v", text, got, want)
		}
	}
}

func TestExamplesInHelp(t *testing.T) {
	testkit.Bulky(t)
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("sample")); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
	examples := regexp.MustCompile(`(?m)^  robustroute (.*town.*)`).FindAllStringSubmatch(help, -1)
	if len(examples) < 3 {
		t.Fatalf("found only %d examples", len(examples))
	}
	for _, m := range examples {
		if o := call("", m[1]); o.status != 0 || o.stderr != "" {
			t.Errorf("%s: %+v", m[0], o)
		}
	}
}
