// Package contract takes the nodes that offer little choice out of a graph, so that queries search
// only the core that is left. It is contraction hierarchies (Geisberger, Sanders, Schultes and
// Delling 2008) on running sums.
//
// A path covers another if, in each objective, its nominal cost with its j largest deviations is no
// larger, for each j from 0 to the ranks. Putting it in the place of the other, within any longer
// path, then makes no worst case worse under any Γ up to the ranks.
//
// A node goes when each path through it has become a shortcut, or is covered by a path that avoids
// it. So any path is covered by one that climbs in the order in which nodes went, crosses the core
// and descends. docs/paths.md has the proof.
package contract

import (
	"cmp"
	"slices"

	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/pareto"
	"github.com/robustmoco/robustmoco/shortestpath/internal/network"
)

// MaxRanks is the largest Γ for which contraction pays. Beyond it, few paths cover others.
const MaxRanks = 32

// An edge is a shortcut as one of its ends sees it.
type edge struct{ node, id int32 }

// A builder is a graph from which nodes are taken. Those that have gone keep the edges that they had.
type builder struct {
	layout
	witness witness
	out, in [][]edge // by node
	gone    []bool
	growth  []int16 // by node, what its going would add, or unknown
	edges   int64   // in all lists
	longest int64   // more than any sum of a simple path

	candidates []candidate
	scratch    []int64
}

const unknown = -1 << 15

// Build contracts g for the budgets of some objectives, whose potentials make their costs non-negative.
// It calls poll now and then, with the nodes that are left and the bytes held, and fails if that does.
func Build(g *network.Graph, objectives []model.Objective, potentials []network.Potential, poll func(left int, bytes int64) error) (*Hierarchy, error) {
	b, err := newBuilder(g, objectives, potentials, poll)
	if err != nil {
		return nil, err
	}
	var left []int32
	for v := range int32(g.Nodes()) {
		if g.Closed(v, -1) { // no path goes through it, and no witness may
			b.remove(v)
		} else {
			left = append(left, v)
		}
	}
	// In a round no two neighbours go, which keeps shortcuts balanced and the climb short.
	touched := make([]int32, g.Nodes()) // by node, the latest round in which a neighbour went
	// Those go first that save most edges. None goes that would add some: a denser core is no faster.
	for round, allowed := int32(1), -2; allowed <= 0 && len(left) > 0; round++ {
		slices.SortStableFunc(left, func(v, w int32) int { return cmp.Compare(len(b.in[v])*len(b.out[v]), len(b.in[w])*len(b.out[w])) })
		went := 0
		for i, v := range left {
			if i%256 == 0 {
				if err := poll(len(left)-went, b.bytes()); err != nil {
					return nil, err
				}
			}
			if touched[v] == round || int(b.growth[v]) > allowed || !b.try(v, allowed) {
				continue
			}
			for _, e := range slices.Concat(b.in[v], b.out[v]) {
				touched[e.node], b.growth[e.node] = round, unknown
			}
			went++
		}
		if left = slices.DeleteFunc(left, func(v int32) bool { return b.gone[v] }); went <= len(left)/20 {
			allowed++
		}
	}
	return b.finish(), poll(len(left), b.bytes())
}

func newBuilder(g *network.Graph, objectives []model.Objective, potentials []network.Potential, poll func(int, int64) error) (*builder, error) {
	b := &builder{out: make([][]edge, g.Nodes()), in: make([][]edge, g.Nodes()), gone: make([]bool, g.Nodes()), growth: slices.Repeat([]int16{unknown}, g.Nodes())}
	var ranks []int
	for _, o := range objectives {
		ranks, b.width, b.longest = append(ranks, o.Ranks()), b.width+1+o.Ranks(), max(b.longest, 2*o.Total)
		b.weights = append(b.weights, float64(len(g.Head)<<10)/float64(o.Total+1))
	}
	b.Shortcuts = network.NewShortcuts(g, ranks)
	b.witness = witness{layout: &b.layout, latest: make([]int32, g.Nodes()), wanted: make([]bool, g.Nodes())}
	outs, ins := make([]edge, len(g.Head)), make([]edge, len(g.Head))
	for v := range int32(g.Nodes()) {
		b.out[v], b.in[v] = outs[g.First[v]:g.First[v]:g.First[v+1]], ins[g.InFirst[v]:g.InFirst[v]:g.InFirst[v+1]]
	}
	var row []int64
	for a, link := range g.Link {
		v, w := g.Tail[a], g.Head[a]
		row = row[:0]
		for i, o := range objectives {
			row = append(row, potentials[i].Reduce(o.Nominal[link], v, w))
		}
		for _, o := range objectives {
			row = append(row, o.Deviation[link:][:min(o.Ranks(), 1)]...)
		}
		if id := b.Add(-1, -1, row, 1); v != w {
			b.link(v, w, id)
		}
		if a%4096 == 0 {
			if err := poll(g.Nodes(), b.bytes()); err != nil {
				return nil, err
			}
		}
	}
	return b, nil
}

