// Package trip turns a query with via points, several ends or closed links into a plain
// one on a small graph.
//
// A trip has a layer of the network for each leg. Free steps lead from a source to its
// starts, from each via point to itself in the next layer, and from its ends to a target.
// The layers are only a numbering. What is built is the part of them that can matter.
package trip

import (
	"slices"

	"github.com/robustmoco/robustmoco/shortestpath/internal/network"
	"github.com/robustmoco/robustmoco/shortestpath/internal/turns"
)

// A Trip is a query on a graph of states.
type Trip struct {
	Graph  *network.Graph
	States *turns.States
	Closed []bool // by link; may be nil
	// Stops has the nodes of which a route must visit one, in order. The last is empty
	// if routes may end anywhere.
	Stops [][]int32
}

// free is the arc of a step that costs nothing.
const free = -1

// layers number the vertices of a trip: the states of each layer, then the source, the
// target and the doors. A route leaves a terminal through its door, to which only free
// steps lead.
type layers struct {
	Trip
	states         int32
	source, target int32
	doors          []int32         // the vertex of each
	doorOf         map[int32]int32 // the reverse
	next, previous map[int32][]int32
}

func newLayers(t Trip) *layers {
	legs, states := int32(len(t.Stops)-1), int32(t.Graph.Nodes())
	l := &layers{Trip: t, states: states, source: legs * states, target: legs*states + 1,
		doorOf: map[int32]int32{}, next: map[int32][]int32{}, previous: map[int32][]int32{}}
	enter := func(from, leg, node, state int32) {
		to := l.entry(leg*states + state)
		l.step(from, to)
		if sink := leg*states + t.States.Sink(node); leg == legs-1 && len(t.Stops[legs]) == 0 && sink != to {
			l.step(to, sink)
		}
	}
	for _, node := range t.Stops[0] {
		enter(l.source, 0, node, node)
	}
	for leg := range legs {
		for _, node := range t.Stops[leg+1] {
			for state, resumed := range t.States.Visits(node) {
				arrivals := []int32{leg*states + state}
				if door, ok := l.doorOf[arrivals[0]]; ok {
					arrivals = append(arrivals, door)
				}
				for _, v := range arrivals {
					if leg == legs-1 {
						l.step(v, l.target)
					} else {
						enter(v, leg+1, node, resumed)
					}
				}
			}
		}
	}
	return l
}

func (l *layers) vertices() int { return int(l.target) + 1 + len(l.doors) }

// entry returns v, or its door if it is a terminal.
func (l *layers) entry(v int32) int32 {
	if !l.Graph.Closed(v%l.states, -1) {
		return v
	}
	if _, ok := l.doorOf[v]; !ok {
		l.doorOf[v], l.doors = int32(l.vertices()), append(l.doors, v)
	}
	return l.doorOf[v]
}

func (l *layers) step(from, to int32) {
	if !slices.Contains(l.previous[to], from) {
		l.next[from], l.previous[to] = append(l.next[from], to), append(l.previous[to], from)
	}
}

func (l *layers) open(arc int32) bool { return l.Closed == nil || !l.Closed[l.Graph.Link[arc]] }

// state returns that of a vertex other than the source and the target.
func (l *layers) state(v int32) int32 {
	if v > l.target {
		v = l.doors[v-l.target-1]
	}
	return v % l.states
}

// out calls visit with each step from v: the vertex at its other end, and its arc.
func (l *layers) out(v int32, visit func(w, arc int32)) {
	for _, w := range l.next[v] {
		visit(w, free)
	}
	if v > l.target {
		v = l.doors[v-l.target-1]
	} else if v >= l.source || l.Graph.Closed(v%l.states, -1) {
		return
	}
	g, state := l.Graph, v%l.states
	for a := g.First[state]; a < g.First[state+1]; a++ {
		if l.open(a) {
			visit(v-state+g.Head[a], a)
		}
	}
}

// in is out for the steps to w.
func (l *layers) in(w int32, visit func(v, arc int32)) {
	for _, v := range l.previous[w] {
		visit(v, free)
	}
	if w >= l.source {
		return
	}
	state := w % l.states
	for _, in := range l.Graph.ArcsInto(state) {
		v, ok := w-state+in.Tail, true
		if l.Graph.Closed(in.Tail, -1) {
			v, ok = l.doorOf[v]
		}
		if ok && l.open(in.Arc) {
			visit(v, in.Arc)
		}
	}
}
