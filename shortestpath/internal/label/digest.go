package label

import (
	"math/bits"

	"github.com/robustmoco/robustmoco/shortestpath/internal/bound"
	"github.com/robustmoco/robustmoco/shortestpath/internal/buffer"
)

// digests shorten the scans with more than two objectives, where the floor of the
// signatures ends them late.
//
// A digest is four sums of a signature, each cut to 15 bits in a lane of its own.
// Cutting keeps their order, so a label covers another only if its digest does, and
// one subtraction tells that.
type digests struct {
	byNode []digestList // empty if there are none
	places [lanes]int   // in a sample
	shifts [lanes]int
}

const (
	lanes   = 4
	laneMax = 1<<15 - 1
	guards  = 0x8000_8000_8000_8000
	allMax  = guards >> 15 * laneMax
)

// resetDigests takes the first probes outside the leading objective, each on a scale
// that reaches to 16 times its resource's.
func (m *signatures[T]) resetDigests(c *bound.Costs[T], source int32, nodes int) {
	d := &m.digests
	if d.byNode = d.byNode[:0]; len(c.Objectives) <= 2 {
		return
	}
	d.byNode = buffer.Resize(d.byNode, nodes)
	for v, list := range d.byNode {
		d.byNode[v] = digestList{words: list.words[:0], pages: list.pages[:0]}
	}
	d.places, d.shifts = [lanes]int{}, [lanes]int{}
	for i, lane := 0, 0; i < sampleSize && lane < lanes; i++ {
		if p := m.probes[i]; p.weight > 0 {
			d.places[lane], d.shifts[lane] = i, max(0, bits.Len64(uint64(c.Resources[p.resource].Scale(source)))+4-15)
			lane++
		}
	}
}

func (m *signatures[T]) digest(s *signature[T]) (word uint64) {
	for lane, place := range m.digests.places {
		word = word<<16 | uint64(min(s.sample[place]>>m.digests.shifts[lane], laneMax))
	}
	return word
}

// scanDigests is dominated for a label with the signature own.
func (st *sumStore[T]) scanDigests(l *label[T], own *signature[T], v, skip int32) bool {
	list := &st.signatures.digests.byNode[v]
	st.s.work += (len(list.words) - int(skip)) / 512
	return list.find(st.signatures.digest(own), int(skip), func(i int) bool {
		page := st.signatures.pages.At(list.pages[i/pageSize])
		return page.signatures[i%pageSize].covers(own) && st.confirm(l, v, int32(i), page)
	})
}
