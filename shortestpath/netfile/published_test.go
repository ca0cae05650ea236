package netfile_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/robustmoco/robustmoco/internal/testing/testkit"
	"github.com/robustmoco/robustmoco/shortestpath"
	"github.com/robustmoco/robustmoco/shortestpath/netfile"
)

func readShared(t *testing.T, pattern string) *netfile.Network {
	t.Helper()
	paths, err := filepath.Glob(testkit.Shared(t, pattern))
	if err != nil {
		t.Fatal(err)
	}
	n, err := netfile.ReadFiles(paths, nil)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func sharedLines(t *testing.T, name string) []string {
	t.Helper()
	text, err := os.ReadFile(testkit.Shared(t, name))
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.TrimSpace(string(text)), "\n")
}

func TestPublishedTNTP(t *testing.T) {
	testkit.Bulky(t)
	type facts struct{ Links, Zones, Objectives, Placed int }
	for name, want := range map[string]facts{
		"Anaheim":         {914, 38, 3, 0},
		"Austin":          {18961, 0, 3, 0},
		"Braess":          {5, 0, 3, 0},
		"ChicagoRegional": {39018, 1790, 3, 12979},
		"ChicagoSketch":   {2950, 0, 3, 933},
		"Hessen-Asym":     {6674, 245, 3, 0},
		"SiouxFalls":      {76, 0, 3, 24},
		"Sydney":          {75379, 3264, 2, 0},
		"munich":          {1872 - 97 - 1, 0, 3, 0}, // 97 times are inf and one is empty
	} {
		n := readShared(t, "tntp/"+name+"_*")
		got := facts{Links: len(slices.Collect(n.Links())), Objectives: len(n.Objectives)}
		for node := range n.Nodes() {
			if node.Terminal() {
				got.Zones++
			}
			if _, _, ok := node.Position(); ok {
				got.Placed++
			}
		}
		if got != want {
			t.Errorf("%s: got %+v, want %+v", name, got, want)
		}
	}
}

// In these two networks the published cost is nothing but the time at the volume.
func TestDelayMatchesPublishedCost(t *testing.T) {
	for _, name := range list("SiouxFalls", "Anaheim") {
		n, rows := readShared(t, "tntp/"+name+"_*"), sharedLines(t, "tntp/"+name+"_flow.tntp")
		for link := range n.Links() {
			var from, to, volume, cost float64
			if _, err := fmt.Sscan(rows[link.ID()], &from, &to, &volume, &cost); err != nil {
				t.Fatal(err)
			}
			if time, delay := n.Objectives[0].Cost(link); math.Abs(time+delay-cost) > 1e-9 {
				t.Errorf("%s, link %d: %v + %v is not the published %v", name, link.ID(), time, delay, cost)
			}
		}
	}
}

func TestPublishedDIMACS(t *testing.T) {
	testkit.Bulky(t)
	if n := readShared(t, "dimacs/ex1-c*.gr"); describe(n)[2] != "3 1>3 cost1=1+0 cost2=2+0 cost3=5+0" {
		t.Errorf("ex1 reads as %q", describe(n))
	}
	n := readShared(t, "dimacs/netmaker.gr")
	from, _ := n.Node("0") // Solve reports a node that is missing
	to, _ := n.Node("9000")
	result, err := shortestpath.Solve(t.Context(), n.Graph, from, to, n.Objectives, nil)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, p := range result.Paths {
		got = append(got, fmt.Sprintf("%v,%v,%v", p.Worst[0], p.Worst[1], p.Worst[2]))
	}
	if diff := cmp.Diff(sharedLines(t, "dimacs/netmaker_0_9000.csv"), got); diff != "" {
		t.Errorf("front (-want +got):\n%s", diff)
	}
}

// The expected lengths are from another program, with its own reading of the files.
func TestPlannersNetworks(t *testing.T) {
	testkit.Bulky(t)
	for _, row := range sharedLines(t, "networks/expected.tsv")[1:] {
		c := strings.Split(row, "\t")
		var paths []string
		for _, name := range strings.Fields(c[1]) {
			paths = append(paths, testkit.Shared(t, "networks/"+c[0]+"/"+name))
		}
		o := &netfile.Options{Objectives: list(strings.Replace(c[4], "haversine metres", "length", 1)), From: c[2], To: c[3]}
		o.IgnoreTurns, o.IgnoreTags = true, true // as that program does
		n, err := netfile.ReadFiles(paths, o)
		if err != nil {
			t.Fatal(err)
		}
		want, err := strconv.ParseFloat(c[5], 64)
		if got := front(t, n, o.From, o.To)[0][0]; err != nil || math.Abs(got-want) > 1e-6*max(1, want) {
			t.Errorf("%s from %s to %s: got %v, want %s", c[0], o.From, o.To, got, c[5])
		}
	}
}

// Albany's probabilities are a two-millionth of its lengths, so the least is known.
func TestSmallProbabilities(t *testing.T) {
	n, err := netfile.ReadFiles(list(testkit.Shared(t, "networks/hazmat-albany/Albany-Data.csv")), objectives("accident probabilities", "accident consequences"))
	if err != nil {
		t.Fatal(err)
	}
	if got := front(t, n, "70", "20")[0][0]; got != 1.695e-5 {
		t.Errorf("the least probability is %v, want 33.9 miles at 5e-7", got)
	}
}
