package assignment

import (
	"cmp"
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/internal/sets"
	"github.com/robustmoco/robustmoco/moco/internal/answer"
)

// A lister visits each assignment within a limit as the best one and some
// disjoint alternating cycles, whose reduced costs are what they add. Nodes are as
// in Narrow. Each cycle starts at its last node, and cycles come by falling start.
// Those through the extra node thus come first, by rising row that it displaces.
type lister struct {
	*matcher
	listing *answer.Listing
	moves   [][]move  // by node, cheapest first
	into    [][]move  // by node, the same reversed
	slack   int64     // that of the best assignment
	back    [][]int64 // by start and node, the distance to the start through earlier nodes
	least   []int64   // by start, the cost of its cheapest cycle
	taken   []bool    // by column, whether a cycle takes it or has freed it
	pairs   []int     // by row, for the current assignment
}

// A move is a node displacing another.
type move struct {
	to, column, pair int // the extra node takes no pair
	cost             int64
}

// beyond exceeds every slack, and twice that fits an int64.
const beyond = math.MaxInt64 / 4

func (m *matcher) list(a *answer.Listing, row []int64, limit int64) {
	best, ok := m.minimizeAll(row)
	slack := limit - sets.Sum(row, best)
	if !ok || slack < 0 || !a.Grow(8*int64(m.rows+1)*int64(m.rows+8)+32*int64(len(row))) {
		return
	}
	l := &lister{matcher: m, listing: a, moves: make([][]move, m.rows+1), taken: make([]bool, m.columns), pairs: slices.Clone(best)}
	for r, own := range best {
		for _, e := range m.pairsOf(r) {
			c := m.column[e]
			if cost := row[e] - m.rowPrice[r] - m.columnPrice[c]; cost <= slack && e != own {
				l.moves[r] = append(l.moves[r], move{m.displaced(c), c, e, cost})
			}
		}
		slices.SortFunc(l.moves[r], func(a, b move) int { return cmp.Or(cmp.Compare(a.cost, b.cost), a.pair-b.pair) })
		if c := m.column[own]; m.rows < m.columns && -m.columnPrice[c] <= slack {
			l.moves[m.rows] = append(l.moves[m.rows], move{r, c, none, -m.columnPrice[c]})
		}
		a.Change(own, 1)
	}
	l.slack, l.into = slack, make([][]move, len(l.moves))
	l.back, l.least = make([][]int64, len(l.moves)), make([]int64, len(l.moves))
	for from, moves := range l.moves {
		for _, mv := range moves {
			l.into[mv.to] = append(l.into[mv.to], move{to: from, cost: mv.cost})
		}
	}
	l.measure(m.rows)
	l.visit(m.rows, l.moves[m.rows], slack)
}

// measure sets back and least for a start, the first time that it is reached. Most
// listings give up long before the last.
func (l *lister) measure(start int) {
	back, least := slices.Repeat([]int64{beyond}, start+1), int64(beyond)
	l.paths.reset()
	l.paths.reach(start, 0)
	for v, length := l.paths.settle(); v != none; v, length = l.paths.settle() {
		back[v] = length
		for _, mv := range l.into[v] { // by rising node
			if mv.to == start {
				least = min(least, length+mv.cost)
			} else if mv.to > start {
				break
			} else if length+mv.cost <= l.slack {
				l.paths.reach(mv.to, length+mv.cost)
			}
		}
	}
	l.back[start], l.least[start] = back, least
}

// visit yields the current assignment and those with further cycles: through the
// extra node by the given moves, or starting at a row before the given one.
func (l *lister) visit(before int, frees []move, slack int64) {
	if l.listing.Wanted() {
		l.set = append(l.set[:0], l.pairs...)
		l.listing.Yield(l.set)
	}
	for j, mv := range frees {
		if !l.taken[mv.column] && mv.cost+l.back[l.rows][mv.to] <= slack {
			l.taken[mv.column] = true
			l.extend(l.rows, mv.to, frees[j+1:], slack-mv.cost)
			l.taken[mv.column] = false
		}
	}
	for start := range before {
		if l.back[start] == nil {
			if l.listing.Stopped() {
				return
			}
			l.measure(start)
		}
		if l.least[start] <= slack && !l.taken[l.arcs[l.match[start]].column] {
			l.extend(start, start, nil, slack)
		}
	}
}

// extend gives another pair to the row r, which a cycle from start has reached.
func (l *lister) extend(start, r int, frees []move, slack int64) {
	if !l.listing.Step(2) {
		return
	}
	own, back := l.pairs[r], l.back[start]
	l.listing.Change(own, -1)
	for _, mv := range l.moves[r] {
		if mv.cost > slack {
			break
		}
		if mv.to > start || l.taken[mv.column] || mv.cost+back[mv.to] > slack {
			continue
		}
		l.taken[mv.column], l.pairs[r] = true, mv.pair
		l.listing.Change(mv.pair, 1)
		if mv.to == start {
			l.visit(start, frees, slack-mv.cost)
		} else {
			l.extend(start, mv.to, frees, slack-mv.cost)
		}
		l.listing.Change(mv.pair, -1)
		l.taken[mv.column] = false
	}
	l.listing.Change(own, 1)
	l.pairs[r] = own
}
