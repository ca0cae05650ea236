package columns

import (
	"math"
	"slices"
	"strings"

	"github.com/robustmoco/robustmoco/internal/input/table"
	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/draft"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/roads"
)

// directionNames are the columns that may tell a link's direction, the surest first.
var directionNames = []string{
	"directed", "oneway", "one_way", "one-way", "is_oneway", "two_way", "twoway", "two-way", "bidirectional", "undirected", "direction", "dir", "type",
}

// directionWords mean the same in any such column.
var directionWords = map[string]draft.Direction{
	"both": draft.Both, "b": draft.Both, "twoway": draft.Both, "2way": draft.Both, "bidirectional": draft.Both, "bothdirections": draft.Both,
	"undirected": draft.Both, "mutual": draft.Both, "alternating": draft.Both,
	"forward": draft.Forward, "forwards": draft.Forward, "ft": draft.Forward, "ab": draft.Forward, "oneway": draft.Forward, "1way": draft.Forward,
	"directed": draft.Forward, "indirection": draft.Forward,
	"backward": draft.Backward, "backwards": draft.Backward, "tf": draft.Backward, "ba": draft.Backward, "reverse": draft.Backward,
	"reversed": draft.Backward, "inoppositedirection": draft.Backward,
	"<>": draft.Both, "↔": draft.Both, ">": draft.Forward, "→": draft.Forward, "<": draft.Backward, "←": draft.Backward,
	"closed": draft.Closed, "reversible": draft.Closed,
}

var withoutGaps = strings.NewReplacer(" ", "", "_", "", "-", "")

// meanings returns the direction for each of the values in a column that has one.
func (c *Column) meanings(values []string, byDefault draft.Direction) map[string]draft.Direction {
	has := func(word string) bool {
		return slices.ContainsFunc(values, func(v string) bool { return strings.EqualFold(v, word) })
	}
	isFlag := func(name string) bool {
		return strings.Contains(name, "way") || strings.HasSuffix(name, "directed") || name == "bidirectional"
	}
	name := c.Name
	if isFlag(c.Was) && name == "direction" {
		name = c.Was
	}
	yes, no, blank := draft.Forward, draft.Both, byDefault
	if strings.Contains(name, "two") || name == "bidirectional" || name == "undirected" {
		yes, no = no, yes
	} else if strings.Contains(name, "one") {
		blank = draft.Both // as in OpenStreetMap
	}
	words := map[string]draft.Direction{"yes": yes, "true": yes, "1": yes, "no": no, "false": no, "0": no, "-1": draft.Backward}
	switch {
	case has("ft") || has("tf"): // as in Esri's street data
		words["n"] = draft.Closed
	case has("b"): // as in Geofabrik's and HERE's
		words["f"], words["t"] = draft.Forward, draft.Backward
	case isFlag(name) || c.Was != "":
		words["y"], words["t"], words["n"], words["f"] = yes, yes, no, no
	}
	meanings := map[string]draft.Direction{}
	for _, value := range values {
		word := strings.TrimSuffix(strings.ToLower(value), ".0")
		way, known := words[word]
		if !known {
			way, known = directionWords[withoutGaps.Replace(word)]
		}
		if name == "type" { // Gephi's, if it holds nothing else
			known = word == "directed" || word == "undirected" || word == "mutual"
		}
		if table.Missing([]byte(value)) {
			way, known = blank, true
		}
		if known {
			meanings[value] = way
		}
	}
	return meanings
}

