package main

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "write the generated samples anew")

// commuteYear generates the minutes on the links of sample/commute.csv for 250 working days. The
// motorway is the fastest on most days, and suffers most on a bad one.
func commuteYear(year uint64) string {
	links := []struct {
		id           string
		free, spread float64
	}{
		{"mill", 9, 2}, {"bridge", 7, 4}, {"high", 14, 3}, {"ramp", 5, 1}, {"motorway", 14, 9},
		{"exit", 5, 2}, {"farm", 12, 0.5}, {"river", 9, 1}, {"orchard", 13, 0.5}, {"canal", 13, 1},
	}
	text, rng := "day", rand.New(rand.NewPCG(year, 0))
	for _, l := range links {
		text += "," + l.id
	}
	for day := range 250 {
		traffic := rng.NormFloat64()
		text += fmt.Sprint("\n", day+1)
		for _, l := range links {
			if minutes := l.free + l.spread*math.Exp(0.6*traffic+0.5*rng.NormFloat64()-0.3); rng.IntN(100) > 0 {
				text += fmt.Sprintf(",%.1f", minutes)
			} else {
				text += ",NA"
			}
		}
	}
	return text + "\n"
}

func TestSampleYearsAreGenerated(t *testing.T) {
	for _, year := range []uint64{2018, 2019} {
		if name := fmt.Sprint(year, ".csv"); *update {
			writeFile(t, "sample", name, commuteYear(year))
		} else if readFile(t, "sample/"+name) != commuteYear(year) {
			t.Errorf("%s differs from its generator; -update writes it", name)
		}
	}
}

const commute = "-from Home -to Work -observations time=sample/2018.csv sample/commute.csv "

type tested struct {
	Gamma  []float64
	Routes []struct {
		Worst, Risk []float64
		Exceeded    []*float64
		Streets     []string
	}
}

func TestPromiseFromObservations(t *testing.T) {
	route := func(flags string) tested { return decode[tested](t, succeed(t, "", commute+"-format json "+flags)) }
	own, next := route("-risk 5% -backtest time=sample/2018.csv").Routes[0], route("-risk 5% -backtest time=sample/2019.csv").Routes[0]
	if *own.Exceeded[0] > 0.05 || *own.Exceeded[0] < 0.03 || *next.Exceeded[0] > 0.08 || own.Risk[0] != 0.05 || own.Streets[0] != "Farm Road" {
		t.Errorf("got %+v, exceeded %v and %v", own, *own.Exceeded[0], *next.Exceeded[0])
	}
	if mean := route("-gamma 0"); mean.Gamma[0] != 0 || mean.Routes[0].Streets[1] != "Motorway" || mean.Routes[0].Exceeded[0] != nil {
		t.Errorf("by the mean, got %+v", mean)
	}
	plot := filepath.Join(t.TempDir(), "plot.svg")
	for flags, want := range map[string]string{
		"-backtest time=sample/2019.csv -format csv": ",streets,time_exceeded\n",
		"-backtest time=sample/2019.csv":             "Exceeded: how often",
		"-sweep 0,1":                                 "The price of robustness",
		"-plot " + plot:                              "time is fitted to 250 times",
	} {
		if got := succeed(t, "", commute+flags); !strings.Contains(got, want) {
			t.Errorf("%s: want %q in %s", flags, want, got)
		}
	}
	if !strings.Contains(readFile(t, plot), ">best on average<") {
		t.Error("the plot lacks the route that is best on average")
	}
}

func TestWhatTablesLackIsReported(t *testing.T) {
	dir := t.TempDir()
	table := "day,x,ghost\n"
	for day := range 20 {
		table += fmt.Sprintf("%d,%d,1\n", day, 10+day%2)
	}
	flags := "-from A -to B -format json - -observations time=" + writeFile(t, dir, "t", table+"19,11,1\n")
	for links, wants := range map[string][]string{
		"id,from,to,time\nx,A,B,\ny,A,B,9\n": {`"worst":[9]`, `fall back on their own time: 1, such as "y"`, `match no open link are left out: 1, such as "ghost"`, "repeated rows"},
		"id,from,to\nx,A,B\ny,A,B\n":         {`"worst":[11]`, `have no time of their own are closed: 1, such as "y"`, `"exceeded":[null]`},
	} {
		o := call(links, flags)
		for _, want := range wants {
			if !strings.Contains(o.stdout+o.stderr, want) {
				t.Errorf("want %s in %+v", want, o)
			}
		}
	}
	if o := call("id,from,to\nx,A,B\n", flags+" -risk 1%"); o.status != 1 || !strings.Contains(o.stderr, "too few for a risk of 1%; that takes 99") {
		t.Errorf("got %+v", o)
	}
	if got := succeed(t, "id,from,to,time,time_dev\nx,A,B,10,0.5\n", strings.Replace(flags, "observations", "backtest", 1)+" -gamma 1"); !strings.Contains(got, `"exceeded":[0.5]`) {
		t.Errorf("a model by hand gives %s", got)
	}
}
