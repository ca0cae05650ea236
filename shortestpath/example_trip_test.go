package shortestpath_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/robustmoco/robustmoco/robust"
	"github.com/robustmoco/robustmoco/shortestpath"
)

// A signposted graph has rules at its junctions.
type signposted struct {
	*simple.UndirectedGraph
	turns []shortestpath.Turn
}

func (g signposted) Turns() []shortestpath.Turn { return g.turns }

// On the ring, the turn to the fields is banned, and the one to the port takes 4 minutes.
func ExampleTurnGraph() {
	g, objectives := town()
	signed := signposted{g.(*simple.UndirectedGraph), []shortestpath.Turn{
		{Nodes: []graph.Node{depot, ring, fields}, Banned: true},
		{Nodes: []graph.Node{depot, ring, port}, Costs: []float64{4, 0}},
	}}
	show(shortestpath.Solve(context.Background(), signed, depot, port, objectives, nil))
	// Output:
	// [0 1 4] worst [19 1000] nominal [10 700]
	// [0 2 4] worst [22 300] nominal [20 250]
}

// A lane is for those who live there.
type lane struct{ road }

func (lane) Local() bool { return true }

// The lane may end a path, but it is no short cut.
func ExampleLocal() {
	g := simple.NewDirectedGraph()
	g.SetEdge(simple.Edge{F: depot, T: ring})
	g.SetEdge(lane{road{Edge: simple.Edge{F: ring, T: fields}}})
	g.SetEdge(simple.Edge{F: fields, T: port})
	links := []robust.Objective[graph.Edge]{{Cost: func(graph.Edge) (float64, float64) { return 1, 0 }}}
	for _, to := range []graph.Node{fields, port} {
		_, err := shortestpath.Solve(context.Background(), g, depot, to, links, nil)
		fmt.Println(to, err)
	}
	// Output:
	// 3 <nil>
	// 4 moco: no feasible solution
}

// The round trip has one budget, so its worst case is less than twice that of one way.
func ExampleNetwork_Via() {
	show(townNetwork().Via(fields).Solve(context.Background(), depot, depot, nil))
	// Output:
	// [0 2 3 2 0] worst [30 240] nominal [28 220]
}

func ExampleNetwork_Without() {
	flooded := func(r road) bool { return r.F == fields || r.T == fields }
	show(townNetwork().Without(flooded).Solve(context.Background(), depot, port, nil))
	// Output:
	// [0 2 4] worst [18 300] nominal [16 250]
}

// One start is the faster and the other passes fewer people.
func ExampleAnyOf() {
	show(townNetwork().Solve(context.Background(), shortestpath.AnyOf(ring, fields), port, nil))
	// Output:
	// [2 4] worst [9 200] nominal [8 150]
	// [3 4] worst [12 25] nominal [9 20]
}

// Contract once, and then ask as often as you like, from any goroutine.
func ExampleNetwork_Contract() {
	ctx := context.Background()
	quick, err := townNetwork().Contract(ctx)
	if err != nil {
		log.Fatal(err)
	}
	show(quick.Solve(ctx, depot, port, nil))
	// Output:
	// [0 2 4] worst [18 300] nominal [16 250]
	// [0 2 3 4] worst [26 150] nominal [23 130]
}
