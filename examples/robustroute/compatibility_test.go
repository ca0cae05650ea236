package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/robustmoco/robustmoco/robust/observed"
	"github.com/robustmoco/robustmoco/shortestpath/netfile"
)

// The files in testdata stand for those that users have saved, and for the
// programs that read the results. Never change them: add others.

func TestSavedNetworkReadsTheSame(t *testing.T) {
	n, err := netfile.ReadFiles([]string{"testdata/network.csv"}, nil)
	if err != nil {
		t.Fatal(err)
	}
	got := n.Warnings
	for link := range n.Links() {
		row := fmt.Sprint(link.ID(), "|", link.From(), "|", link.To())
		for _, o := range n.Objectives {
			nominal, deviation := o.Cost(link)
			row += fmt.Sprint("|", o.Name, " ", nominal, deviation)
		}
		got = append(got, row)
	}
	want := []string{
		"1|Depot|Mill, Old|time 0.1 0.2|risk 12 0|toll 0 0",
		"2|Mill, Old|7|time 0.2 0|risk 3 37|toll 1.5 0",
		"3|Depot|7|time 0.3 1.25|risk 20 1|toll 0 0",
		"4|Depot|7|time 0.6 0|risk 20 0|toll 2 0",
		"5|7|Café|time 1 0.5|risk 0 0|toll 0 0",
		"6|7|7|time 0 0|risk 0 0|toll 0 0",
		"7|Café|Plant|time 2 0.75|risk 5 4|toll -0.5 0",
		"8|7|Plant|time 2.5 3|risk 30 0|toll 0 0",
		"9|Plant|Depot|time 1 1|risk 1 1|toll 4 0",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestSavedObservationsReadTheSame(t *testing.T) {
	for _, path := range []string{"testdata/observations-wide.csv", "testdata/observations-long.csv"} {
		f, err := observed.Read(path, strings.NewReader(readFile(t, path)), nil)
		if err != nil {
			t.Fatal(err)
		}
		if got, want := fmt.Sprint(f.Series, f.Warnings), "[{1   [0.1 NaN]} {3   [0.4 0.3]} {8   [2.5 NaN]}] []"; got != want {
			t.Errorf("%s: got %s, want %s", path, got, want)
		}
	}
}

func TestResultHoldsAllOfSavedResult(t *testing.T) {
	saved := leaves(map[string]any{}, "", decode[any](t, readFile(t, "testdata/result.json")))
	today := leaves(map[string]any{}, "", decode[any](t, succeed(t, "", "-from Depot -to Plant -gamma 1.5,1,0 -format json testdata/network.csv")))
	for path, want := range saved {
		got, ok := today[path]
		if _, isNumber := got.(float64); isNumber && (path == ".stats.seconds" || path == ".stats.labels" || path == ".stats.subproblems") {
			continue
		}
		if !ok || got != want {
			t.Errorf("%s is %v, but was %v", path, got, want)
		}
	}
}

// leaves adds each value in v under its path, and the length of each list.
func leaves(all map[string]any, path string, v any) map[string]any {
	switch v := v.(type) {
	case map[string]any:
		for name, member := range v {
			leaves(all, path+"."+name, member)
		}
	case []any:
		all[path+" length"] = len(v)
		for i, item := range v {
			leaves(all, fmt.Sprintf("%s[%d]", path, i), item)
		}
	default:
		all[path] = v
	}
	return all
}
