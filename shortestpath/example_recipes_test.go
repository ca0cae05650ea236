package shortestpath_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/graph/simple"

	"github.com/robustmoco/robustmoco/pareto"
	"github.com/robustmoco/robustmoco/shortestpath"
	"github.com/robustmoco/robustmoco/shortestpath/netfile"
)

// From a table of roads to one route, as in the tutorial of the module's docs.
func Example_tutorial() {
	file, err := netfile.ReadFiles([]string{"../examples/robustroute/sample/village.csv"}, nil)
	if err != nil {
		log.Fatal(err)
	}
	for i := range file.Objectives {
		file.Objectives[i].Gamma = 1
	}
	from, to, err := file.Locate("Depot", "Plant")
	if err != nil {
		log.Fatal(err)
	}
	result, err := shortestpath.Solve(context.Background(), file.Graph, from.Node, to.Node, file.Objectives, nil)
	if err != nil {
		log.Fatal(err)
	}
	var front [][]float64
	for _, p := range result.Paths {
		front = append(front, p.Worst)
	}
	knee, err := pareto.Knee(front)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Paths[knee].Nodes, front[knee])
	// Output: [Depot Ring Farm Plant] [21 250]
}

// A junction whose delay is uncertain becomes a link of its own, from where roads arrive
// to where they leave. It then takes one unit of Γ, like any road.
func Example_costAtAJunction() {
	_, objectives := town()
	g := simple.NewDirectedGraph()
	arrive, leave := simple.Node(10), simple.Node(11)
	g.SetEdge(road{Edge: simple.Edge{F: depot, T: arrive}, minutes: 5, delay: 1})
	g.SetEdge(road{Edge: simple.Edge{F: arrive, T: leave}, minutes: 1, delay: 3}) // the lights
	g.SetEdge(road{Edge: simple.Edge{F: leave, T: port}, minutes: 5, delay: 1})
	show(shortestpath.Solve(context.Background(), g, depot, port, objectives[:1], nil))
	// Output: [0 10 11 4] worst [14] nominal [11]
}
