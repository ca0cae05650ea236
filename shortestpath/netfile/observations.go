package netfile

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/robust/observed"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/draft"
)

// Observations returns a file as a table of the network's links, with warnings about series that
// match none. It is an error if none matches.
//
// An ID is a link's Name, or its number if the network has no names. A two-way link has the
// same observations both ways, unless they are given by nodes. A link that was cut from
// a longer one has its share of them.
func (n *Network) Observations(f *observed.File) (_ observed.Table[Link], warnings []string, _ error) {
	if f == nil || len(f.Series) == 0 {
		return nil, nil, text.Invalidf("there are no observations")
	}
	d, name := n.store.draft, func(s observed.Series) string { return cmp.Or(s.ID, s.From+" > "+s.To) }
	exact, alike, byEnds := map[string]int{}, map[string]int{}, map[[2]int32]int{}
	for i, s := range f.Series {
		from, fromKnown := d.ByName.Find(s.From)
		if to, toKnown := d.ByName.Find(s.To); fromKnown && toKnown {
			byEnds[[2]int32{from, to}] = i
		} else if s.ID != "" {
			exact[s.ID], alike[text.Likeness(s.ID)] = i, i
		}
	}
	if d.IDs == nil && len(exact) > 0 {
		warnings = append(warnings, f.Name+": the links have no IDs, so its IDs are taken to count them from 1")
	}
	id := func(l Link) string {
		if d.IDs == nil {
			return strconv.FormatInt(l.ID(), 10)
		}
		return text.CleanName(l.Name())
	}
	for l := range n.Links() {
		if _, ok := exact[id(l)]; ok {
			delete(alike, text.Likeness(id(l)))
		}
	}
	series, used := slices.Repeat([]int32{-1}, len(n.store.from)), make([]bool, len(f.Series))
	for l := range n.Links() {
		ends := [2]int32{d.From[l.ID()-1], d.To[l.ID()-1]}
		if _, backward := l.place(); backward {
			slices.Reverse(ends[:])
		}
		i, ok := exact[id(l)]
		if !ok {
			i, ok = alike[text.Likeness(id(l))]
		}
		if !ok {
			i, ok = byEnds[ends]
		}
		if !ok && (d.Undirected || d.Direction(int(l.ID()-1)) == draft.Both) {
			i, ok = byEnds[[2]int32{ends[1], ends[0]}]
		}
		if ok {
			series[l.index], used[i] = int32(i), true
		}
	}
	var unmatched []string
	for i, s := range f.Series {
		if !used[i] {
			unmatched = append(unmatched, text.Quote(name(s)))
		}
	}
	examples := strings.Join(unmatched[:min(len(unmatched), 3)], ", ")
	if len(unmatched) == len(f.Series) {
		return nil, nil, text.Invalidf("%s: none of its IDs, such as %s, matches a link, such as %s; a table has a column for each link's ID, "+
			"or the columns id, time and value, or from, to, time and value", f.Name, examples, text.Quote(id(Link{store: n.store})))
	} else if len(unmatched) > 0 {
		warnings = append(warnings, fmt.Sprintf("%s: IDs that match no open link are left out: %d, such as %s", f.Name, len(unmatched), examples))
	}
	return func(l Link) []float64 {
		if series[l.index] < 0 {
			return nil
		}
		s, share := f.Series[series[l.index]], l.share()
		if s.ID == "" || d.IDs == nil { // it is about a link, not a row of the file
			share /= cmp.Or(Link{store: l.store, index: int32(l.ID() - 1)}.share(), 1)
		}
		if share == 1 {
			return s.Values
		}
		values := slices.Clone(s.Values)
		for t := range values {
			values[t] *= share
		}
		return values
	}, warnings, nil
}
