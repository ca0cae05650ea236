package label

import (
	"slices"

	"github.com/robustmoco/robustmoco/shortestpath/internal/bound"
	"github.com/robustmoco/robustmoco/shortestpath/internal/buffer"
)

// An apexStore keeps labels of running sums for an approximate search. It merges
// similar labels at a node, as A*pex does (Zhang et al. 2022).
//
// A merged label holds the least of each sum, its apex, and one of the paths. Its
// slack in a objective is such that no sum of that path exceeds the apex by more.
// Extending a label is monotone and commutes with adding a constant to its sums,
// so the slack stays valid along any continuation. The path then ends at most its
// slack above every path that the label stands for, and merging is allowed while
// the slack is at most ε times a lower bound on those.
type apexStore[T bound.Sum] struct {
	sumStore[T]
	waiting     [][]entry // by node, the entries in the queue that are not merged yet
	other, apex label[T]
	slacks      [2][]T
	credit      int // comparisons that merging has earned and not spent
}

// Each label earns merging one comparison, and each merge so many more. So a small ε, at which
// few labels merge, costs little.
const reward = 16

func (st *apexStore[T]) start() {
	st.waiting = buffer.EmptyLists(st.waiting, st.s.Nodes())
	st.other.depth, st.apex.depth, st.credit = -1, -1, 4*reward
	st.enter(&st.loaded, entry{tentative: tentative{step: noStep, node: st.s.Source}})
}

func (st *apexStore[T]) enter(l *label[T], e entry) {
	if !overlong(l) && st.offer(l, &e) {
		st.wait(e)
	}
}

// place returns where the row of e keeps its index among those that wait.
func (st *apexStore[T]) place(e *entry) *T { return &st.slab.From(e.row)[header+len(st.Objectives)] }

func (st *apexStore[T]) wait(e entry) {
	*st.place(&e), st.waiting[e.node] = T(len(st.waiting[e.node])), append(st.waiting[e.node], e)
}

// waits reports whether e is not merged yet. If it is, its row may serve another label by now.
func (st *apexStore[T]) waits(e *entry) bool {
	list, i := st.waiting[e.node], int(*st.place(e))
	return i >= 0 && i < len(list) && list[i] == *e
}

func (st *apexStore[T]) load(e *entry) bool {
	if !st.waits(e) || !st.sumStore.load(e) {
		return false
	}
	if st.credit++; st.credit > 0 {
		st.absorb(e)
	}
	return true
}

func (st *apexStore[T]) drop(e *entry) {
	if st.withdraw(e) {
		st.release(e.row)
	}
}

// expand also takes the way back, which is no cycle for all paths of a merged label.
func (st *apexStore[T]) expand(e *entry, number int32) {
	st.withdraw(e)
	st.settle(e, number)
	for first := st.s.First[e.node]; first < st.s.First[e.node+1]; first++ {
		st.enter(st.child(step{number, first}))
	}
}

func (st *apexStore[T]) bytes() int64 { return st.sumStore.bytes() + int64(st.s.queued())*2*entryBytes }

// withdraw takes e off the waiting list and reports whether it was there.
func (st *apexStore[T]) withdraw(e *entry) bool {
	if !st.waits(e) {
		return false
	}
	list, i := st.waiting[e.node], *st.place(e)
	list[i] = list[len(list)-1]
	*st.place(&list[i]), st.waiting[e.node] = i, list[:len(list)-1]
	return true
}

// overlong reports whether a merged label stands only for paths with cycles,
// which could go on until its sums overflow.
func overlong[T bound.Sum](l *label[T]) bool {
	return slices.ContainsFunc(l.sums, func(sums []T) bool { return sums[len(sums)-1] > bound.Longest[T]() })
}

