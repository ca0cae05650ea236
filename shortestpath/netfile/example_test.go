package netfile_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"strings"

	"github.com/robustmoco/robustmoco/shortestpath"
	"github.com/robustmoco/robustmoco/shortestpath/netfile"
)

func Example() {
	const roads = `From;To;Street;Time;Time_max;Toll
Depot;Plant;Motorway;10;25;3
Depot;Mill;Mill Lane;8,5;10;0
Mill;Plant;River Road;9;11;0
Depot;Plant;Tunnel;12;13;5
`
	network, err := netfile.Read([]netfile.Source{{Name: "roads.csv", Reader: strings.NewReader(roads)}}, nil)
	if err != nil {
		log.Fatal(err)
	}

	from, errFrom := network.Node("Depot")
	to, errTo := network.Node("Plant")
	time, errTime := network.Objective("time")
	if err := errors.Join(errFrom, errTo, errTime); err != nil {
		log.Fatal(err)
	}
	network.Objectives[time].Gamma = 1
	result, err := shortestpath.Solve(context.Background(), network.Graph, from, to, network.Objectives, nil)
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range result.Paths {
		fmt.Println(p.Worst, p.Nodes, "starting on", p.Elements[0].Street())
	}
	// Output:
	// [13 5] [Depot Plant] starting on Tunnel
	// [19.5 0] [Depot Mill Plant] starting on Mill Lane
}

// A TNTP flow file gives each link its delay. Nodes 1 and 2 are zones, so the
// quick way through node 2 is not open.
func ExampleReadFiles() {
	files := []string{"testdata/small_net.tntp", "testdata/small_flow.tntp"}
	network, err := netfile.ReadFiles(files, &netfile.Options{Objectives: []string{"time"}})
	if err != nil {
		log.Fatal(err)
	}
	from, errFrom := network.Node("1")
	to, errTo := network.Node("4")
	if err := errors.Join(errFrom, errTo); err != nil {
		log.Fatal(err)
	}
	for _, gamma := range []float64{0, 1} {
		network.Objectives[0].Gamma = gamma
		result, err := shortestpath.Solve(context.Background(), network.Graph, from, to, network.Objectives, nil)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println("Γ =", gamma, result.Paths[0].Nodes, result.Paths[0].Worst)
	}
	// Output:
	// Γ = 0 [1 3 4] [9]
	// Γ = 1 [1 4] [12]
}

// DIMACS files have no deviations, so the options supply them.
func ExampleRead() {
	network, err := netfile.Read([]netfile.Source{
		{Name: "time.gr", Reader: strings.NewReader("p sp 2 1\na 1 2 35\n")},
		{Name: "length.gr", Reader: strings.NewReader("p sp 2 1\na 1 2 900\n")},
		{Name: "nodes.csv", Reader: strings.NewReader("node,x,y\n1,0,0\n2,540,720\n")},
	}, &netfile.Options{Deviation: 0.2})
	if err != nil {
		log.Fatal(err)
	}
	for link := range network.Links() {
		for _, o := range network.Objectives {
			nominal, deviation := o.Cost(link)
			fmt.Println(link.From(), "to", link.To(), o.Name, nominal, deviation)
		}
	}
	for node := range network.Nodes() {
		x, y, _ := node.Position()
		fmt.Println(node, "is at", x, y)
	}
	// Output:
	// 1 to 2 cost1 35 7
	// 1 to 2 cost2 900 180
	// 1 is at 0 0
	// 2 is at 540 720
}

func ExampleParseError() {
	_, err := netfile.Read([]netfile.Source{{Name: "roads.csv", Reader: strings.NewReader("from;to;length\nA;B;1,234\n")}}, nil)
	var e *netfile.ParseError
	if errors.As(err, &e) {
		fmt.Println(e.File, e.Line, e.Column)
		fmt.Println(e.Err)
	}
	// Output:
	// roads.csv 2 length
	// "1,234" is ambiguous: the comma may set off thousands or decimals; remove it, or add a fourth decimal
}

// A planner's table needs no editing: the options say which column is what.
func ExampleOptions_columns() {
	const roads = `No;Von;Nach;Richtung;Zeit (min);Stau (s)
S7;Depot;Mill;both;10;90
S8;Plant;Mill;backward;4;30
`
	network, err := netfile.Read([]netfile.Source{{Name: "roads.csv", Reader: strings.NewReader(roads)}}, &netfile.Options{
		Columns:    map[string]string{"id": "1", "from": "Von", "to": "Nach", "direction": "Richtung", "time": "Zeit", "time_dev": "Stau"},
		Objectives: []string{"time"},
	})
	if err != nil {
		log.Fatal(err)
	}
	for link := range network.Links() {
		minutes, delay := network.Objectives[0].Cost(link)
		fmt.Println(link.Name(), link.From(), "to", link.To(), minutes, delay)
	}
	// Output:
	// S7 Depot to Mill 10 1.5
	// S7 Mill to Depot 10 1.5
	// S8 Mill to Plant 4 0.5
}

// From a map and a census to the routes that trade time against the people nearby.
func ExampleNetwork_Locate() {
	const town = `<osm version="0.6">
  <node id="1" lon="8.000" lat="50.000"/> <node id="2" lon="8.010" lat="50.000"/> <node id="3" lon="8.005" lat="50.004"/>
  <way id="70"> <nd ref="1"/> <nd ref="2"/> <tag k="highway" v="primary"/> </way>
  <way id="71"> <nd ref="1"/> <nd ref="3"/> <nd ref="2"/> <tag k="highway" v="tertiary"/> </way>
</osm>`
	const census = "lon,lat,population,population_dev\n8.005,50.0005,400,100\n"
	o := &netfile.Options{
		Objectives: []string{"time", "exposure"},
		From:       "8,49.9999",
		To:         "8.01,50",
		Exposure:   &netfile.Exposure{Population: netfile.Source{Reader: strings.NewReader(census)}, Radius: 100},
	}
	network, err := netfile.Read([]netfile.Source{{Reader: strings.NewReader(town)}}, o)
	if err != nil {
		log.Fatal(err)
	}
	start, end, err := network.Locate(o.From, o.To)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("node %v is %.0f m away\n", start.Node, start.Distance)
	result, err := shortestpath.Solve(context.Background(), network.Graph, start.Node, end.Node, network.Objectives, nil)
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range result.Paths {
		fmt.Print("way ", p.Elements[0].Name(), " ", p.Nominal, " along")
		for lon, lat := range p.Elements[0].Shape() {
			fmt.Print(" ", lon, ",", lat)
		}
		fmt.Println()
	}
	fmt.Println(network.Coordinates == netfile.Degrees, network.Credit)
	// Output:
	// node 1 is 11 m away
	// way 70 [51.462 400] along 8,50 8.01,50
	// way 71 [102.7 0] along 8,50 8.005,50.004 8.01,50
	// true © OpenStreetMap contributors
}