// setDirections reads the directions from the surest column that has them.
func (s *Set) setDirections(from, to []int32) {
	if s.Declared {
		if s.tagged() {
			s.followTags(s.d.Credit != "") // OSMnx has followed them, and turns undirected edges at will
		}
		return
	}
	if s.d.Directed {
		s.Default = draft.Forward
	} else if slices.ContainsFunc(s.all, s.isReverse) {
		s.Default = draft.Both
	}
	var candidates []*Column
	for _, name := range directionNames {
		if c := s.byName[name]; c != nil && c.Was != "" {
			candidates = slices.Insert(candidates, 0, c)
		} else if c != nil && !c.cells.Empty() && s.byName["reverse_cost"] == nil {
			candidates = append(candidates, c)
		}
	}
	for _, c := range candidates {
		if s.d.Directed || !s.readDirections(c) {
			continue
		}
		if s.tagged() {
			s.followTags(c.Name != "oneway" || s.coded)
		}
		if s.directions = c.cells; strings.Contains(c.Name+c.Was, "way") {
			s.keepListedPairs(from, to)
		}
		return
	}
	if !s.d.Directed && s.Default == draft.Forward {
		if slices.ContainsFunc(s.objectives, func(o *objective) bool { return o.back.nominal != nil && s.d.Wants(o.name) }) {
			s.Default = draft.Both
		} else if s.Unsigned && !s.d.Undirected && listedOnce(from, to) {
			s.Default = draft.Both
			s.warnf("no link has an opposite one, so each is read as two-way; Options.Directed reads them as one-way")
		}
	}
	if s.Default != draft.Forward {
		s.d.Directions = slices.Repeat([]draft.Direction{s.Default}, s.Len())
	}
	if s.tagged() {
		// Without a word on one-way streets, a table of links lists each direction.
		bundled := slices.ContainsFunc(s.all, func(c *Column) bool { return roads.IsBundle(c.Name) || c.Name == "oneway" })
		told := s.d.Directed || s.Default == draft.Forward && !bundled || slices.ContainsFunc(s.all, s.isReverse)
		if s.followTags(told); !told {
			s.keepListedPairs(from, to)
		}
	}
}

// readDirections sets the directions from c, if that is what it holds.
func (s *Set) readDirections(c *Column) bool {
	const mostValues = 32
	var values []string
	for row := range s.Len() {
		if cell := c.cells.At(row); len(values) < mostValues && !slices.ContainsFunc(values, func(v string) bool { return v == string(cell) }) {
			values = append(values, string(cell))
		}
	}
	meanings := c.meanings(values, s.Default)
	s.coded = slices.ContainsFunc(values, func(v string) bool { return v != "" && strings.Trim(strings.ToUpper(v), "BFTNY") == "" })
	directions := make([]draft.Direction, s.Len())
	var unknown []int
	var given, twoWay int
	for row := range directions {
		cell := c.cells.At(row)
		way, known := meanings[string(cell)]
		if !known {
			way, unknown = s.Default, append(unknown, row)
		}
		if directions[row] = way; !table.Missing(cell) {
			given++
		}
		if way == draft.Both {
			twoWay++
		}
	}
	// A column with so vague a name may as well hold bearings or kinds of road.
	vague := c.Was == "" && slices.Contains([]string{"direction", "dir", "type"}, c.Name)
	switch {
	case len(unknown) > 0 && (vague || 2*len(unknown) > given):
		if c.Name != "type" {
			s.warnf("column %s is not read as the links' direction: %s on %s is none of forward, backward, both, 1, -1 and 0",
				text.Quote(c.Name), text.Quote(c.cells.At(unknown[0])), s.Where(unknown[0]))
		}
		return false
	case len(unknown) > 0:
		s.warnf("links whose %s is not understood are read as %s: %d, such as %s on %s", text.Quote(c.Name),
			map[draft.Direction]string{draft.Forward: "one-way", draft.Both: "two-way"}[s.Default], len(unknown), text.Quote(c.cells.At(unknown[0])), s.Where(unknown[0]))
	case vague && c.Name != "type" && twoWay > 0 && s.byName["modes"] == nil && !s.d.Undirected:
		s.warnf("column %s is taken as the links' direction, and makes %d of %d two-way; Options.Directed ignores it", text.Quote(c.Name), twoWay, s.Len())
	}
	s.d.Directions = directions
	return true
}

