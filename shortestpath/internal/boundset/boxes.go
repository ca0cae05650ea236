package boundset

import (
	"cmp"
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/shortestpath/internal/bound"
	"github.com/robustmoco/robustmoco/shortestpath/internal/buffer"
)

// A box is a range of thresholds for the weighted deviations of each objective.
//
// In it an arc costs c + (d - lo if d > hi). With j × lo added, that is a lower
// bound under the budget j for every path whose j-th largest deviation lies in
// the range, as for DSA. So over boxes that hold all thresholds, the least such
// distance is a lower bound for every path.
type box struct {
	lo, hi    [MaxObjectives]int32
	distances []int32 // by node
	bound     float64 // at the source, under the whole budgets
	axis      int     // where to split it, or -1 if that would not raise the bound
	at        int32   // the least threshold of the upper part
}

// A planeMaker is the buffers with which a worker makes planes.
type planeMaker struct {
	sweeper bound.Sweeper[int32]
	weights []float64
	nominal []int32 // by arc, weighted
	large   [MaxObjectives]largeDeviations
	costs   []int32 // by arc, in the latest box
	boxes   []box
	arcs    []int
	sorted  []int32
	least   float64 // the weighted sum of the plane's best path
	_       buffer.Padding
}

// largeDeviations are the weighted ones of an objective that exceed a floor. Most boxes have no use for the rest.
type largeDeviations struct {
	floor int32
	list  []deviation
}

type deviation struct{ arc, size int32 }

// make computes a plane for its weights. It starts with one box, and keeps
// splitting the one whose bound at the source is least.
func (p *Planes[T]) make(m *planeMaker, out *plane, order []int32) error {
	p.weigh(m, out.weights)
	m.sweeper.Begin(p.region, order)
	m.least, out.best = math.Inf(1), nil
	out.next = out.next[:0]
	m.boxes = slices.Grow(m.boxes[:0], p.boxes())[:1]
	whole := &m.boxes[0]
	for i := range whole.lo {
		whole.lo[i], whole.hi[i] = 0, math.MaxInt32
	}
	err := p.solve(m, whole, out)
	for err == nil && len(m.boxes) < p.boxes() {
		lower := &m.boxes[0]
		for i := range m.boxes {
			if m.boxes[i].bound < lower.bound {
				lower = &m.boxes[i]
			}
		}
		if lower.axis < 0 || lower.bound > m.least*(1-min(p.leastGain, 0.002)) {
			break
		}
		m.boxes = m.boxes[:len(m.boxes)+1]
		upper := &m.boxes[len(m.boxes)-1]
		upper.lo, upper.hi = lower.lo, lower.hi
		lower.hi[lower.axis], upper.lo[lower.axis] = lower.at-1, lower.at
		err = cmp.Or(p.solve(m, upper, out), p.solve(m, lower, out))
	}
	out.order = append(out.order[:0], m.sweeper.Order()...)
	out.toGo = buffer.Resize(out.toGo, p.region.Nodes()*p.levels)
	for l := range p.levels {
		least := append(m.costs[:0], m.boxes[0].distances...) // the first box has lo = 0
		for _, b := range m.boxes[1:] {
			offset := int32(min(p.offset(&b, l), 1<<30))
			for v, d := range b.distances[:len(least)] {
				least[v] = min(least[v], d+offset)
			}
		}
		for v, d := range least {
			out.toGo[v*p.levels+l] = d
		}
	}
	return err
}

// weighted returns a part of a weighted cost. Rounding it down, and cutting off the
// huge, leaves a problem whose worst cases are at most the weighted ones.
func weighted[T bound.Sum](weight float64, x T) int32 {
	return int32(min(weight*float64(x), 1<<30/(2*MaxObjectives+1)))
}

// weigh sets the weighted costs.
func (p *Planes[T]) weigh(m *planeMaker, weights []float64) {
	m.weights, m.nominal = weights, buffer.Resize(m.nominal, len(p.region.Link))
	clear(m.nominal)
	for i, w := range weights {
		for a, c := range p.costs.Resources[p.terms[i].resource].Cost {
			m.nominal[a] += weighted(w, c)
		}
		m.large[i] = largeDeviations{math.MaxInt32, m.large[i].list[:0]}
	}
}

