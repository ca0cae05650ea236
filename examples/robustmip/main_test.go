package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/robustmoco/robustmoco/internal/testing/testkit"
)

func TestMain(m *testing.M) {
	testkit.SkipWithoutSolver("^Test")
	m.Run()
}

const bakery = " sample/bakery.mop"

func call(stdin, line string) (status int, stdout, stderr string) {
	var out, errs strings.Builder
	return run(strings.Fields(line), strings.NewReader(stdin), &out, &errs), out.String(), errs.String()
}

type document struct {
	Solutions []struct {
		Worst    []float64
		Values   map[string]float64
		Exceeded []*float64
	}
	Gamma    []float64
	Complete bool
}

func solve(t *testing.T, stdin, line string) (d document) {
	t.Helper()
	status, stdout, stderr := call(stdin, line+" -format json")
	if err := json.Unmarshal([]byte(stdout), &d); err != nil || status != 0 || !d.Complete {
		t.Fatalf("%s: status %d, %v, %s", line, status, err, stderr)
	}
	return d
}

func TestBakeryAgreesWithEnumeration(t *testing.T) {
	worst := func(l, r, c, m float64) []float64 {
		return []float64{-30*l - 26*r - 75*c + 60*m + max(4*l, 6*r, 30*c), 2*l + 3*r + 14*c}
	}
	var all, want, got [][]float64
	for i := range 2 * 11 * 11 * 11 {
		if l, r, c, m := float64(2+i%11), float64(2+i/11%11), float64(i/121%11), float64(i/1331); 4*l+3*r+8*c <= 40 && 20*l+12*r+10*c <= 120 && c <= 4*m {
			all = append(all, worst(l, r, c, m))
		}
	}
	for _, p := range slices.SortedFunc(slices.Values(all), slices.Compare) {
		if want == nil || p[1] < want[len(want)-1][1] {
			want = append(want, p)
		}
	}
	for _, s := range solve(t, "", "-gamma 1 -deviations sample/bakery-deviations.csv"+bakery).Solutions {
		if got = append(got, s.Worst); !slices.Equal(s.Worst, worst(s.Values["loaves"], s.Values["rolls"], s.Values["cakes"], s.Values["mixer"])) {
			t.Errorf("%v does not have the worst case %v", s.Values, s.Worst)
		}
	}
	if !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFittedQuantitiesKeepTheirPromise(t *testing.T) {
	table := "day,loaves,rolls,cakes\n"
	for day := range 60 {
		table += fmt.Sprintf("%d,%d,%d,%d\n", day, -33+day*7%9, -30+day*5%11, -95+day*11%41)
	}
	path := filepath.Join(t.TempDir(), "t")
	if err := os.WriteFile(path, []byte(table), 0o644); err != nil {
		t.Fatal(err)
	}
	d, most := solve(t, "", "-risk 10% -epsilon 10% -observations loss="+path+" -backtest LOSS="+path+bakery), 0.0
	for _, s := range d.Solutions {
		most = max(most, *s.Exceeded[0])
	}
	if most > 0.1 || most < 0.05 || d.Gamma[0] == 0 {
		t.Errorf("at Γ = %v, worst cases are exceeded up to %v of the time", d.Gamma, most)
	}
}

func TestMessages(t *testing.T) {
	const flows = "ROWS\n N a\n N b\nCOLUMNS\n x a 1 b -1\nBOUNDS\n UP b x 5\nENDATA\n"
	plot := filepath.Join(t.TempDir(), "front.svg")
	for _, c := range []struct {
		stdin, line string
		status      int
		want        string
	}{
		{"", "-gamma 1 -deviation 25% -plot " + plot + bakery, 0, "loaves=2 rolls=2"},
		{"", "-format csv" + bakery, 0, "solution,loss_worst,loss_nominal,waste_worst,waste_nominal,gap,complete,loaves,"},
		{"", "-gamma 1" + bakery, 0, "Γ has no effect"},
		{"", "-limit waste=1" + bakery, 4, "no feasible solution within the limits"},
		{"", "-timeout 1ns" + bakery, 3, "the -timeout of 1ns ran out"},
		{"", "-gamma 1,2,3" + bakery, 2, "3 values for 2 objectives (loss, waste)"},
		{"", "-risk 5%" + bakery, 2, "-risk needs -observations"},
		{"", "-gamma 1", 2, "name one model file"},
		{"", "-output" + bakery + bakery, 2, "would be overwritten"},
		{"variable,objective,deviation\npies,loss,1\n", "-deviations -" + bakery, 1, `line 2, column "variable": the model has no variable "pies"`},
		{"variable,objective,deviation\nrolls,los,1\n", "-deviations -" + bakery, 1, `did you mean "loss"?`},
		{flows, "-", 1, "-epsilon"},
		{flows, "-epsilon 50% -limit b=-1 -", 0, "Gap: "},
	} {
		if status, stdout, stderr := call(c.stdin, c.line); status != c.status || !strings.Contains(stdout+stderr, c.want) {
			t.Errorf("%s: got status %d and %s%s, want %d and %s", c.line, status, stdout, stderr, c.status, c.want)
		}
	}
	if picture, _ := os.ReadFile(plot); !strings.Contains(string(picture), "robust solutions at Γ = 1") {
		t.Error("the picture lacks its title")
	}
	t.Setenv("PATH", "")
	if status, _, stderr := call("", bakery); status != 1 || !strings.Contains(stderr, "glpk-utils") {
		t.Errorf("without a solver, got status %d and %s", status, stderr)
	}
}

func TestManualShowsWhatIsPrinted(t *testing.T) {
	page, err := os.ReadFile("../../docs/robustmip.md")
	m := regexp.MustCompile("(?s)\n\\$ robustmip ([^\n]*)\n(.*?)```").FindStringSubmatch(string(page))
	if m == nil {
		t.Fatal("the manual has no example: ", err)
	}
	t.Chdir("sample")
	if _, got, _ := call("", m[1]); got != m[2] {
		t.Errorf("the manual shows\n%s\nbut the command prints\n%s", m[2], got)
	}
}

func TestHelpListsEveryFlag(t *testing.T) {
	new(job).flagSet().VisitAll(func(f *flag.Flag) {
		if !strings.Contains(help, "\n  -"+f.Name+" ") {
			t.Errorf("-%s is missing", f.Name)
		}
	})
}
