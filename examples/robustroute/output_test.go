package main

import (
	"encoding/csv"
	"encoding/xml"
	"errors"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/robustmoco/robustmoco/examples/internal/safe"
	"github.com/robustmoco/robustmoco/internal/testing/testkit"
)

func TestManualShowsWhatIsPrinted(t *testing.T) {
	transcript := regexp.MustCompile("(?s)\n\\$ robustroute ([^\n]*)\n(.*?)```")
	transcripts := transcript.FindAllStringSubmatch(readFile(t, "../../docs/robustroute.md"), -1)
	excerpts := transcript.FindAllStringSubmatch(readFile(t, "../../docs/tutorial.md")+readFile(t, "../../docs/observations.md"), -1)
	if len(transcripts) < 3 || len(excerpts) < 5 {
		t.Fatalf("found only %d examples and %d excerpts", len(transcripts), len(excerpts))
	}
	t.Chdir("sample")
	for _, m := range excerpts { // they may leave out the notes below a table
		if printed := succeed(t, "", m[1]); !strings.HasPrefix(printed+"\n", m[2]+"\n") {
			t.Errorf("%s: the page shows\n%s\nbut the command prints\n%s", m[1], m[2], printed)
		}
	}
	work := regexp.MustCompile(`"stats":.*`)
	for _, m := range transcripts {
		if diff := cmp.Diff(work.ReplaceAllString(m[2], ""), work.ReplaceAllString(succeed(t, "", m[1]), "")); diff != "" {
			t.Errorf("%s (-manual +command):\n%s", m[1], diff)
		}
	}
}

func TestTable(t *testing.T) {
	for _, c := range []struct {
		stdin, line string
		want        []string
	}{
		{endless(), "-from 0 -to 8 -", []string{"256 robust routes", "\n  256 ", " (8 links)\n", "Shown are 12 routes from all over the front; -format csv or json gives all 256."}},
		{endless(), "-from 0 -limit 100 -", []string{"to  route", "Shown are the first 30 rows"}},
		{endless(), "-from 0 -to 8 -choose spread:20 -", []string{"Chosen by spread: 20 of 256 routes."}},
		{"", trip + "-gamma inf,0", []string{"Γ = inf (time), 0 (people)", ", and 1 more\n", "Lists are shortened"}},
		{"", "-from Ferry -to Bridge -gamma 1 " + town, []string{"  Orchard (link 26)\n", "Ferry > Orchard (link 25) +14\n"}},
		{"", "-from Depot -gamma 1 " + town, []string{"\nStation      1 ", "\nStation 1  time    Depot > Station +4\n"}},
		{four, "-from A -to B -gamma 1 -maximize a -resolution b=100 -", []string{"Values of b are rounded to 100."}},
		{four, "-from A -to B -gamma 1 -maximize a,b -", []string{"A > B (link 1) -8\n"}},
		{four, "-from A -to B -limit b=50 -limit-only b -", []string{"at Γ = 0, b ≤ 50\n", "  b ≤ 50 --"}},
		{four, "-from A -to B -limit b=50 -limit-only b -maximize b -sweep 0,1 -", []string{"to B, b ≥ 50\n", "is not optimised"}},
		{four, "-from A -to B -limit b=50 -limit-only b -format json -", []string{`"limit_only":{"b":50}`}},
		{"from,to,time,toll\nA,B,1,250000\nA,B,9,0.4", "-from A -to B -", []string{" 250000.0 ", " 0.4 "}},
		{"from,to,time,toll\nA,B,1,1e6\nA,B,9,0.000123456", "-from A -to B -", []string{" 1000000.000000 ", " 0.000123 "}},
		{"from,to,time,toll\nA,B,1,250000.4\nA,B,9,250000.3", "-from A -to B -", []string{" 250000.4 ", " 250000.3 "}},
		{"from,to,t,t_dev\nA,B,250000,5\nA,B,250000.25,0", "-from A -to B -sweep 0,1 -", []string{" 250000.25 ", " 0.25\n"}},
		{four, "-from A -to A -", []string{"1 robust route from A to A", "(no link)"}},
		{"from,to,t\nA,東京,0.00001234567\nA,Oslo,0", "-from A -", []string{"\n東京      1  0.0000123457 ", "\nOslo      1  0.0000000000 "}},
	} {
		got := succeed(t, c.stdin, c.line)
		for _, want := range c.want {
			if !strings.Contains(got, want) || strings.Count(got, "\n") > 70 {
				t.Errorf("%s: want a short table with %q, got\n%s", c.line, want, got)
			}
		}
	}
}

func TestGeoJSON(t *testing.T) {
	type collection struct {
		Type     string
		Complete bool
		Features []struct {
			Type     string
			Geometry struct {
				Type        string
				Coordinates [][]float64
			}
			Properties struct {
				Links []int
				Time  float64 `json:"time_worst"`
			}
		}
	}
	for line, want := range map[string]string{
		"-to Ferry": `[{"type":"Feature","geometry":{"type":"LineString","coordinates":[[8,50.02],[8.02,50.004],[8.04,49.988]]},"properties":{"links":[2,11],"time_worst":14.5}}]`,
		"-to Depot": `[{"type":"Feature","geometry":{"type":"LineString","coordinates":[[8,50.02],[8,50.02]]},"properties":{"links":[]}}]`,
	} {
		got := decode[collection](t, succeed(t, "", "-from Depot -gamma 1 -format geojson "+line, town, townNodes))
		if diff := cmp.Diff(decode[collection](t, `{"type":"FeatureCollection","complete":true,"features":`+want+"}"), got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", line, diff)
		}
	}
}