func (b *builder) bytes() int64 { return b.Bytes() + 12*b.edges + 68*int64(len(b.gone)) }

func (b *builder) link(from, to, id int32) {
	b.out[from], b.in[to], b.edges = append(b.out[from], edge{to, id}), append(b.in[to], edge{from, id}), b.edges+2
}

// try takes v out, unless that would add more edges than are allowed.
func (b *builder) try(v int32, allowed int) bool {
	// The more sums a label has, the more a query gains from each node that goes.
	mostPairs, patience := min(32*b.width, 1024), min(48+4*b.width, 150)
	in, out := b.in[v], b.out[v]
	if b.growth[v] = 1; len(in)*len(out) > mostPairs || b.Full() {
		return false
	}
	b.candidates, b.scratch = b.candidates[:0], append(b.scratch[:0], make([]int64, (len(in)*len(out)+2)*b.width)...)
	empty, half, free := b.scratch[:b.width], b.scratch[b.width:][:b.width], b.scratch[2*b.width:]
	slices.SortStableFunc(in, func(a, b edge) int { return cmp.Compare(a.node, b.node) })
	growth := -len(in) - len(out)
	for start, i := 0, 0; i < len(in); i++ {
		b.extend(half, empty, in[i].id)
		for _, e := range out {
			if e.node != in[i].node {
				c := candidate{from: in[i].node, to: e.node, first: in[i].id, second: e.id, sums: free[:b.width]}
				if b.extend(c.sums, half, e.id); slices.Max(c.sums) > b.longest {
					return false // it has cycles, and longer ones might overflow
				}
				free = free[b.width:]
				b.propose(start, c)
			}
		}
		if i+1 < len(in) && in[i+1].node == in[i].node || start == len(b.candidates) {
			continue
		}
		b.witness.search(b.out, v, b.candidates[start:], patience)
		if growth, start = growth+b.witness.left, len(b.candidates); growth > 0 {
			return false
		}
	}
	if b.growth[v] = int16(growth); growth > allowed {
		return false
	}
	b.remove(v)
	for _, c := range b.candidates {
		if !c.needless {
			b.add(c, empty, half)
		}
	}
	return true
}

// propose adds a candidate to those from the same node, of which none then covers another.
func (b *builder) propose(start int, c candidate) {
	for i := start; i < len(b.candidates); i++ {
		if other := &b.candidates[i]; other.to == c.to && !other.needless {
			if pareto.Covers(other.sums, c.sums) {
				return
			}
			other.needless = pareto.Covers(c.sums, other.sums)
		}
	}
	b.candidates = append(b.candidates, c)
}

// remove takes the edges of v from its neighbours.
func (b *builder) remove(v int32) {
	isV := func(e edge) bool { return e.node == v }
	for _, e := range b.in[v] {
		b.out[e.node] = slices.DeleteFunc(b.out[e.node], isV)
	}
	for _, e := range b.out[v] {
		b.in[e.node] = slices.DeleteFunc(b.in[e.node], isV)
	}
	b.gone[v], b.edges = true, b.edges-int64(len(b.in[v])+len(b.out[v]))
}

// add makes a shortcut, in the place of the parallel ones that it covers. Empty is all zeros.
func (b *builder) add(c candidate, empty, buf []int64) {
	b.out[c.from] = slices.DeleteFunc(b.out[c.from], func(e edge) bool {
		if e.node != c.to {
			return false
		}
		if b.extend(buf, empty, e.id); !pareto.Covers(c.sums, buf) {
			return false
		}
		b.in[c.to], b.edges = slices.DeleteFunc(b.in[c.to], func(back edge) bool { return back.id == e.id }), b.edges-2
		return true
	})
	_, first := b.Row(c.first)
	_, second := b.Row(c.second)
	b.link(c.from, c.to, b.Add(c.first, c.second, b.row(buf[:0], c.sums, first+second), first+second))
}
