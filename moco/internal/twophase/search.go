// Package twophase is the two-phase method for any number of objectives, driven
// by the search region, so that what a query has covered costs next to nothing.
//
// The region is a union of zones. The first phase solves weighted sums, each of
// which gives a supported set and a plane that no set lies below, until every
// zone is either cut off by a plane or has found the plane nearest to it. The
// second phase searches the strip between a plane and its zones: by the problem's
// own method in [Solve], and by branch and bound in [Branch].
//
// The number of zones grows like the size of the front to the power of half the
// number of objectives. With many objectives there are therefore no zones, and
// one search covers everything with ideal points for its bounds.
package twophase

import (
	"cmp"
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/internal/sets"
	"github.com/robustmoco/robustmoco/internal/zones"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/moco/internal/answer"
)

// maxZoned is the most objectives for which zones pay.
const maxZoned = 4

// A Minimizer returns a feasible set with the least sum over row, whose absolute
// values add up to less than 2^58. It reports false if there is none or the
// answer has stopped. The set is valid until the next call.
type Minimizer func(row []int64) (set []int, ok bool)

// maxWeighted is about the most that the absolute values of a weighted row add
// up to. It leaves a solver room for potentials and slacks in an int64.
const maxWeighted = 1 << 57

// A point is a feasible set with its costs.
type point struct {
	costs []int64
	set   []int
}

// A zone knows the plane nearest to it, or nil if none was looked for.
type zone = zones.Zone[*plane]

// A plane is a direction with the least weighted sum that any set has in it.
type plane struct {
	zones.Plane
	shares  []float64
	support []int64 // the costs of a set on the plane
}

// search is the state of one call.
type search struct {
	answer   *answer.Answer
	costs    [][]int64
	minimize Minimizer

	elements []int   // all of them
	totals   []int64 // by objective, the sum of the absolute costs
	row      []int64
	hull     *zones.Hull
	region   *zones.Region[*plane] // nil if there are too many objectives
	fresh    []*zone               // the zones that the first phase has yet to see
	held     int                   // how many zones are charged for
	planes   []*plane
	points   []point // the supports of the planes, without their sets
}

// start minimises each objective alone and sets up the region. It returns nil if
// that settles the query. SameSize says that all feasible sets have one size.
func start(a *answer.Answer, q moco.Query, sameSize bool, minimize Minimizer) *search {
	k, n := len(q.Costs), len(q.Costs[0])
	s := &search{answer: a, costs: q.Costs, minimize: minimize, totals: make([]int64, k)}
	ideal, top := make([]int64, k), make([]int64, k)
	for i, row := range q.Costs {
		set, ok := minimize(row)
		if !ok {
			return nil
		}
		p := &plane{Plane: zones.Plane{Direction: zones.Axis(k, i), Floor: sets.Sum(row, set)}, shares: make([]float64, k)}
		p.shares[i], ideal[i] = 1, p.Floor
		s.addPlane(p, set)
		for _, c := range row {
			s.totals[i] += max(c, -c)
			top[i] += max(c, 0)
		}
	}
	if a.Covers(ideal) || !a.Grow(16*int64(n)) {
		return nil
	}
	s.hull, s.row, s.elements = zones.NewHull(s.scales(ideal)), make([]int64, n), make([]int, n)
	for e := range s.elements {
		s.elements[e] = e
	}
	if k > maxZoned {
		return s
	}
	s.fresh = make([]*zone, 1)
	s.region, s.fresh[0] = zones.NewRegion[*plane](ideal, steps(q.Costs, sameSize), top)
	s.region.Created = func(part, _ *zone) bool {
		s.fresh, s.held = append(s.fresh, part), s.held+1
		return a.Grow(zones.Bytes(k)) && !a.Stopped()
	}
	if q.Known != nil {
		for p := range q.Known {
			if len(p) == k {
				s.region.Remove(p)
			}
			if a.Stopped() {
				return nil
			}
		}
	}
	for p := range a.Points() {
		s.region.Remove(p)
	}
	a.Added = s.region.Remove
	return s
}

// scales returns, by objective, a guess at the extent of the front.
func (s *search) scales(ideal []int64) []float64 {
	scales := make([]float64, len(ideal))
	for i := range scales {
		var extent int64
		for _, p := range s.points {
			extent = max(extent, p.costs[i]-ideal[i])
		}
		if extent == 0 {
			extent = 1 + s.totals[i]/int64(1+len(s.costs[i]))
		}
		scales[i] = float64(extent)
	}
	return scales
}