func TestNamesStayText(t *testing.T) {
	const (
		from, middle, to = "=1+1", "<b>&\x1b[31m\u009b\u202e\x7f\U0001fffe", "@</text>"
		links            = "from,to,+t\a,+t\a_dev,u\n" + from + "," + middle + ",1,1,1\n" + middle + "," + to + ",1,1,1\n"
		nodes            = "node,lon,lat\n" + from + ",0,0\n" + middle + ",1,1\n" + to + ",2,0\n"
	)
	dir := t.TempDir()
	args := []string{"-from", from, "-to", to, "-plot", filepath.Join(dir, "map.svg"), writeFile(t, dir, "nodes", nodes)}
	outputs := map[string]string{"error": call(links, "-from x - no\x1bfile").stderr}
	for _, format := range formats {
		outputs[format] = succeed(t, links, "-gamma 1 - -format "+format, args...)
	}
	outputs["svg"] = readFile(t, filepath.Join(dir, "map.svg"))
	for format, text := range outputs {
		if strings.ContainsFunc(text, func(r rune) bool { return r != '\n' && !(r == '\t' && format == "svg") && safe.Hidden(r) }) {
			t.Errorf("the %s holds a control code: %.500q", format, text)
		}
	}
	if got := decode[document](t, outputs["json"]).Routes[0].Nodes; !cmp.Equal(got, []string{from, middle, to}) {
		t.Errorf("JSON changed the names to %q", got)
	}
	rows, err := csv.NewReader(strings.NewReader(outputs["csv"])).ReadAll()
	if err != nil || len(rows) != 2 {
		t.Fatalf("got the rows %q, %v", rows, err)
	}
	for _, cell := range append(rows[0], rows[1]...) {
		if strings.IndexAny(cell, "=+-@") == 0 {
			t.Errorf("the cell %q is a formula", cell)
		}
	}
	var shown []string
	for d := xml.NewDecoder(strings.NewReader(outputs["svg"])); ; {
		token, err := d.Token()
		if err == io.EOF {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok && (string(text) == to || strings.HasPrefix(string(text), "<b>&")) {
			shown = append(shown, string(text))
		}
	}
	if len(shown) != 2 {
		t.Errorf("the picture shows %q as text, want two names", shown)
	}
}

func TestNoSeparatorCutsAFormulaOutOfAName(t *testing.T) {
	for name, want := range map[string]string{"x;=1+2;y": `"x;=1+2;y"`, "x|@A1": `"x|@A1"`, "x =1": `"x =1"`, `x"y`: `"x""y"`, "＝1": "'＝1", "x-y z": "x-y z"} {
		if got := succeed(t, "from,to,t\nA,"+name+",1", "-from A -format csv -"); !strings.Contains(got, "\n1,A,"+want+",1,") {
			t.Errorf("want the cell %s, got\n%s", want, got)
		}
	}
}

func TestPlots(t *testing.T) {
	testkit.Bulky(t)
	dir := t.TempDir()
	width := func(line string) int {
		t.Helper()
		path := filepath.Join(dir, "plot.PNG")
		succeed(t, "", line, "-plot", path)
		f, err := os.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		defer f.Close()
		config, err := png.DecodeConfig(f)
		if err != nil {
			t.Fatal(err)
		}
		return config.Width
	}
	if alone, beside := width(trip+"-gamma 2"), width(trip+"-gamma 2 "+townNodes); beside < alone*3/2 {
		t.Errorf("the picture is %d wide with coordinates and %d without", beside, alone)
	}
	badge := regexp.MustCompile(`fill:#FFFFFF">(\d+)</text>`)
	for line, want := range map[string]string{"-gamma 2": "1234", "-gamma 2 -choose ideal " + townNodes: "33", "-sweep 0,1": ""} {
		path := filepath.Join(dir, "plot.svg")
		succeed(t, "", trip+line, "-plot", path)
		var got string
		for _, m := range badge.FindAllStringSubmatch(readFile(t, path), -1) {
			got += m[1]
		}
		if got != want || !strings.Contains(readFile(t, path), "from Depot to Plant") {
			t.Errorf("%s: the picture points out the routes %q, want %q", line, got, want)
		}
	}
}

func TestOutputFile(t *testing.T) {
	dir := t.TempDir()
	for name, format := range map[string]string{"a.CSV": "csv", "a.txt": "table"} {
		path := writeFile(t, dir, name, "old")
		if printed := succeed(t, "", trip+"-gamma 1 -output", path); printed != "" || readFile(t, path) != succeed(t, "", trip+"-gamma 1 -output - -format "+format) {
			t.Errorf("%s holds %q, and %q was printed", name, readFile(t, path), printed)
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("disk full") }

func TestFailedWriteIsAFailure(t *testing.T) {
	for _, line := range []string{"-gamma 1", "-gamma 1 -stream", "-sweep 1"} {
		for _, format := range formats[:3] {
			var stderr strings.Builder
			if status := run(strings.Fields(trip+line+" -format "+format), nil, fullDisk{}, &stderr); status != 1 || !strings.Contains(stderr.String(), "disk full") {
				t.Errorf("%s as %s: got status %d and %q", line, format, status, &stderr)
			}
		}
	}
}
