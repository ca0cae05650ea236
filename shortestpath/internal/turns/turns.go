// Package turns turns rules on sequences of links into a change of graph, so that a search
// need not know them.
//
// A state is a node with what matters of the way to it: the turns that have been begun,
// and the stage of the route. The paths of the graph of states are the routes that keep
// the rules. Only a node where something can matter gets more than one state.
package turns

import (
	"encoding/binary"
	"errors"
	"iter"
	"slices"

	"github.com/robustmoco/robustmoco/shortestpath/internal/network"
)

// A Turn is a sequence of at least two steps, each of which is any of some arcs with one tail.
type Turn struct {
	Steps  [][]int32
	Banned bool
}

// States are the nodes and links of the changed graph. A route from the node v starts in
// the state v. A nil *States stands for a graph without rules.
type States struct {
	Node     []int32         // by state
	From, To []int32         // by link, states
	Link     []int32         // by link, the one that it copies
	Made     map[int32][]int // by link, the turns that it completes

	sink    []int32 // by node, the state in which a route to it ends
	sibling []int32 // by state, another of its node or else 0; sinks are left out
	resumed []int32 // by state, the one from which a new leg goes on
}

// A stage is a part of a route: local links, other links, and local links again.
type stage uint8

const (
	leaving stage = iota
	through
	arriving
)

type state struct {
	node  int32
	stage stage
	begun string // pairs of a turn and the number of its steps that are done
}

type builder struct {
	States
	g      *network.Graph
	turns  []Turn
	local  []bool
	begins map[int32][]int // by arc, the turns that it may begin
	extra  []state         // those after the first of each node
	known  map[state]int32
}

// ErrTooMany means that the turns overlap in more ways than is reasonable.
var ErrTooMany = errors.New("the turns overlap in too many ways; give them their Lines")

// Expand returns the states of g. Local tells by link those that may only begin or end a route,
// and may be nil.
func Expand(g *network.Graph, turns []Turn, local []bool) (*States, error) {
	b := &builder{g: g, turns: turns, local: local, begins: map[int32][]int{}, known: map[state]int32{}}
	most := 2 * g.Nodes()
	for i, t := range turns {
		for _, a := range t.Steps[0] {
			b.begins[a] = append(b.begins[a], i)
		}
		most += 256 * len(t.Steps)
	}
	b.Made, b.sibling = map[int32][]int{}, make([]int32, g.Nodes())
	for v := range int32(g.Nodes()) {
		b.Node = append(b.Node, v)
	}
	for id := int32(0); int(id) < len(b.Node); id++ {
		if len(b.extra) > most {
			return nil, ErrTooMany
		}
		s := state{node: id}
		if int(id) >= g.Nodes() {
			s = b.extra[int(id)-g.Nodes()]
		}
		b.resumed = append(b.resumed, b.number(state{s.node, leaving, s.begun}))
		for a := g.First[s.node]; a < g.First[s.node+1]; a++ {
			if next, made, ok := b.follow(s, a); ok {
				b.addLink(id, b.number(next), g.Link[a], made)
			}
		}
	}
	b.addSinks()
	states := b.States
	return &states, nil
}

// follow returns the state after an arc and the turns that it completes, unless it breaks a rule.
func (b *builder) follow(s state, arc int32) (next state, made []int, ok bool) {
	next.node, next.stage = b.g.Head[arc], through
	switch local := b.local != nil && b.local[b.g.Link[arc]]; {
	case local && s.stage == leaving:
		next.stage = leaving
	case local:
		next.stage = arriving
	case s.stage == arriving:
		return next, nil, false
	}
	var begun []byte
	for rest := []byte(s.begun); len(rest) > 0; rest = rest[8:] {
		i, done := binary.BigEndian.Uint32(rest), binary.BigEndian.Uint32(rest[4:])
		switch t := &b.turns[i]; {
		case !slices.Contains(t.Steps[done], arc):
		case int(done)+1 < len(t.Steps):
			begun = binary.BigEndian.AppendUint64(begun, uint64(i)<<32|uint64(done+1))
		case t.Banned:
			return next, nil, false
		default:
			made = append(made, int(i))
		}
	}
	for _, i := range b.begins[arc] {
		begun = binary.BigEndian.AppendUint64(begun, uint64(i)<<32|1)
	}
	next.begun = string(begun)
	return next, made, true
}

// number returns that of a state, which it adds if it is new.
func (b *builder) number(s state) int32 {
	isLocal := func(link int32) bool { return b.local[link] }
	if s.stage == through && (b.local == nil || !slices.ContainsFunc(b.g.Link[b.g.First[s.node]:b.g.First[s.node+1]], isLocal)) {
		s.stage = leaving // the two go on alike
	}
	if s == (state{node: s.node}) {
		return s.node
	}
	id, ok := b.known[s]
	if !ok {
		id = int32(len(b.Node))
		b.known[s], b.extra, b.Node = id, append(b.extra, s), append(b.Node, s.node)
		b.sibling = append(b.sibling, b.sibling[s.node])
		b.sibling[s.node] = id
	}
	return id
}

func (b *builder) addLink(from, to, link int32, made []int) {
	if made != nil {
		b.Made[int32(len(b.Link))] = made
	}
	b.From, b.To, b.Link = append(b.From, from), append(b.To, to), append(b.Link, link)
}

// addSinks gives each node of several states one more, with a twin of each link into those.
func (b *builder) addSinks() {
	b.sink = make([]int32, b.g.Nodes())
	for v := range b.sink {
		if b.sink[v] = int32(v); b.sibling[v] != 0 {
			b.sink[v], b.Node = int32(len(b.Node)), append(b.Node, int32(v))
		}
	}
	for l, to := range b.To {
		if sink := b.sink[b.Node[to]]; sink != to {
			b.addLink(b.From[l], sink, b.Link[l], b.Made[int32(l)])
		}
	}
}

// Sink returns the state in which a route of at least one link ends at a node.
func (s *States) Sink(node int32) int32 {
	if s == nil {
		return node
	}
	return s.sink[node]
}

// Visits yields the states in which a route can be at a node, each with the one from which
// a new leg goes on. That one knows the turns that are begun, and may take local links again.
func (s *States) Visits(node int32) iter.Seq2[int32, int32] {
	return func(yield func(state, resumed int32) bool) {
		if !yield(node, node) || s == nil {
			return
		}
		for at := s.sibling[node]; at != 0 && yield(at, s.resumed[at]); {
			at = s.sibling[at]
		}
	}
}
