package weighted

import (
	"cmp"
	"errors"
	"slices"

	"github.com/robustmoco/robustmoco/internal/run"
	"github.com/robustmoco/robustmoco/internal/zones"
)

type zone = zones.Zone[status]

// status is what is known of a zone.
type status struct {
	gap      zones.Tolerance // moved in by this, its corner is cut off
	nearest  *plane          // by this plane, unless gap is infinite
	searched zones.Tolerance // moved in by this, a search has found it empty
	seen     int             // how many planes have been tried for that
	shallow  float64         // about the depth up to which sets are quickly listed, or 0
}

// A region is the zones that the front leaves, and the planes that close them.
//
// Moving all points of the front in by ε moves all corners in by ε. So the same
// zones serve every ε, and the largest of their gaps is that of the front.
type region struct {
	run     *run.Run
	epsilon zones.Tolerance // a zone is closed once its gap is within it
	tieless bool            // whether to take the zones of an approximate search, even for an exact one
	zones   *zones.Region[status]
	top     []int64 // the first corner, from which limits never move in
	planes  []*plane
	rough   []float64 // the same in floating point: each one's weights, then its floor

	// The open zones are in these lists, or with a worker. Each is by rising gap.
	waiting []*zone
	stuck   []*zone // the method at work has given up on them
	most    int     // at which count a removal gives up, if there are many objectives
	count   int     // how many zones there have been
}

// Zones multiply with the objectives. Beyond maxZoned of those, a search gives them up
// once it has made too many: fewZones if there is a quicker way, and at most maxZones.
const (
	maxZoned           = 4
	fewZones, maxZones = 1 << 12, 1 << 17
)

func newRegion(r *run.Run, epsilon zones.Tolerance) *region {
	g := &region{run: r, epsilon: epsilon, top: slices.Clone(r.Ceilings), waiting: make([]*zone, 1)}
	g.most = max(fewZones, maxZones>>(2*max(0, len(g.top)-6)))
	least := make([]int64, len(g.top))
	for i, o := range r.Objectives {
		least[i], g.top[i] = -o.Total*o.Unit, min(g.top[i], o.Total*o.Unit)
	}
	g.zones, g.waiting[0] = zones.NewRegion[status](least, nil, g.top)
	g.waiting[0].Data = status{gap: zones.Infinite, searched: zones.Infinite}
	g.zones.Created = func(part, whole *zone) bool {
		part.Data = whole.Data
		part.Data.seen = 0
		g.count++
		insert(&g.waiting, part)
		return !g.overflows() && (g.count&63 != 0 || r.Poll() == nil)
	}
	return g
}

// errCrowded means that the points have split the region into too many zones.
var errCrowded = errors.New("too many zones")

func (g *region) overflows() bool {
	return len(g.top) > maxZoned && (g.count > g.most || g.zones.Hit() > 512+g.most/128)
}

func insert(list *[]*zone, z *zone) {
	i, _ := slices.BinarySearchFunc(*list, z, func(y, z *zone) int { return cmp.Or(cmp.Compare(y.Data.gap, z.Data.gap), -1) })
	*list = slices.Insert(*list, i, z)
}

// remove takes out what a solution of the front makes needless. After an error
// the region proves nothing.
func (g *region) remove(worst []int64) error {
	before, corners := g.count, g.run.Corners(worst)
	if g.tieless {
		corners = slices.Values([][]int64{g.run.GoalCorner(worst)})
	}
	for corner := range corners {
		if g.zones.Remove(corner); g.overflows() {
			return errCrowded
		}
	}
	return cmp.Or(g.run.Poll(), g.run.Grow(int64(g.count-before)*(zones.Bytes(len(g.top))+48)))
}

// moved returns, in buf, the corner below which lies what no solution is within t of.
func (g *region) moved(buf, corner []int64, t zones.Tolerance) []int64 {
	return t.MoveIn(buf, corner, g.top[:g.run.Goals])
}

