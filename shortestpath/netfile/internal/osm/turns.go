package osm

import (
	"slices"
	"strings"

	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/draft"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/roads"
)

// A member is one of a relation's.
type member struct {
	id   int64
	way  bool
	role string
}

// A restriction bans the turn from one of some ways, over a node or some ways, into one
// of some others. If it is an only, it bans every other way to go on.
type restriction struct {
	only          bool
	from, via, to []int64
	node          int64 // if via is empty
}

// longestVia bounds the ways of one role, and mostAtNode the links at a restricted junction.
const longestVia, mostAtNode = 64, 64

func (x *extract) addRelation(t roads.Tags, members []member) {
	if x.IgnoreTurns {
		return
	}
	value := x.profile.Restriction(t)
	if value == "" {
		return
	}
	r, nodes := restriction{only: strings.HasPrefix(value, "only_")}, 0
	for _, m := range members {
		switch {
		case m.role == "from" && m.way:
			r.from = append(r.from, m.id)
		case m.role == "to" && m.way:
			r.to = append(r.to, m.id)
		case m.role == "via" && m.way:
			r.via = append(r.via, m.id)
		case m.role == "via":
			r.node, nodes = m.id, nodes+1
		}
	}
	if r.from == nil || r.to == nil || nodes+min(len(r.via), 1) != 1 || max(len(r.from), len(r.via), len(r.to)) > longestVia {
		x.profile.Ignore(broken)
		return
	}
	x.restrictions = append(x.restrictions, r)
}

const broken = "turn restrictions whose members are missing or do not meet"

// A junctions finds the arcs of a network that has been cut into links.
type junctions struct {
	*draft.Network
	links   map[int64][]int32     // by way that a restriction names, in order; none if it is closed
	leaving map[int32][]draft.Arc // by node of those, open or not
}

// addTurns gives the network its banned turns. First has the first link of each road, and
// one more, and node returns the network's number for a node of the map.
func (x *extract) addTurns(d *draft.Network, first []int32, node func(id int64) (int32, bool)) {
	j := junctions{d, map[int64][]int32{}, map[int32][]draft.Arc{}}
	named := map[int64]bool{}
	for _, r := range x.restrictions {
		for _, id := range slices.Concat(r.from, r.via, r.to) {
			named[id] = true
		}
	}
	for row, r := range x.roads {
		if _, seen := j.links[r.id]; named[r.id] && !seen {
			j.links[r.id] = nil
			for link := first[row]; link < first[row+1]; link++ {
				j.links[r.id], j.leaving[d.From[link]], j.leaving[d.To[link]] = append(j.links[r.id], link), nil, nil
			}
		}
	}
	for link := range int32(len(d.From)) {
		for _, a := range []draft.Arc{{Link: link}, {Link: link, Backward: true}} {
			if tail, _ := d.Ends(a); len(j.leaving[tail]) < mostAtNode {
				if arcs, wanted := j.leaving[tail]; wanted {
					j.leaving[tail] = append(arcs, a)
				}
			}
		}
	}
	for _, r := range x.restrictions {
		missing := func(id int64) bool { _, ok := j.links[id]; return !ok }
		closed := func(id int64) bool { return j.links[id] == nil }
		met := false
		if slices.ContainsFunc(slices.Concat(r.from, r.via, r.to), missing) {
			x.profile.Ignore(broken)
			continue
		} else if !slices.ContainsFunc(r.from, func(id int64) bool { return !closed(id) }) || !r.only && slices.ContainsFunc(r.via, closed) {
			continue // nobody can break it
		}
		starts := []int32{}
		if v, ok := node(r.node); ok && r.via == nil {
			starts = append(starts, v)
		}
		for _, id := range r.via {
			if links := j.links[id]; links != nil {
				starts = append(starts, d.From[links[0]], d.To[links[len(links)-1]])
			}
		}
		for _, start := range slices.Compact(slices.Sorted(slices.Values(starts))) {
			if via, end, ok := j.follow(start, r.via); ok {
				met = j.ban(r, start, via, end) || met
			}
		}
		if !met {
			x.profile.Ignore(broken)
		}
	}
}

// follow returns the arcs of some ways from end to end, in whatever order they are listed.
func (j junctions) follow(at int32, ways []int64) (arcs []draft.Arc, end int32, ok bool) {
	for left := slices.Clone(ways); len(left) > 0; {
		i := slices.IndexFunc(left, func(id int64) bool {
			links := j.links[id]
			return links != nil && (j.From[links[0]] == at || j.To[links[len(links)-1]] == at)
		})
		if i < 0 || len(arcs) > 4*longestVia {
			return nil, 0, false
		}
		links := j.links[left[i]]
		order, backward := slices.All(links), j.From[links[0]] != at
		if backward {
			order = slices.Backward(links)
		}
		for _, link := range order {
			arcs = append(arcs, draft.Arc{Link: link, Backward: backward})
			_, at = j.Ends(arcs[len(arcs)-1])
		}
		left = slices.Delete(left, i, i+1)
	}
	return arcs, at, true
}

// ban adds the turns that r bans along the arcs from start to end, and reports whether its
// ways meet those.
func (j junctions) ban(r restriction, start int32, via []draft.Arc, end int32) (met bool) {
	of := func(ways []int64, a draft.Arc) bool {
		return slices.ContainsFunc(ways, func(id int64) bool {
			_, found := slices.BinarySearch(j.links[id], a.Link)
			return found
		})
	}
	closed := !slices.ContainsFunc(r.to, func(id int64) bool { return j.links[id] != nil })
	if !closed && !slices.ContainsFunc(j.leaving[end], func(a draft.Arc) bool { return of(r.to, a) }) {
		return false
	}
	for _, back := range j.leaving[start] {
		if !of(r.from, back) {
			continue
		}
		met = true
		way := append([]draft.Arc{{Link: back.Link, Backward: !back.Backward}}, via...)
		for n := 1; n <= len(way); n++ {
			_, at := j.Ends(way[n-1])
			for _, next := range j.leaving[at] {
				named := n < len(way) && next == way[n] || n == len(way) && of(r.to, next)
				if r.via == nil && of(r.from, next) && named { // from a way into itself: a U-turn, or else straight on
					named = next == back != r.only || !slices.ContainsFunc(j.leaving[at], func(a draft.Arc) bool { return a != back && of(r.to, a) })
				}
				if r.only && !named || !r.only && named && n == len(way) {
					j.Turns = append(j.Turns, append(slices.Clone(way[:n]), next))
				}
			}
		}
	}
	return met
}
