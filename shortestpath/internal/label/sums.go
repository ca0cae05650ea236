package label

import (
	"unsafe"

	"github.com/robustmoco/robustmoco/internal/decimal"
	"github.com/robustmoco/robustmoco/shortestpath/internal/bound"
	"github.com/robustmoco/robustmoco/shortestpath/internal/buffer"
)

// A sumStore keeps labels of running sums, for any objectives. It is what the
// exact and the approximate store have in common.
type sumStore[T bound.Sum] struct {
	s *Search[T]
	layout[T]
	slab       buffer.Slab[T]
	signatures signatures[T]

	loaded     label[T]
	children   [2]label[T] // in turns along a chain
	recomputed [2]label[T] // likewise along a whole path
	arcs       []int
	out, rated []int64
}

func (st *sumStore[T]) reset(s *Search[T], c *bound.Costs[T], approximate bool) {
	st.s, st.layout = s, newLayout(c, approximate)
	st.slab.Reset(st.rowLength(st.deepest))
	st.signatures.reset(c, s.lead, s.Source, s.Nodes())
	st.rated = buffer.Resize(st.rated, len(c.Objectives))
	st.out = buffer.Resize(st.out, len(c.Objectives))
	for _, l := range [...]*label[T]{&st.loaded, &st.children[0], &st.children[1], &st.recomputed[0], &st.recomputed[1]} {
		l.depth = -1
	}
	st.empty(&st.loaded)
}

// offer queues the label l as the entry e, unless it is covered, and reports whether it did.
func (st *sumStore[T]) offer(l *label[T], e *entry) bool {
	if st.dominated(l, e.node, 0) {
		return false
	}
	if st.rate(e, l); e.rest >= st.s.ceiling {
		return false
	}
	l.row[atChecked] = T(st.signatures.byNode[e.node].count)
	e.row = st.slab.Push(l.row, l.depth)
	st.s.push(*e)
	return true
}

// rate sets e's bounds from its label. No key may fall below the queue's, and
// none need: a bound on a path holds for its extensions.
func (st *sumStore[T]) rate(e *entry, l *label[T]) {
	e.rest = 0
	for i := range st.Objectives {
		f := st.Value(&st.Objectives[i], l.sums, e.node)
		if st.rated[i] = f; i == st.s.lead {
			e.key = max(f, st.s.queue.Key)
		} else {
			// Saturation, with very many objectives, only blurs the order of ties.
			e.rest = max(min(e.rest+f, decimal.Huge), -decimal.Huge)
		}
	}
}

func (st *sumStore[T]) load(e *entry) bool {
	st.read(&st.loaded, st.slab.From(e.row))
	return !st.dominated(&st.loaded, e.node, int32(st.loaded.row[atChecked]))
}

func (st *sumStore[T]) values(e *entry) []int64 {
	for i := range st.Objectives {
		switch {
		case i == st.s.lead:
			st.out[i] = e.key
		case len(st.Objectives) == 2:
			st.out[i] = e.rest
		default:
			st.out[i] = st.Value(&st.Objectives[i], st.loaded.sums, e.node)
		}
	}
	return st.out
}

func (st *sumStore[T]) test(e *entry) error { return st.s.test(e, st.loaded.sums, st.values(e)) }

func (st *sumStore[T]) release(row buffer.Ref) { st.slab.Release(row, int(st.slab.From(row)[atDepth])) }

// settle makes the loaded entry a permanent label.
func (st *sumStore[T]) settle(e *entry, number int32) {
	if st.signatures.add(&st.loaded, e.node, number, e.row); st.signatures.whole {
		st.release(e.row)
	}
}

// child returns the loaded label continued along the chain of a step, and its entry.
func (st *sumStore[T]) child(last step) (*label[T], entry) {
	s, l, e := st.s, &st.loaded, entry{tentative: tentative{step: last}}
	for a, turn := last.arc, 0; a >= 0; a, turn = s.Next[a], 1-turn {
		st.extend(&st.children[turn], l, a)
		l, e.node = &st.children[turn], s.Head[a]
		s.work += 1 + len(l.row)/64
	}
	return l, e
}

func (st *sumStore[T]) bytes() int64 {
	if st.slab.Exhausted() {
		return tooMuch
	}
	page := int64(unsafe.Sizeof(signaturePage[T]{}))
	if len(st.signatures.digests.byNode) > 0 {
		page += 16 * pageSize // with their index and spare room
	}
	return st.slab.Used*int64(unsafe.Sizeof(T(0))) + int64(st.signatures.pages.Len)*page
}
