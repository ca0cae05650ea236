package netfile_test

import (
	"context"
	"fmt"
	"log"
	"slices"
	"strings"

	"github.com/robustmoco/robustmoco/robust"
	"github.com/robustmoco/robustmoco/robust/observed"
	"github.com/robustmoco/robustmoco/shortestpath"
	"github.com/robustmoco/robustmoco/shortestpath/netfile"
)

// riverside reads a map with a weak bridge, and a longer way through a low tunnel.
func riverside(o *netfile.Options) (*netfile.Network, *shortestpath.Network[netfile.Link]) {
	const text = `<osm version="0.6">
  <node id="1" lon="8.000" lat="50.000"/> <node id="2" lon="8.010" lat="50.000"/> <node id="3" lon="8.005" lat="50.004"/>
  <way id="70"> <nd ref="1"/> <nd ref="2"/>
    <tag k="highway" v="primary"/> <tag k="name" v="Old Bridge"/> <tag k="maxweight" v="12"/> </way>
  <way id="71"> <nd ref="1"/> <nd ref="3"/> <nd ref="2"/>
    <tag k="highway" v="primary"/> <tag k="name" v="Tunnel"/> <tag k="maxheight" v="3.8"/> </way>
</osm>`
	file, err := netfile.Read([]netfile.Source{{Reader: strings.NewReader(text)}}, o)
	if err != nil {
		log.Fatal(err)
	}
	n, err := shortestpath.NewNetwork(file.Graph, file.Objectives)
	if err != nil {
		log.Fatal(err)
	}
	return file, n
}

// drive prints the streets of the best route past some places, or what is in its way.
func drive(file *netfile.Network, n *shortestpath.Network[netfile.Link], places ...string) {
	stops, err := file.Stops(places...)
	if err != nil {
		log.Fatal(err)
	}
	from, to := stops[0].Node, stops[len(stops)-1].Node
	for _, via := range stops[1 : len(stops)-1] {
		n = n.Via(via.Node)
	}
	result, err := n.Solve(context.Background(), from, to, nil)
	if err != nil {
		fmt.Println("no route:", file.Obstacles(from, to))
		return
	}
	var streets []string
	for _, link := range result.Paths[0].Elements {
		streets = append(streets, link.Street())
	}
	fmt.Println(strings.Join(streets, ", "))
}

func ExampleVehicle() {
	for _, lorry := range []netfile.Vehicle{{Weight: 7.5}, {Weight: 26, Height: 3.6}, {Weight: 26, Height: 4}} {
		file, n := riverside(&netfile.Options{Vehicle: &lorry, From: "1", To: "2"})
		drive(file, n, "1", "2")
	}
	// Output:
	// Old Bridge
	// Tunnel
	// no route: [a weight limit]
}

// A place that the options name gets a node at the nearest point of a road.
func ExampleNetwork_Stops() {
	file, n := riverside(&netfile.Options{Places: []string{"8.002,50.002"}})
	drive(file, n, "2", "8.002,50.002", "1")
	// Output: Tunnel, Tunnel
}

func ExampleNetwork_Area() {
	file, n := riverside(nil)
	flooded, err := file.Area("8.005,50,100")
	if err != nil {
		log.Fatal(err)
	}
	drive(file, n.Without(flooded), "1", "2")
	// Output: Tunnel
}

// Which way is the quickest on three days out of four? The bridge only is on average.
func ExampleNetwork_Observations() {
	const seconds = "day,70,71\n1,60,100\n2,55,104\n3,190,98\n4,58,102\n5,170,101\n6,61,99\n7,57,103\n"
	file, _ := riverside(nil)
	days, err := observed.Read("seconds", strings.NewReader(seconds), nil)
	if err != nil {
		log.Fatal(err)
	}
	table, _, err := file.Observations(days)
	if err != nil {
		log.Fatal(err)
	}
	from, to, err := file.Locate("1", "2")
	if err != nil {
		log.Fatal(err)
	}
	var front []robust.Solution[netfile.Link]
	_, err = observed.Fit(slices.Collect(file.Links()), []observed.Objective[netfile.Link]{{Table: table, Risk: 0.25}},
		func(models []observed.Model[netfile.Link]) ([]robust.Solution[netfile.Link], error) {
			result, err := shortestpath.Solve(context.Background(), file.Graph, from.Node, to.Node, observed.Objectives(models), nil)
			if err != nil {
				return nil, err
			}
			front = []robust.Solution[netfile.Link]{result.Paths[0].Solution} // one objective has one best path
			return front, nil
		})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s, in at most %.0f s\n", front[0].Elements[0].Street(), front[0].Worst[0])
	// Output: Tunnel, in at most 103 s
}