// allowance returns the most slack for objective i of a label with the bound f.
// Outside the leading objective half of ε is kept back. That lets each solution
// stand for more of those that would come after it, so fewer are returned.
func (st *apexStore[T]) allowance(i int, f int64) int64 {
	if !st.Objectives[i].Mergeable {
		return 0
	}
	allowed := min(st.s.tolerance.Of(f)/st.Objectives[i].Unit, int64(bound.Longest[T]()))
	if i != st.s.lead {
		allowed /= 2
	}
	return allowed
}

// absorb merges into the loaded entry e what it can of those that wait at its node.
func (st *apexStore[T]) absorb(e *entry) {
	s := st.s
	st.withdraw(e)
	s.work += len(st.waiting[e.node]) / 8
	depth, merged := st.loaded.depth, false
	for i := 0; i < len(st.waiting[e.node]); i++ {
		other := st.waiting[e.node][i]
		if s.objectives == 2 && st.apart(e, &other) {
			continue
		}
		s.work, st.credit = s.work+1, st.credit-1
		st.read(&st.other, st.slab.From(other.row))
		ok, swap := st.merge(e.node)
		if swap {
			e.step = other.step
		}
		if ok {
			st.drop(&other)
			merged, i, st.credit = true, i-1, st.credit+reward
		}
	}
	if merged {
		st.slab.Release(e.row, depth)
		e.row = st.slab.Push(st.loaded.row, st.loaded.depth)
		st.rate(e, &st.loaded)
	}
	st.wait(*e)
}

// apart reports whether the bounds alone show that neither path is close enough
// to the other for a merge, in a search with two objectives.
func (st *apexStore[T]) apart(e, other *entry) bool {
	lead, second := st.s.lead, 1-st.s.lead
	if (e.rest-other.rest)/st.Objectives[second].Unit+int64(st.loaded.slack[second]) <= st.allowance(second, other.rest) {
		return false
	}
	room := st.allowance(lead, e.key) - (other.key-e.key)/st.Objectives[lead].Unit
	return room < 0 || room < int64(st.slab.From(other.row)[header+lead])
}

// merge makes the loaded label stand for st.other too, if the slack allows,
// and reports whether it then has the other's path.
func (st *apexStore[T]) merge(v int32) (ok, swap bool) {
	pair := [2]*label[T]{&st.loaded, &st.other}
	st.shape(&st.apex, max(pair[0].depth, pair[1].depth))
	for i, apex := range st.apex.sums {
		a, b := pair[0].sums[i], pair[1].sums[i]
		for j := range apex {
			apex[j] = min(a[min(j, len(a)-1)], b[min(j, len(b)-1)])
		}
	}
	var need [2]float64 // for either path, the shares of the allowances that it takes
	fits := [2]bool{true, true}
	for i := range st.Objectives {
		g := &st.Objectives[i]
		allowed := st.allowance(i, st.Value(g, st.apex.sums, v))
		price := 1.0
		if i == st.s.lead {
			price = 0.3 // for the reason given at allowance
		}
		for c, l := range pair {
			more := excess(l.sums[g.Sums], st.apex.sums[g.Sums])
			if g.Nominal != g.Sums {
				more = max(more, excess(l.sums[g.Nominal], st.apex.sums[g.Nominal]))
			}
			slack := l.slack[i] + more
			st.slacks[c] = append(st.slacks[c][:i], slack)
			fits[c] = fits[c] && int64(slack) <= allowed
			need[c] += price * float64(slack) / float64(allowed+1)
		}
		if !fits[0] && !fits[1] {
			return false, false
		}
	}
	choice := 0
	if !fits[0] || fits[1] && need[1] < need[0] {
		choice = 1
	}
	copy(st.apex.slack, st.slacks[choice])
	st.loaded, st.apex = st.apex, st.loaded
	return true, choice == 1
}

// excess returns the most by which a sum exceeds that of apex, which is no shorter.
func excess[T bound.Sum](sums, apex []T) (most T) {
	for j, x := range sums {
		most = max(most, x-apex[j])
	}
	return most
}