// above returns the deviations of objective i that exceed hi, and some more.
func (p *Planes[T]) above(m *planeMaker, i int, hi int32) []deviation {
	large, resource, w, clip := &m.large[i], &p.costs.Resources[p.terms[i].resource], m.weights[i], p.terms[i].clip
	if hi >= large.floor {
		return large.list
	}
	large.floor, large.list = hi/2, large.list[:0]
	for a, x := range resource.Deviation {
		d := weighted(w, min(x, clip))
		for j := 0; d > large.floor; j++ {
			large.list = append(large.list, deviation{int32(a), d})
			if d = 0; j < len(resource.Further(int32(a))) {
				d = weighted(w, min(resource.Further(int32(a))[j], clip))
			}
		}
	}
	return large.list
}

// offset returns the sum of j × lo, for the budgets j that a level leaves beyond a label.
func (p *Planes[T]) offset(b *box, level int) (sum float64) {
	for i := range p.terms {
		sum += p.terms[i].suffix[level] * float64(b.lo[i])
	}
	return sum
}

// solve computes the distances in a box. Its shortest path from the source tells
// where to split it, and may be the plane's best.
func (p *Planes[T]) solve(m *planeMaker, b *box, out *plane) error {
	g := p.region
	m.costs = append(m.costs[:0], m.nominal...)
	for i := range p.terms {
		lo, hi, costs := b.lo[i], b.hi[i], m.costs
		for _, d := range p.above(m, i, hi) {
			costs[d.arc] = min(costs[d.arc]+(d.size-lo)&((hi-d.size)>>31), 1<<30-1)
		}
	}
	b.distances = buffer.Resize(b.distances, g.Nodes())
	if err := m.sweeper.Distances(b.distances, m.costs, p.run.Poll); err != nil {
		return err
	}
	b.bound, b.axis = float64(b.distances[g.Source])+p.offset(b, 0), -1
	m.arcs = m.arcs[:0]
	for v := g.Source; v != g.Target; {
		a := m.sweeper.Next(b.distances, m.costs, v)
		if a < 0 {
			return nil // its cost is beyond 30 bits
		}
		m.arcs, v = append(m.arcs, int(a)), g.Head[a]
	}
	p.planSplit(m, b)
	m.arcs = g.Links(m.arcs, false)
	worst := model.Worst(p.run.Objectives, m.arcs)
	if sum := p.sum(out.weights, worst); sum < m.least {
		m.least, out.best, out.next = sum, worst, buffer.Resize(out.next, g.Nodes())
		for v := range out.next {
			out.next[v] = m.sweeper.Next(b.distances, m.costs, int32(v))
		}
	}
	return nil
}

// planSplit picks the objective in which the box leaves out most of the deviations
// of its shortest path, and a threshold somewhat below their mean.
func (p *Planes[T]) planSplit(m *planeMaker, b *box) {
	var largest int64
	for i := range p.terms {
		if m.sorted = m.sorted[:0]; p.terms[i].gamma == 0 {
			continue
		}
		resource, clip := &p.costs.Resources[p.terms[i].resource], p.terms[i].clip
		for _, a := range m.arcs {
			m.sorted = append(m.sorted, weighted(m.weights[i], min(resource.Deviation[a], clip)))
			for _, x := range resource.Further(int32(a)) {
				m.sorted = append(m.sorted, weighted(m.weights[i], min(x, clip)))
			}
		}
		m.sorted = slices.DeleteFunc(m.sorted, func(d int32) bool { return d <= b.lo[i] })
		slices.Sort(m.sorted)
		var missing, count int64
		for _, d := range m.sorted[max(0, len(m.sorted)-int(math.Ceil(p.terms[i].gamma))):] {
			if d <= b.hi[i] {
				missing, count = missing+int64(d-b.lo[i]), count+1
			}
		}
		if missing > largest {
			largest, b.axis, b.at = missing, i, b.lo[i]+int32((2*missing/count+2)/3)
		}
	}
}
