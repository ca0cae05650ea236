package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/robustmoco/robustmoco/examples/internal/command"
	"github.com/robustmoco/robustmoco/examples/internal/show"
	"github.com/robustmoco/robustmoco/examples/robustroute/internal/answer"
	"github.com/robustmoco/robustmoco/shortestpath/netfile"
)

// locate finds the nodes of a trip, given its starts and its ends, and tells how far they are
// from the places that are coordinates.
func (q *query) locate(from, to []string) (t answer.Trip, notes []string, err error) {
	places := [][]string{from}
	for _, via := range q.via {
		places = append(places, []string{via})
	}
	places = append(places, to)
	first := make([]string, len(places))
	for i, choices := range places {
		first[i] = cmp.Or(choices...)
	}
	t.Stops = make([][]netfile.Stop, len(places))
	usual, err := q.Network.Stops(first...)
	for i, choices := range places {
		for j := 0; j < len(choices) && err == nil; j++ {
			stops := usual
			if j > 0 {
				if stops, err = q.Network.Stops(slices.Concat(first[:i], choices[j:j+1], first[i+1:])...); err != nil {
					break
				}
			}
			if t.Stops[i] = append(t.Stops[i], stops[i]); stops[i].Located {
				notes = append(notes, fmt.Sprintf("-%s %s %s", t.Role(i), choices[j], q.distance(stops[i])))
			}
		}
	}
	return t, notes, err
}

// distance tells how far a place is from its node.
func (q *query) distance(stop netfile.Stop) string {
	length := func(x float64) string {
		if q.Network.Coordinates == netfile.Degrees {
			return fmt.Sprintf("%.1f m", x)
		}
		return show.Brief(x) + " units"
	}
	note := fmt.Sprintf("is %s from the nearest usable node, %s", length(stop.Distance), stop.Node)
	if _, _, along := strings.Cut(stop.Node.String(), ","); along && stop.Node.Terminal() {
		note = fmt.Sprintf("is %s from the nearest usable road, at %s", length(stop.Distance), stop.Node)
	}
	if stop.Nearest < stop.Distance {
		note += fmt.Sprintf("; one at %s is cut off from the network", length(stop.Nearest))
	}
	return note
}

// setClosures finds the links that -close and -close-area name.
func (q *query) setClosures() error {
	named, ownIDs := map[string]bool{}, q.HasLinkIDs()
	name := func(link netfile.Link) string {
		if ownIDs {
			return link.Name()
		}
		return strconv.FormatInt(link.ID(), 10)
	}
	var areas []func(netfile.Link) bool
	for _, text := range q.closeAreas {
		area, err := q.Network.Area(text)
		if err != nil {
			return command.Usagef("-close-area: %v", err)
		}
		areas = append(areas, area)
	}
	if areas == nil && q.close == nil {
		return nil
	}
	for _, id := range q.close {
		named[id] = false
	}
	closed := map[int64]bool{}
	for link := range q.Network.Links() {
		if _, ok := named[name(link)]; ok {
			named[name(link)] = true
		} else if !slices.ContainsFunc(areas, func(area func(netfile.Link) bool) bool { return area(link) }) {
			continue
		}
		q.closeLink(link)
		closed[link.ID()] = true
	}
	if i := slices.IndexFunc(q.close, func(id string) bool { return !named[id] }); i >= 0 {
		return command.Usagef("-close: no open link has the ID %q; those are the file's own, or else count the links from 1", q.close[i])
	}
	q.notes = append(q.notes, "closed: "+show.Count(len(closed), "link"))
	return nil
}

func (q *query) closeLink(link netfile.Link) {
	if q.closed == nil {
		q.closed = map[netfile.Link]bool{}
	}
	q.closed[link] = true
}

// checkLonLat returns an error unless each node has coordinates that can be degrees.
func checkLonLat(network *netfile.Network) error {
	for n := range network.Nodes() {
		if x, y, ok := n.Position(); !ok {
			return fmt.Errorf("%q has no coordinates", n)
		} else if math.Abs(x) > 180 || math.Abs(y) > 90 {
			return fmt.Errorf("%q is at %s, %s, which is not in degrees", n, show.Number(x), show.Number(y))
		}
	}
	if network.Coordinates != netfile.Degrees {
		return errors.New("the coordinates look planar, not in degrees; if they are degrees, add -coordinates degrees")
	}
	return nil
}