// add keeps a plane.
func (g *region) add(p *plane) {
	g.planes = append(g.planes, p)
	for i := range g.top {
		g.rough = append(g.rough, p.Weight(i))
	}
	// The margin is more than floating point and the weights' rounding can lose.
	g.rough = append(g.rough, float64(p.Floor)+64*float64(len(g.top)))
}

// closer returns the last plane among those from first to before end that closes
// the zone below corner, or -1.
func (g *region) closer(corner []int64, first, end int) int {
	var room [8]float64
	point := room[:0]
	for _, v := range corner {
		point = append(point, float64(v))
	}
	for j, k := end-1, len(point); j >= first; j-- {
		rough, sum := g.rough[j*(k+1):][:k+1], 0.0
		for i, v := range point {
			sum += rough[i] * v
		}
		if sum < rough[k] && g.planes[j].Closes(corner) {
			return j
		}
	}
	return -1
}

// refresh lowers the gap of z by the planes that it has not seen, and closes it
// if that is small enough.
func (g *region) refresh(z *zone) {
	d, epsilon := &z.Data, g.epsilon
	d.gap = min(d.gap, d.searched)
	var buf []int64
	for end := len(g.planes); d.gap > epsilon; {
		// A plane that does not cut off this corner gains nothing to speak of.
		buf = g.moved(buf, z.Corner, max(epsilon, d.gap-d.gap/64-1))
		if end = g.closer(buf, d.seen, end); end < 0 {
			break
		}
		d.nearest = g.planes[end]
		d.gap = epsilon.Gap(z.Corner, g.top[:g.run.Goals], d.nearest.Closes)
	}
	d.seen, z.Closed = len(g.planes), d.gap <= epsilon
}

// widest returns the zone of a list with the largest gap, or nil if none is open.
// If the search must stop, that gap may be larger than it need be.
func (g *region) widest(list *[]*zone) *zone {
	for len(*list) > 0 {
		z := (*list)[len(*list)-1]
		if !z.Closed && (z.Data.seen == len(g.planes) || g.run.Poll() != nil) {
			return z
		}
		if *list = (*list)[:len(*list)-1]; !z.Closed {
			g.put(list, z)
		}
	}
	return nil
}

// put adds z to a list, unless it is closed or a plane closes it now.
func (g *region) put(list *[]*zone, z *zone) {
	if !z.Closed {
		g.refresh(z)
	}
	if !z.Closed {
		insert(list, z)
	}
}

// gap returns the largest gap in a list, or 0.
func (g *region) gap(list *[]*zone) zones.Tolerance {
	if z := g.widest(list); z != nil {
		return z.Data.gap
	}
	return 0
}

// resume lets another method try the zones that are stuck.
func (g *region) resume() {
	for _, z := range g.stuck {
		g.put(&g.waiting, z)
	}
	g.stuck = nil
}

// open returns the zones that no plane closes.
func (g *region) open() []*zone {
	return slices.DeleteFunc(g.zones.Open(), func(z *zone) bool {
		if g.run.Poll() == nil {
			g.refresh(z)
		}
		return z.Closed
	})
}

// beyond returns the least points that lie in none of the zones, moved in by the
// run's ε. They are the local upper bounds of the corners, with all signs changed.
// It returns nil if they are too many to be of use.
func (g *region) beyond(open []*zone) (points [][]int64) {
	k, created := len(g.top), 0
	negate := func(p []int64) []int64 {
		for i := range p {
			p[i] = -p[i]
		}
		return p
	}
	outside, _ := zones.NewRegion[struct{}](slices.Repeat([]int64{run.Unbounded}, k), nil, slices.Repeat([]int64{-run.Unbounded}, k))
	outside.Created = func(_, _ *zones.Zone[struct{}]) bool {
		created++
		return created < maxZones
	}
	for _, z := range open {
		if outside.Remove(negate(g.moved(nil, z.Corner, g.run.Tolerance))); created >= maxZones || g.run.Poll() != nil {
			return nil
		}
	}
	for _, z := range outside.Open() {
		points = append(points, negate(z.Corner))
	}
	return points
}
