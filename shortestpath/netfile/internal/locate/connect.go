package locate

import (
	"cmp"
	"slices"

	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/draft"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geo"
)

// crowded is the most places on a link that are all joined to each other. Beyond it, those are
// that follow each other in a trip, which keeps the network linear in the number of trips.
const crowded = 16

// successions returns for each node those of the places next to its own in a list.
func successions(places []string, spots map[string]Spots) map[int32][]int32 {
	next := map[int32][]int32{}
	for i := 1; i < len(places); i++ {
		before, found := spots[places[i-1]]
		after, too := spots[places[i]]
		if !found || !too {
			continue
		}
		for _, a := range before {
			for _, b := range after {
				if u, v := a.Node, b.Node; len(next[u]) == 0 || next[u][len(next[u])-1] != v {
					next[u], next[v] = append(next[u], v), append(next[v], u)
				}
			}
		}
	}
	return next
}

// connect adds the links of the new nodes, and bans the turns that they would let past.
func (s *snapper) connect(next map[int32][]int32) {
	d, whole := s.Network, len(s.From)
	if len(s.feet) == 0 {
		return
	}
	if d.Shares == nil {
		d.Shares = slices.Repeat([]float64{1}, whole)
	}
	if d.Directions == nil {
		d.Directions = slices.Repeat([]draft.Direction{draft.Forward}, whole)
	}
	slices.SortStableFunc(s.feet, func(a, b foot) int { return cmp.Or(a.link-b.link, cmp.Compare(a.share, b.share)) })
	halves := map[int32][][2]int32{} // by link, for each place the links before and after it
	for feet := s.feet; len(feet) > 0; {
		link, line := feet[0].link, s.lineOf(feet[0].link)
		stops := []foot{{node: d.From[link], point: line[0], vertex: true}}
		for ; len(feet) > 0 && feet[0].link == link; feet = feet[1:] {
			stops = append(stops, feet[0])
		}
		stops = append(stops, foot{node: d.To[link], point: line[len(line)-1], segment: len(line) - 1, share: 1})
		pairs, last, position := make([][2]int32, len(stops)), len(stops)-1, map[int32]int{}
		for i := 1; i < last; i++ {
			position[stops[i].node] = i
		}
		for i, a := range stops[:last] {
			var later []int
			for j := i + 1; j < last && (i == 0 || last <= crowded+1); j++ {
				later = append(later, j)
			}
			if i > 0 {
				for _, v := range next[a.node] {
					if position[v] > i {
						later = append(later, position[v])
					}
				}
				later = slices.Compact(slices.Sorted(slices.Values(append(later, last))))
			}
			for _, j := range later {
				b, start := stops[j], len(d.Shapes.Points)
				if i == 0 {
					pairs[j][0] = int32(len(d.From))
				} else if j == last {
					pairs[i][1] = int32(len(d.From))
				}
				d.Shapes.Points = append(d.Shapes.Points, slices.Compact(slices.Concat([]geo.Point{a.point}, line[a.segment:max(a.segment, b.segment)], []geo.Point{b.point}))...)
				d.Shapes.Put(len(d.From), start)
				d.From, d.To, d.PartOf = append(d.From, a.node), append(d.To, b.node), append(d.PartOf, int32(link))
				d.AddPart(d, link, a.share, b.share)
			}
		}
		halves[int32(link)] = pairs[1:last]
	}
	for _, turn := range d.Turns[:len(d.Turns):len(d.Turns)] {
		variants := [][]draft.Arc{nil}
		for i, a := range turn {
			for j, before := range variants[:len(variants):len(variants)] {
				for _, pair := range halves[a.Link] {
					parts := []draft.Arc{{Link: pair[0], Backward: a.Backward}, {Link: pair[1], Backward: a.Backward}}
					if a.Backward {
						slices.Reverse(parts)
					}
					if i == 0 {
						parts = parts[1:]
					} else if i == len(turn)-1 {
						parts = parts[:1]
					}
					if j == 0 || i == len(turn)-1 || len(variants) < 1<<12 {
						variants = append(variants, slices.Concat(before, parts))
					}
				}
				variants[j] = append(slices.Clip(before), a)
			}
		}
		d.Turns = append(d.Turns, variants[1:]...)
	}
}
