package netfile_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/robustmoco/robustmoco/internal/testing/testkit"
	"github.com/robustmoco/robustmoco/shortestpath"
	"github.com/robustmoco/robustmoco/shortestpath/netfile"
)

// A point in a yard can lie behind roads for destination traffic on both sides of an open one,
// which no legal route takes. It then moves on, as a point in a scrap does.
func TestPointsOnRealMapsGetRoutes(t *testing.T) {
	testkit.Bulky(t)
	for _, name := range realMaps {
		path := testkit.Shared(t, "networks/"+name)
		n, err := netfile.ReadFiles(list(path), nil)
		if err != nil {
			t.Fatal(err)
		}
		o, nodes, rng := &netfile.Options{Vehicle: lorry, Hazmat: true, IgnoreTurns: true}, slices.Collect(n.Nodes()), rand.New(rand.NewPCG(1, 2))
		for range 300 {
			x, y, _ := nodes[rng.IntN(len(nodes))].Position()
			o.Places = append(o.Places, fmt.Sprintf("%f,%f", x+0.001*rng.Float64(), y+0.001*rng.Float64()))
		}
		if n, err = netfile.ReadFiles(list(path), o); err != nil {
			t.Fatal(err)
		}
		prepared, err := shortestpath.NewNetwork(n.Graph, n.Objectives)
		for places := range slices.Chunk(o.Places, 3) {
			stops, lost := n.Stops(places...)
			if err != nil || lost != nil {
				t.Fatal(err, lost)
			}
			if _, err := prepared.Via(stops[1].Node).Solve(t.Context(), stops[0].Node, stops[2].Node, nil); err != nil {
				t.Errorf("%s, %v: %v", name, places, err)
			}
		}
	}
}

func TestPlaceOnALineThatDoublesBack(t *testing.T) {
	o := &netfile.Options{Directed: true, From: "1001,0", To: "1000,0"}
	n := mustRead(t, o, feature("", "[[1000,0],[1001,0],[1002,0],[1001,0],[1000,0]]"))
	from, to, _ := n.Locate(o.From, o.To)
	if r, err := shortestpath.Solve(t.Context(), n.Graph, from.Node, to.Node, n.Objectives, nil); err != nil || r.Paths[0].Worst[0] != 1 {
		t.Errorf("got %+v and %v, want a length of 1", r, err)
	}
}

func TestManyTripsAlongOneLink(t *testing.T) {
	const trips = 200
	o, rng := &netfile.Options{}, rand.New(rand.NewPCG(1, 2))
	var xs []float64
	for _, x := range rng.Perm(9000)[:2*trips] {
		xs, o.Places = append(xs, float64(x)), append(o.Places, fmt.Sprint(500001+x, ",3"))
	}
	n := mustRead(t, o, feature("", "[[500000,0],[510000,0]]"))
	if links := len(slices.Collect(n.Links())); links > 12*trips {
		t.Errorf("%d trips have made %d links", trips, links)
	}
	for i := 0; i < len(xs); i += 2 {
		from, to, _ := n.Locate(o.Places[i], o.Places[i+1])
		r, err := shortestpath.Solve(t.Context(), n.Graph, from.Node, to.Node, n.Objectives, nil)
		if want := math.Abs(xs[i] - xs[i+1]); err != nil || math.Abs(r.Paths[0].Worst[0]-want) > 0.01 {
			t.Fatalf("from %v to %v: got %+v and %v, want %v", from.Node, to.Node, r, err, want)
		}
	}
}
