package label

import (
	"github.com/robustmoco/robustmoco/shortestpath/internal/bound"
	"github.com/robustmoco/robustmoco/shortestpath/internal/buffer"
)

// signatures are what the nodes keep of their permanent labels, so that most
// comparisons need not fetch a row.
type signatures[T bound.Sum] struct {
	byNode  []signatureList[T]
	pages   buffer.List[signaturePage[T]]
	digests digests
	probes  [sampleSize]probe
	depth   int  // of the rows at which the probes are aimed
	whole   bool // whether a sample holds every sum of a label
}

// A signatureList is the signatures of one node, in pages from the newest back.
type signatureList[T bound.Sum] struct {
	count, page int32
	floor       T     // of the newest
	widened     int32 // pages that keep their rows besides the first window
}

type signaturePage[T bound.Sum] struct {
	signatures [pageSize]signature[T] // oldest first
	older      int32
	evicted    uint32          // a bit for each signature whose row was freed
	labels     [pageSize]int32 // their numbers
}

const pageSize = 8

type signature[T bound.Sum] struct {
	sample [sampleSize]T // some of the label's sums
	// floor is the least weight of this and all older labels at the node, where
	// the weight is an eighth of the total of the sampled sums outside the leading objective.
	floor T
	row   buffer.Ref
}

const sampleSize = 6

// A probe says which sum goes into a place of the sample.
type probe struct {
	resource, rank int
	at             int   // the place of that sum in a row
	weight         int64 // 1 if it counts towards the weight, else 0
}

// reset removes all signatures, and spreads the sample over the resources and their ranks.
func (m *signatures[T]) reset(c *bound.Costs[T], lead int, source int32, nodes int) {
	m.byNode, m.pages.Len = buffer.Resize(m.byNode, nodes), 0
	clear(m.byNode)
	m.depth = -1
	g := &c.Objectives[lead]
	for i := range m.probes {
		p := probe{resource: (g.Sums + 1 + i) % len(c.Resources), weight: 1}
		ranks := c.Resources[p.resource].Ranks
		p.rank = [...]int{ranks, 0, (ranks + 3) / 4, ranks / 2, ranks / 8, 3 * ranks / 4}[i/len(c.Resources)]
		if p.resource == g.Sums || p.resource == g.Nominal {
			p.weight = 0
		}
		m.probes[i] = p
	}
	m.resetDigests(c, source, nodes)
	// The first three probes of a resource take in all of up to three sums.
	m.whole = true
	for _, l := range c.Resources {
		m.whole = m.whole && l.Ranks < min(3, sampleSize/len(c.Resources))
	}
}

// fill sets out for the label l, with its own weight as the floor.
func (m *signatures[T]) fill(out *signature[T], l *label[T]) {
	if l.depth != m.depth {
		m.aim(l)
	}
	var total int64
	for i := range m.probes {
		p := &m.probes[i]
		out.sample[i] = l.row[p.at]
		total += p.weight * int64(out.sample[i])
	}
	out.floor = T(total >> 3)
}

// aim finds the probes' places in rows of the shape of l.
func (m *signatures[T]) aim(l *label[T]) {
	m.depth = l.depth
	for i := range m.probes {
		p := &m.probes[i]
		sums := l.sums[p.resource]
		p.at = cap(l.row) - cap(sums) + min(p.rank, len(sums)-1)
	}
}

func (m *signatures[T]) add(l *label[T], v, number int32, row buffer.Ref) {
	list := &m.byNode[v]
	if list.count%pageSize == 0 {
		list.page = m.pages.Push(signaturePage[T]{older: list.page})
	}
	page := m.pages.At(list.page)
	latest := &page.signatures[list.count%pageSize]
	page.labels[list.count%pageSize] = number
	m.fill(latest, l)
	if list.count > 0 {
		latest.floor = min(latest.floor, list.floor)
	}
	if len(m.digests.byNode) > 0 {
		d := &m.digests.byNode[v]
		if d.add(m.digest(latest)); list.count%pageSize == 0 {
			d.pages = append(d.pages, list.page)
		}
	}
	latest.row, list.floor, list.count = row, latest.floor, list.count+1
}

// dominated reports whether a permanent label at v, other than the first skip of
// them, covers l.
//
// Labels tend to get worse in the leading objective and better in the others, so
// it looks at the newest first. A label that covers l weighs no more than l, so
// the scan ends where the floor passes that weight.
func (st *sumStore[T]) dominated(l *label[T], v, skip int32) bool {
	list := st.signatures.byNode[v]
	if list.count == skip {
		return false
	}
	var own signature[T]
	if st.signatures.fill(&own, l); list.floor > own.floor {
		return false
	}
	if list.count-skip > 2*pageSize && len(st.signatures.digests.byNode) > 0 {
		return st.scanDigests(l, &own, v, skip)
	}
	page := st.signatures.pages.At(list.page)
	for i := list.count - 1; ; i-- {
		m := &page.signatures[uint32(i)%pageSize]
		if m.floor > own.floor {
			return false
		}
		if m.covers(&own) && st.confirm(l, v, i, page) {
			return true
		}
		if i == skip {
			return false
		}
		if uint32(i)%pageSize == 0 {
			page = st.signatures.pages.At(page.older)
			st.s.work++
		}
	}
}

func (m *signature[T]) covers(other *signature[T]) bool {
	a, b := &m.sample, &other.sample
	return (b[0]-a[0])|(b[1]-a[1])|(b[2]-a[2])|(b[3]-a[3])|(b[4]-a[4])|(b[5]-a[5]) >= 0
}

// confirm reports whether the i-th label at v, whose signature is on the page and
// covers that of l, covers all of l.
func (st *sumStore[T]) confirm(l *label[T], v, i int32, page *signaturePage[T]) bool {
	if page.evicted>>(uint32(i)%pageSize)&1 != 0 {
		st.recompute(v, i, page)
	}
	st.s.work++
	return st.signatures.whole || st.covers(st.slab.From(page.signatures[uint32(i)%pageSize].row), l)
}
