package boundset

import (
	"math"

	"github.com/robustmoco/robustmoco/shortestpath/internal/buffer"
)

// interleave puts side by side what a label needs of all planes.
func (p *Planes[T]) interleave() {
	stride := len(p.list) * p.levels
	p.weights, p.toGo = p.weights[:0], buffer.Resize(p.toGo, p.region.Nodes()*stride)
	p.follows = buffer.Resize(p.follows, len(p.region.Link))
	clear(p.follows)
	for j := range p.list {
		for _, a := range p.list[j].next {
			if a >= 0 {
				p.follows[a] |= 1 << j
			}
		}
		p.weights = append(p.weights, vector{})
		copy(p.weights[j][:], p.list[j].weights)
	}
	for v := range p.region.Nodes() {
		row := p.toGo[v*stride:]
		for j := range p.list {
			for l, x := range p.list[j].toGo[v*p.levels:][:p.levels] {
				row[j*p.levels+l] = x
			}
		}
	}
}

// bestLevel returns the largest bound of a plane for a path that starts with the given
// running sums at v, and its level. An adversary may spend any part of each budget on
// the label and the rest beyond it, so each level gives a bound.
func (p *Planes[T]) bestLevel(plane int, sums [][]T, v int32) (most float64, level int) {
	var space [maxLevels]float64
	bounds := space[:p.levels]
	for l, h := range p.toGo[(int(v)*len(p.weights)+plane)*p.levels:][:len(bounds)] {
		bounds[l] = float64(h)
	}
	for i := range p.terms {
		t, w := &p.terms[i], p.weights[plane][i]
		row := sums[t.resource]
		for l := range bounds {
			bounds[l] += w * t.spent(row, l)
		}
	}
	var best uint64 // floats that are not negative compare as their bits do, and faster
	for l, b := range bounds {
		best = max(best, math.Float64bits(b)&^7|uint64(l))
	}
	return bounds[best&7], int(best & 7)
}

// bounds sets out, by plane, to at most the weighted sum of any path that starts with
// the given running sums at v. The best level of the plane guide serves all nearly as well.
func (p *Planes[T]) bounds(out []float64, sums [][]T, v int32, guide int) {
	level, stride := 0, p.levels
	if stride > 1 {
		_, level = p.bestLevel(guide, sums, v)
	}
	var x vector
	for i := range p.terms {
		t := &p.terms[i]
		x[i] = t.spent(sums[t.resource], level)
	}
	weights, toGo := p.weights[:len(out)], p.toGo[int(v)*len(out)*stride+level:]
	x0, x1, x2, x3 := x[0], x[1], x[2], x[3]
	for j := range weights {
		w := &weights[j]
		out[j] = float64(toGo[j*stride]) + w[0]*x0 + w[1]*x1
	}
	if len(p.terms) > 2 {
		for j := range weights {
			out[j] += weights[j][2]*x2 + weights[j][3]*x3
		}
	}
}
