// Package boundset prunes labels with bound sets (Ehrgott and Gandibleux 2007).
//
// The lower bound set of a label is its ideal point and a plane for each of some
// weighted sums. The upper bound set is the paths found so far, which leave zones
// below their local upper bounds. A label is needless if its lower bound set
// reaches into no zone.
package boundset

import (
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/internal/run"
	"github.com/robustmoco/robustmoco/shortestpath/internal/bound"
	"github.com/robustmoco/robustmoco/shortestpath/internal/network"
)

// Planes are lower bounds on weighted sums of the worst cases, from each node of a
// region to its target. Searches may read them at once, but not during Add.
type Planes[T bound.Sum] struct {
	run    *run.Run
	region *network.Region
	costs  *bound.Costs[T]
	terms  []term[T] // by objective
	levels int       // the ways to split the budgets between a label and the rest of its path
	plain  bool      // as for Costs.Plain

	list      []plane
	follows   []uint32  // by arc, a bit for each plane whose way takes it
	weights   []vector  // by plane
	toGo      []int32   // R_j(v) by node, plane and level
	points    [][]int64 // the worst cases of the first paths and of each plane's best
	ideal     []int64
	leastGain float64      // the share of a weighted sum that a further plane must promise to prove
	makers    []planeMaker // by worker
}

// A term is an objective as planes see it: without its cap, but with its deviations clipped.
type term[T bound.Sum] struct {
	resource int
	gamma    float64 // 0 if the resource has no ranks
	clip     T
	prefix   [maxLevels]int     // by level, the budget that is spent on a label
	room     [maxLevels]T       // the most that this may add
	suffix   [maxLevels]float64 // the budget for the rest of its path
}

// spent returns the cost of a label with the given running sums at a level.
func (t *term[T]) spent(sums []T, level int) float64 {
	return float64(min(sums[min(t.prefix[level], len(sums)-1)], sums[0]+t.room[level]))
}

const (
	// MaxObjectives is the most objectives for which planes pay. With more, the
	// zones are too many.
	MaxObjectives = 4
	// MaxPlanes is the most planes. More slow down each test and remove few labels.
	MaxPlanes = 14
	maxLevels = 6
)

type vector [MaxObjectives]float64

// A plane bounds one weighted sum of reduced costs.
type plane struct {
	weights []float64 // the best path known beforehand has the sum unity
	toGo    []int32   // by node and level
	next    []int32   // by node, the arc of a good way to the target, or -1
	order   []int32   // the nodes, nearest to the target first
	best    []int64   // the worst case of the way from the source, or nil
}

// unity is so large that rounding to integers loses next to nothing, and so small
// that paths far worse than the best still fit 30 bits.
const unity = 1 << 26

// Reset removes all planes, for a search in which paths with the given worst cases are known.
func (p *Planes[T]) Reset(r *run.Run, region *network.Region, costs *bound.Costs[T], known [][]int64) {
	p.run, p.region, p.costs, p.list, p.points = r, region, costs, p.list[:0], slices.Clip(known)
	p.terms, p.ideal, p.levels, p.plain = p.terms[:0], p.ideal[:0], 1, costs.Plain()
	p.leastGain = 1e-6
	for i, o := range costs.Objectives {
		t := term[T]{resource: o.Nominal, clip: T(min(o.Clip(), int64(bound.Longest[T]())))}
		if costs.Resources[t.resource].Ranks > 0 {
			t.gamma = o.Gamma
		}
		p.ideal, p.terms, p.levels = append(p.ideal, costs.Ideal(i, region.Source)), append(p.terms, t), max(p.levels, min(int(t.gamma)+1, maxLevels))
	}
	for i := range p.terms {
		t := &p.terms[i]
		for l := range p.levels {
			t.prefix[l] = l * int(t.gamma) / max(p.levels-1, 1)
			t.suffix[l] = t.gamma - float64(t.prefix[l])
			if t.room[l] = bound.Longest[T](); t.prefix[l] > 0 && t.clip < t.room[l]/T(t.prefix[l]) {
				t.room[l] = T(t.prefix[l]) * t.clip
			}
		}
	}
}

// Len returns the number of planes.
func (p *Planes[T]) Len() int { return len(p.list) }

// boxes returns into how many boxes of thresholds a plane is split. The larger a
// budget, the more deviations lie within a box, where they count for nothing.
func (p *Planes[T]) boxes() int {
	n := 1.0
	for i := range p.terms {
		if gamma := p.terms[i].gamma; gamma > 0 {
			n += 4 * math.Pow(min(gamma, 32), 0.4)
		}
	}
	return int(n)
}

// Add adds up to n planes for the zones that reach the frontier, a lower bound on
// all missing paths. It stops early where no further plane promises much.
func (p *Planes[T]) Add(n int, frontier []int64) error {
	r, nodes, before := p.run, p.region.Nodes(), len(p.list)
	each := 4 * int64(nodes) * int64(2*p.levels+2)
	scratch := 4 * (int64(nodes)*int64(p.boxes()+8) + int64(len(p.region.Link))*int64(5+len(p.terms)))
	workers := int(min(int64(r.Workers), r.Room()/4/scratch))
	n = int(min(int64(min(n, MaxPlanes-before)), r.Room()/4/each))
	for n > 0 && workers > 0 {
		// The rounds are the same for any number of workers, and so are the planes.
		directions := p.directions(min(n, max(2, len(p.list)/2)), frontier)
		if len(directions) == 0 {
			break
		}
		old := len(p.list)
		p.list = slices.Grow(p.list, len(directions))[:old+len(directions)]
		workers := min(workers, len(directions))
		p.makers = slices.Grow(p.makers[:0], workers)[:workers]
		err := r.Parallel(workers, func(worker int) (err error) {
			for i := worker; i < len(directions) && err == nil; i += workers {
				p.list[old+i].weights = directions[i]
				err = p.make(&p.makers[worker], &p.list[old+i], p.orderNear(directions[i], old))
			}
			return err
		})
		if err != nil {
			p.list = p.list[:old]
			return err
		}
		for _, made := range p.list[old:] {
			if made.best != nil {
				p.points = append(p.points, made.best)
			}
		}
		n -= len(directions)
	}
	if len(p.list) > before {
		p.interleave()
	}
	return r.Grow(each * int64(len(p.list)-before))
}

// sum returns the weighted sum of a point's reduced costs.
func (p *Planes[T]) sum(weights []float64, point []int64) (sum float64) {
	for i, w := range weights {
		o := &p.costs.Objectives[i]
		sum += w * float64(point[i]-o.Shift) / float64(o.Unit)
	}
	return sum
}

// arcs appends the arcs of a plane's way from v to the target, which must exist.
func (p *Planes[T]) arcs(path []int, next []int32, v int32) []int {
	for ; v != p.region.Target; v = p.region.Head[next[v]] {
		path = append(path, int(next[v]))
	}
	return path
}