// keepListedPairs keeps a file from being doubled that has a row for each
// direction of a two-way road, and flags both, as OSMnx does.
func (s *Set) keepListedPairs(from, to []int32) {
	twoWay := func(row int) bool { return s.d.Directions[row] == draft.Both && from[row] != to[row] }
	key := func(row int, a, b int32) int64 { // the two of a pair have the same points
		sum := ends(a, b)
		for _, p := range s.d.Shapes.Of(row) {
			sum += int64(math.Float64bits(p.X) + 3*math.Float64bits(p.Y))
		}
		return sum
	}
	var listed []int64
	for row := range from {
		if twoWay(row) {
			listed = append(listed, key(row, from[row], to[row]))
		}
	}
	slices.Sort(listed)
	var paired []int
	for row := range from {
		if _, found := slices.BinarySearch(listed, key(row, to[row], from[row])); found && twoWay(row) {
			paired = append(paired, row)
		}
	}
	if 2*len(paired) <= len(listed) {
		return // these are parallel roads that happen to be drawn against each other
	}
	for _, row := range paired {
		s.d.Directions[row] = draft.Forward
	}
	for row, way := range s.d.Directions {
		if way == draft.Both && (from[row] == to[row] || s.byName["key"] != nil) {
			s.d.Directions[row] = draft.Forward
		}
	}
}

// listedOnce reports whether no link has an opposite one, among so many that a
// road network listed by direction would have some.
func listedOnce(from, to []int32) bool {
	const enough = 20
	var listed []int64
	for row := range from {
		if from[row] != to[row] {
			listed = append(listed, ends(from[row], to[row]))
		}
	}
	slices.Sort(listed)
	for row := range from {
		if _, found := slices.BinarySearch(listed, ends(to[row], from[row])); found {
			return false
		}
	}
	return len(listed) >= enough
}

func ends(from, to int32) int64 { return int64(from)<<32 + int64(to) }

// isReverse reports whether c holds numbers for the way back of another column.
func (s *Set) isReverse(c *Column) bool {
	return c.side == reverse && c.spread == "" && s.byName[c.base] != nil && c.numbers.Words == 0
}

// markClosed writes -1 for the large round costs with which osm2po and others mark
// the wrong way of a one-way street, and counts them.
func markClosed(costs, opposite []float64) (n int) {
	for row, x := range costs {
		if power := math.Pow(10, math.Round(math.Log10(x))); x >= 99999 && (x == power || x == power-1) && opposite[row] >= 0 && x > 20*opposite[row] {
			costs[row], n = -1, n+1
		}
	}
	return n
}

// closeLinks takes away the directions that the costs close.
func (s *Set) closeLinks(kept []*objective) {
	var infinite []int
	shut := func(c *Column, way draft.Direction, closes func(x float64) bool) {
		for row, x := range c.take() {
			if s.d.Direction(row)&way == 0 || !closes(x) {
				continue
			}
			if s.d.Directions == nil {
				s.d.Directions = slices.Repeat([]draft.Direction{draft.Forward}, s.Len())
			}
			if s.d.Directions[row] &^= way; math.IsInf(x, 1) {
				infinite = append(infinite, row)
			}
		}
	}
	for _, back := range s.all {
		if !s.isReverse(back) {
			continue
		}
		// In pgRouting any negative cost closes. Other values may well be below 0.
		negative := func(x float64) bool { return x == -1 || x < 0 && strings.Contains(back.base, "cost") }
		if forward := s.byName[back.base]; forward.numbers != nil {
			if n := markClosed(forward.take(), back.take()) + markClosed(back.take(), forward.take()); n > 0 {
				s.warnf("a cost such as 1000000, far above that of the way back, is taken to close that direction: %d in %s and %s", n, text.Quote(forward.Name), text.Quote(back.Name))
			}
			shut(forward, draft.Forward, negative)
		}
		shut(back, draft.Backward, func(x float64) bool { return negative(x) || math.IsNaN(x) })
	}
	for _, o := range kept {
		closes := func(x float64) bool { return math.IsInf(x, 1) }
		if o.back.nominal == nil {
			shut(o.forward.nominal, draft.Both, closes)
			continue
		}
		shut(o.forward.nominal, draft.Forward, closes)
		shut(o.back.nominal, draft.Backward, func(x float64) bool { return closes(x) || math.IsNaN(x) && s.directions == nil })
	}
	if len(infinite) > 0 {
		s.warnf("links with an infinite cost are closed: %d, the first on %s", len(infinite), s.Where(slices.Min(infinite)))
	}
}
