package twophase

import (
	"slices"

	"github.com/robustmoco/robustmoco/internal/sets"
	"github.com/robustmoco/robustmoco/internal/zones"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/moco/internal/answer"
)

// manyZones is the most zones that a node passes on without thinning them out.
const manyZones = 32

// Branch answers q, for feasible sets that all have one size, with branch and
// bound as the second phase.
//
// The lower bound set of a node is the convex hull of its sets, of which only as
// much is computed as it takes to cut off each zone or to find one inside. Unlike
// ranking, this does not have to list sets that tie.
func Branch(a *answer.Answer, q moco.Query, root Node, solver Solver) {
	s := start(a, q, true, func(row []int64) ([]int, bool) { return solver.Minimize(root, row) })
	if s == nil || !a.Grow(16*int64(len(s.row))) {
		return
	}
	b := &brancher{search: s, solver: solver, trial: make([]int64, len(s.row)), usage: make([]float64, len(s.row))}
	if s.region == nil {
		s.central()
		b.sweep(root, make([]point, len(q.Costs)))
		return
	}
	s.run(func(p *plane, open []*zone) {
		b.plane = p
		b.visit(root, open, nil)
		for _, z := range zones.AppendOpen(nil, open) {
			z.Closed = true
		}
	})
}

type brancher struct {
	*search
	solver Solver
	plane  *plane    // of the zones at hand; its weighted costs are in row
	trial  []int64   // the weighted costs for another direction
	usage  []float64 // by element, its part in a mixture
}

// best adds to the answer, and returns, a set of n with the least sum over row.
func (b *brancher) best(n Node, row []int64) (point, bool) {
	set, ok := b.solver.Minimize(n, row)
	if !ok {
		return point{}, false
	}
	p := point{sets.Sums(b.costs, set), slices.Clone(set)}
	b.answer.Add(p.costs, p.set)
	return p, !b.answer.Stopped()
}

// reachable returns the open parts of zones that a set with a weighted sum of at
// least floor can lie in.
func reachable(open []*zone, d zones.Direction, floor int64) []*zone {
	open = zones.AppendOpen(make([]*zone, 0, len(open)), open)
	return slices.DeleteFunc(open, func(z *zone) bool { return d.Value(z.Corner) < floor })
}

// furthest returns the zone whose corner has the greatest weighted sum, and that sum.
func furthest(open []*zone, d zones.Direction) (far *zone, limit int64) {
	for _, z := range open {
		if v := d.Value(z.Corner); far == nil || v > limit {
			far, limit = z, v
		}
	}
	return far, limit
}

// visit finds the wanted sets of n that lie in the zones. Points are some sets of n.
func (b *brancher) visit(n Node, open []*zone, points []point) {
	p, ok := b.best(n, b.row)
	if !ok {
		return
	}
	floor := sets.Sum(b.row, p.set)
	if open = reachable(open, b.plane.Direction, floor); len(open) == 0 {
		return
	}
	// A set whose weighted sum passes that of every corner lies in no zone.
	_, limit := furthest(open, b.plane.Direction)
	if n = b.solver.Narrow(n, b.row, limit-floor); len(n.Free) == 0 {
		return
	}
	// Separation stops at the first zone inside the hull, which would hand a long
	// list all the way down. No set lies in a zone that misses the ideal point.
	for i := 0; i < len(b.costs) && len(open) > manyZones; i++ {
		best, ok := b.best(n, b.costs[i])
		if !ok {
			return
		}
		open = slices.DeleteFunc(open, func(z *zone) bool { return z.Corner[i] < best.costs[i] })
	}
	points = slices.DeleteFunc(points, func(p point) bool { return sets.Sum(b.row, p.set) > limit })
	if open, points = b.separate(n, open, append(points, p)); len(open) == 0 {
		return
	}
	e, likely := b.divisive(n, points, b.hull.Part)
	bytes := nodeBytes(n, points) + 8*int64(len(open))
	if b.answer.Grow(bytes) {
		for _, take := range [2]bool{likely, !likely} {
			others := func(p point) bool { return slices.Contains(p.set, e) != take }
			b.visit(n.fix(e, take), open, slices.DeleteFunc(slices.Clone(points), others))
		}
	}
	b.answer.Grow(-bytes)
}

// separate cuts zones off from the hull of n until it meets one that lies inside.
// It returns the zones that are left and the points with those that it found.
// The hull is left with a mixture of the points that lies in that zone.
func (b *brancher) separate(n Node, open []*zone, points []point) ([]*zone, []point) {
	for len(open) > 0 {
		z, _ := furthest(open, b.plane.Direction)
		inner := b.depthIn(points, z)
		if inner > zones.Negligible {
			break
		}
		d := zones.NewDirection(b.hull.Shares, b.hull.Scales, b.totals, maxWeighted)
		d.Fill(b.trial, b.costs, n.Chosen)
		d.Fill(b.trial, b.costs, n.Free)
		p, ok := b.best(n, b.trial)
		if !ok {
			return nil, nil
		}
		open = reachable(open, d, sets.Sum(b.trial, p.set))
		known := slices.ContainsFunc(points, func(q point) bool { return slices.Equal(q.costs, p.costs) })
		if slices.Contains(open, z) && (known || b.hull.Depth(b.hull.Shares, z.Corner, p.costs) <= inner+zones.Negligible) {
			break // the corner lies on the hull, or too near it to tell
		}
		if !known {
			points = append(points, p)
		}
	}
	return open, points
}

// divisive returns the free element on which a mixture of points, whose parts
// add up to 1, is most divided, and whether most of the mixture has it.
func (b *brancher) divisive(n Node, points []point, part func(j int) float64) (element int, likely bool) {
	for _, e := range n.Free {
		b.usage[e] = 0
	}
	for j, p := range points {
		if x := part(j); x > 0 {
			for _, e := range p.set {
				b.usage[e] += x
			}
		}
	}
	element, most := n.Free[0], 0.0
	for _, e := range n.Free {
		// An element that all have is still a better choice than one that none has.
		// Among equals, the one with the largest costs parts the sets furthest.
		if x := b.usage[e]; x > 0 {
			if score := x * (1 + zones.Negligible - x) * (1 + b.size(e)/1000); score > most {
				element, most = e, score
			}
		}
	}
	return element, b.usage[element] >= 0.5
}

// size returns a number below 1 that grows with the absolute costs of e.
func (b *brancher) size(e int) float64 {
	var sum float64
	for i, row := range b.costs {
		sum += float64(max(row[e], -row[e])) / b.hull.Scales[i]
	}
	return sum / (1 + sum)
}