// steps returns for each row a number that divides the difference in cost of
// any two sets.
func steps(costs [][]int64, sameSize bool) []int64 {
	steps := make([]int64, len(costs))
	for i, row := range costs {
		var origin int64
		if sameSize {
			origin = row[0]
		}
		steps[i] = Step(row, origin)
	}
	return steps
}

// Step returns the greatest common divisor of the values' distances from origin,
// or 1 if they are all 0.
func Step(values []int64, origin int64) int64 {
	var step int64
	for _, v := range values {
		for rest := max(v-origin, origin-v); rest != 0 && step != 1; {
			step, rest = rest, step%rest
		}
	}
	return max(step, 1)
}

// run alternates between the phases until no zone is left. Explore has to close
// the zones that it is given, or split them.
func (s *search) run(explore func(*plane, []*zone)) {
	for {
		for len(s.fresh) > 0 && !s.answer.Stopped() {
			z := s.fresh[len(s.fresh)-1]
			s.fresh = slices.Delete(s.fresh, len(s.fresh)-1, len(s.fresh))
			s.settle(z)
		}
		open := s.region.Open()
		s.answer.Grow(int64(len(open)-s.held) * zones.Bytes(len(s.costs)))
		if s.held = len(open); len(open) == 0 || s.answer.Stopped() {
			return
		}
		// Going along the front, each search profits from the sets of the one before.
		p := slices.MinFunc(open, byFirst).Data
		open = slices.DeleteFunc(open, func(z *zone) bool { return z.Data != p })
		slices.SortStableFunc(open, byFirst)
		p.Fill(s.row, s.costs, s.elements)
		explore(p, open)
	}
}

func byFirst(y, z *zone) int { return cmp.Compare(y.Corner[0], z.Corner[0]) }

// settle is the first phase for one zone: it generates planes until one cuts the
// zone off or none can come nearer. For two objectives this is dichotomic search.
func (s *search) settle(z *zone) {
	for improving := true; !z.Closed; {
		outer := s.place(z)
		if z.Closed || !improving {
			return
		}
		inner := s.depthIn(s.points, z)
		if outer <= inner+zones.Negligible {
			return
		}
		known := len(s.points)
		p := s.support(s.hull.Shares)
		improving = p != nil && len(s.points) > known && s.hull.Depth(p.shares, z.Corner, p.support) > inner+zones.Negligible
	}
}

// depthIn returns how deep the corner of z lies in the convex hull of points.
func (s *search) depthIn(points []point, z *zone) float64 {
	return s.hull.Solve(len(points), func(j int) []int64 { return points[j].costs }, z.Corner)
}

// place gives z the plane behind which it lies least deep, and returns that depth.
func (s *search) place(z *zone) float64 {
	least := math.Inf(1)
	for _, p := range slices.Backward(s.planes) {
		if depth := s.hull.Depth(p.shares, z.Corner, p.support); depth < least {
			// A set in the zone would have a weighted sum below the least there is.
			if depth < zones.Negligible && p.Closes(z.Corner) {
				z.Closed = true
				break
			}
			z.Data, least = p, depth
		}
	}
	return least
}

// support adds the plane with the given shares. It returns nil if the answer has
// stopped. The weighted costs are left in s.row.
func (s *search) support(shares []float64) *plane {
	p := &plane{shares: slices.Clone(shares)}
	p.Direction = zones.NewDirection(shares, s.hull.Scales, s.totals, maxWeighted)
	p.Fill(s.row, s.costs, s.elements)
	set, ok := s.minimize(s.row)
	if !ok {
		return nil
	}
	p.Floor = sets.Sum(s.row, set)
	s.addPlane(p, set)
	return p
}

func (s *search) addPlane(p *plane, set []int) {
	p.support = sets.Sums(s.costs, set)
	s.planes = append(s.planes, p)
	if !slices.ContainsFunc(s.points, func(q point) bool { return slices.Equal(q.costs, p.support) }) {
		s.points = append(s.points, point{costs: p.support})
	}
	s.answer.Add(p.support, set)
	s.answer.Grow(160 + 48*int64(len(s.costs)))
}

// central adds the plane that weighs all objectives alike, as support does.
func (s *search) central() *plane {
	return s.support(slices.Repeat([]float64{1 / float64(len(s.costs))}, len(s.costs)))
}
