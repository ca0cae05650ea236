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
	sweeper    bound.Sweeper[int32]
	nominal    []int32                // by arc, weighted
	deviations [MaxObjectives][]int32 // likewise; empty without a budget
	weights    []float64
	costs      []int32 // by arc, in the latest box
	boxes      []box
	arcs       []int
	sorted     []int32
	least      float64 // the weighted sum of the plane's best path
	_          buffer.Padding
}

// make computes a plane for its weights. It starts with one box, and keeps
// splitting the one whose bound at the source is least.
func (p *Planes[T]) make(m *planeMaker, out *plane, order []int32) error {
	m.weights = out.weights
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

// most bounds each part of a weighted cost, so that their sum fits 30 bits.
const most = 1 << 30 / (2*MaxObjectives + 1)

// weigh sets the weighted costs. Rounding them down, and cutting off the huge,
// leaves a problem whose worst cases are at most the weighted ones.
func (p *Planes[T]) weigh(m *planeMaker, weights []float64) {
	m.nominal = buffer.Resize(m.nominal, len(p.region.Link))
	clear(m.nominal)
	for i, w := range weights {
		resource := &p.costs.Resources[p.terms[i].resource]
		for a, c := range resource.Cost {
			m.nominal[a] += int32(min(w*float64(c), most))
		}
		if m.deviations[i] = m.deviations[i][:0]; p.gamma(i) > 0 {
			m.deviations[i] = buffer.Resize(m.deviations[i], len(m.nominal))
			for a, d := range resource.Deviation {
				m.deviations[i][a] = int32(min(w*float64(d), most))
			}
		}
	}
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
		lo, hi, costs := b.lo[i], b.hi[i], m.costs[:len(m.deviations[i])]
		for a, d := range m.deviations[i] {
			costs[a] += (d - lo) & ((hi - d) >> 31)
		}
		if resource := &p.costs.Resources[p.terms[i].resource]; len(resource.More) > 0 {
			for a, largest := range m.deviations[i] {
				if largest > hi {
					costs[a] += further(resource.Further(int32(a)), m.weights[i], lo, hi, most-largest)
				}
			}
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

// further returns what the further deviations of a shortcut add in a box, but no more than room.
func further[T bound.Sum](deviations []T, weight float64, lo, hi, room int32) (sum int32) {
	for _, x := range deviations {
		d := int32(min(weight*float64(x), most))
		if d <= hi {
			break
		}
		sum = min(sum+d-lo, room)
	}
	return sum
}

// planSplit picks the objective in which the box leaves out most of the deviations
// of its shortest path, and a threshold somewhat below their mean.
func (p *Planes[T]) planSplit(m *planeMaker, b *box) {
	var largest int64
	for i := range p.terms {
		m.sorted = m.sorted[:0]
		for _, a := range m.arcs {
			if len(m.deviations[i]) > 0 && m.deviations[i][a] > b.lo[i] {
				m.sorted = append(m.sorted, m.deviations[i][a])
				for _, x := range p.costs.Resources[p.terms[i].resource].Further(int32(a)) {
					if d := int32(min(m.weights[i]*float64(x), most)); d > b.lo[i] {
						m.sorted = append(m.sorted, d)
					}
				}
			}
		}
		slices.Sort(m.sorted)
		var missing, count int64
		for _, d := range m.sorted[max(0, len(m.sorted)-int(math.Ceil(p.gamma(i)))):] {
			if d <= b.hi[i] {
				missing, count = missing+int64(d-b.lo[i]), count+1
			}
		}
		if missing > largest {
			largest, b.axis, b.at = missing, i, b.lo[i]+int32((2*missing/count+2)/3)
		}
	}
}
