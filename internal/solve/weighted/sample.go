package weighted

import (
	"cmp"
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/internal/sets"
)

// A sample is a feasible set that a weighted sum returned.
type sample struct {
	worst   []int64
	sure    []int64  // by objective, its sum in every scenario
	members []uint64 // a bit for each element, and one more for the constant of a scenario
	largest [][]int  // by objective, the elements that deviate most, and most first
}

func (t *table) membersOf(set []int) []uint64 {
	members := make([]uint64, len(t.sure[0])/64+1)
	members[len(members)-1] = 1 << (len(t.sure[0]) % 64)
	for _, e := range set {
		members[e/64] |= 1 << (e % 64)
	}
	return members
}

func (t *table) newSample(set []int, members []uint64) *sample {
	s := &sample{members: members, largest: make([][]int, len(t.sure))}
	for i := range t.objectives {
		o, sure := &t.objectives[i], sets.Sum(t.sure[i], set)
		if t.uncertain[i] {
			s.largest[i] = largest(o.Deviation, set, 2*o.Ranks()+8)
		}
		s.sure, s.worst = append(s.sure, sure), append(s.worst, sure+o.Worst(model.Profile{Deviations: s.deviations(o, i)}))
	}
	return s
}

// largest returns up to n elements of set with the largest values, largest first.
func largest(values []int64, set []int, n int) []int {
	if n <= 256 { // then inserting beats sorting
		kept, least := make([]int, 0, min(len(set), n)), int64(0)
		for _, e := range set {
			if v := values[e]; v > least {
				kept = append(kept[:min(len(kept), n-1)], e)
				for j := len(kept) - 1; j > 0 && values[kept[j-1]] < v; j-- {
					kept[j], kept[j-1] = kept[j-1], e
				}
				if len(kept) == n {
					least = values[kept[n-1]]
				}
			}
		}
		return kept
	}
	kept := slices.DeleteFunc(slices.Clone(set), func(e int) bool { return values[e] == 0 })
	slices.SortFunc(kept, func(e, f int) int { return cmp.Or(cmp.Compare(values[f], values[e]), e-f) })
	return slices.Clone(kept[:min(n, len(kept))])
}

// deviations returns those of the largest in objective i, which is o.
func (s *sample) deviations(o *model.Objective, i int) (largest []int64) {
	for _, e := range s.largest[i] {
		largest = append(largest, o.Deviation[e])
	}
	return largest
}

func (s *sample) has(e int) bool { return s.members[e/64]>>(e%64)&1 != 0 }

// cost returns the value of the set in a scenario of objective i.
func (s *sample) cost(i int, scenario []model.Hit) float64 {
	v := float64(s.sure[i])
	for _, h := range scenario {
		if s.has(h.Element) {
			v += h.Value
		}
	}
	return v
}

func (s *sample) bytes() int64 {
	n := len(s.members) + 7*len(s.worst) + 16
	for _, elements := range s.largest {
		n += len(elements)
	}
	return 8 * int64(n)
}

// excess returns how far a point lies beyond the corner, in scale.
func (t *task) excess(point []int64) float64 {
	most := math.Inf(-1)
	for i, v := range point {
		most = max(most, float64(v-t.corner[i])/t.scales[i])
	}
	return most
}

// around returns samples near a corner on all its sides: for each objective, those
// that lie least far beyond it among the ones that do so most in that objective.
// Points holds the worst cases of the samples, one after the other.
func around(samples []*sample, points []float64, corner []int64, scales []float64) (near []*sample) {
	const each = 5
	type candidate struct {
		*sample
		excess float64
	}
	k := len(corner)
	sides, bars := make([][]candidate, k), slices.Repeat([]float64{math.Inf(1)}, k)
	origin, inverse := make([]float64, k), make([]float64, k)
	for i, u := range corner {
		origin[i], inverse[i] = float64(u), 1/scales[i]
	}
	for j, s := range samples {
		x, side := math.Inf(-1), 0
		for i, v := range points[j*k:][:k] {
			if v = (v - origin[i]) * inverse[i]; v > x {
				x, side = v, i
			}
		}
		if list := sides[side]; x < bars[side] {
			at, _ := slices.BinarySearchFunc(list, x, func(c candidate, x float64) int { return cmp.Compare(c.excess, x) })
			if sides[side] = slices.Insert(list[:min(len(list), each-1)], at, candidate{s, x}); len(list) >= each-1 {
				bars[side] = sides[side][each-1].excess
			}
		}
	}
	for _, c := range slices.Concat(sides...) {
		near = append(near, c.sample)
	}
	return near
}
