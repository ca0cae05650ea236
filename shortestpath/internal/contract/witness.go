package contract

import (
	"slices"

	"github.com/robustmoco/robustmoco/pareto"
	"github.com/robustmoco/robustmoco/shortestpath/internal/network"
	"github.com/robustmoco/robustmoco/shortestpath/internal/queue"
)

// A layout tells where a path has its running sums: its nominal cost in each objective, and then
// for each objective that cost with its 1, 2, … largest deviations, as far as the ranks go.
type layout struct {
	*network.Shortcuts
	width   int
	weights []float64 // by objective, to add them up on one scale
}

// extend sets next to the sums of a path, continued along a shortcut.
func (y *layout) extend(next, sums []int64, id int32) {
	costs, arcs := y.Row(id)
	at, deviations := len(y.Ranks), costs[len(y.Ranks):]
	for i, ranks := range y.Ranks {
		own := next[at:][:ranks]
		next[i] = sums[i] + costs[i]
		for j, x := range sums[at:][:ranks] {
			own[j] = x + costs[i]
		}
		for _, d := range deviations[:min(ranks, arcs)] {
			before, last := next[i], own[ranks-1]
			for j, x := range own {
				own[j], before = max(x, before+d), x
			}
			if own[ranks-1] == last {
				break // nor is any later one among the largest
			}
		}
		at, deviations = at+ranks, deviations[min(ranks, arcs):]
	}
}

// row appends to buf the row of a shortcut of so many arcs with the given sums.
func (y *layout) row(buf, sums []int64, arcs int) []int64 {
	at := len(y.Ranks)
	buf = append(buf, sums[:at]...)
	for i, ranks := range y.Ranks {
		before := sums[i]
		for _, x := range sums[at:][:min(ranks, arcs)] {
			buf, before = append(buf, x-before), x
		}
		at += ranks
	}
	return buf
}

// key orders paths so that one comes no later than those that it covers.
func (y *layout) key(sums []int64) int64 {
	var key float64
	for i, w := range y.weights {
		key += w * float64(sums[i])
	}
	return int64(min(key, 1<<61))
}

// A candidate is a path of two shortcuts, through the node that is to go.
type candidate struct {
	from, to      int32
	first, second int32
	sums          []int64
	needless      bool
}

// A witness searches for paths that make candidates needless.
type witness struct {
	*layout
	labels     []label
	sums       []int64 // by label
	latest     []int32 // by node, 1 + its latest label; all zero between searches
	wanted     []bool  // by node, whether a candidate ends there; likewise
	queue      queue.Heap[int32]
	box        []int64 // the largest of each sum among the candidates that are left
	candidates []candidate
	left       int
}

type label struct {
	node, older int32 // 1 + the label before it at the node
	beaten      bool
}

func (w *witness) sumsOf(label int32) []int64 { return w.sums[int(label)*w.width:][:w.width] }

// search marks the candidates, all from one node, that a path avoiding another node covers. It
// takes up so many labels at most: to miss a witness only keeps a shortcut too many.
func (w *witness) search(out [][]edge, avoid int32, candidates []candidate, patience int) {
	w.candidates, w.labels, w.sums = candidates, append(w.labels[:0], label{node: candidates[0].from}), append(w.sums[:0], make([]int64, w.width)...)
	w.latest[candidates[0].from], w.queue = 1, append(w.queue[:0], queue.Item[int32]{})
	for _, c := range candidates {
		w.wanted[c.to] = true
	}
	for w.narrow(); len(w.queue) > 0 && w.left > 0 && patience > 0; {
		l := w.queue.Pop().Value
		if w.labels[l].beaten || !pareto.Covers(w.sumsOf(l), w.box) {
			continue
		}
		patience--
		for _, e := range out[w.labels[l].node] {
			if e.node != avoid {
				w.offer(l, e)
			}
		}
	}
	for _, l := range w.labels {
		w.latest[l.node] = 0
	}
	for _, c := range candidates {
		w.wanted[c.to] = false
	}
}

func (w *witness) narrow() {
	w.box, w.left = append(w.box[:0], make([]int64, w.width)...), 0
	for _, c := range w.candidates {
		if !c.needless {
			for j, x := range c.sums {
				w.box[j] = max(w.box[j], x)
			}
			w.left++
		}
	}
}

// offer continues a label along an edge.
func (w *witness) offer(parent int32, e edge) {
	costs, _ := w.Row(e.id)
	for i, x := range w.sumsOf(parent)[:len(w.Ranks)] {
		if x+costs[i] > w.box[i] {
			return
		}
	}
	number := int32(len(w.labels))
	w.sums = slices.Grow(w.sums[:int(number)*w.width], w.width)[:int(number+1)*w.width]
	sums := w.sumsOf(number)
	if w.extend(sums, w.sumsOf(parent), e.id); !pareto.Covers(sums, w.box) {
		return
	}
	for l := w.latest[e.node]; l != 0; l = w.labels[l-1].older {
		if other := w.sumsOf(l - 1); pareto.Covers(other, sums) {
			return
		} else if pareto.Covers(sums, other) {
			w.labels[l-1].beaten = true
		}
	}
	w.labels, w.latest[e.node] = append(w.labels, label{node: e.node, older: w.latest[e.node]}), number+1
	w.queue.Push(queue.Item[int32]{Key: w.key(sums), Value: number})
	found := false
	for i := 0; i < len(w.candidates) && w.wanted[e.node]; i++ {
		if c := &w.candidates[i]; c.to == e.node && !c.needless && pareto.Covers(sums, c.sums) {
			c.needless, found = true, true
		}
	}
	if found {
		w.narrow()
	}
}
