package counterpart

import (
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/internal/zones"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/pareto"
)

type zone = zones.Zone[progress]

// progress is what has been tried on a zone.
type progress struct {
	planes int             // how many have been tested against its corner
	gap    zones.Tolerance // moved in by this, one of them cuts it off
	method method          // the first that may still close it
}

// A method is a kind of query for a zone. Each proves less than the one before,
// but is surer to.
type method int

const (
	weightedSum method = iota // a weighted sum, with no limits but the user's
	loose                     // one objective, with the corner's limits on the others
	tight                     // with the corner's limits on all, so the zone is split or closed
)

// stalled notes that a method has brought nothing new.
func (p *progress) stalled(m method) { p.method = max(p.method, min(m+1, tight)) }

// plan returns a call for the first zone that the fewest pending calls are at work on,
// or nil if another call would only repeat those.
func (s *search) plan(open []*zone) *call {
	var best *call
	fewest := math.MaxInt
	for _, z := range open {
		var busy []*call
		for _, c := range s.pending {
			if c.zone == z || c.method != weightedSum && pareto.Covers(z.Corner, c.zone.Corner) {
				busy = append(busy, c)
			}
		}
		if len(busy) < fewest {
			if c := s.callFor(z, busy); c != nil {
				best, fewest = c, len(busy)
			}
		}
	}
	if best != nil {
		for _, set := range s.found.All() {
			best.Known = append(best.Known, set)
		}
	}
	return best
}

// callFor returns a call for z that differs from those at work on it, or nil.
func (s *search) callFor(z *zone, busy []*call) *call {
	epsilon := s.run.Tolerance.Float()
	gap := epsilon / (1 + epsilon)
	if z.Data.method == weightedSum {
		if weights := s.direction(z); weights == nil || s.tried(weights) {
			z.Data.stalled(weightedSum)
		} else if slices.ContainsFunc(s.pending, func(c *call) bool {
			return c.zone == z || c.method == weightedSum && alike(c.Weights, weights)
		}) {
			return nil
		} else {
			return &call{zone: z, method: weightedSum, RobustQuery: moco.RobustQuery{Weights: weights, Limits: s.top, Gap: gap / 4}}
		}
	}
	// Calls for different goals work on the zone from different ends.
	for i := range s.run.Goals {
		if slices.ContainsFunc(busy, func(c *call) bool { return c.Weights[i] == 1 }) {
			continue
		}
		c := &call{zone: z, method: tight, RobustQuery: moco.RobustQuery{Weights: s.axis(i), Limits: slices.Clone(z.Corner), Gap: 0.9 * gap}}
		if z.Data.method == loose && epsilon > 0 {
			c.method, c.Limits[i] = loose, s.top[i]
		}
		return c
	}
	return nil
}

// tried reports whether there is a plane with about these weights and no limits.
func (s *search) tried(weights []float64) bool {
	return slices.ContainsFunc(s.planes, func(p plane) bool { return alike(p.weights, weights) && slices.Equal(p.limits, s.top) })
}

func alike(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Abs(x-y) <= 1e-6*x })
}

func (s *search) axis(i int) []float64 {
	weights := make([]float64, len(s.top))
	weights[i] = 1
	return weights
}

// coarse is the gap below which an exact search leaves a zone to the ε-constraint
// method. Weighted sums down to there give the workers a part of the front each,
// and a search that is stopped a spread and a gap.
var coarse = zones.NewTolerance(0.02)

// direction returns the weights of the facet nearest to z in the convex hull of
// the sets found, or nil if no weighted sum is called for.
func (s *search) direction(z *zone) []float64 {
	goals := s.run.Goals
	// Each goal alone comes first, which gives the scales and the ends of the front.
	for i := range goals {
		pending := func(c *call) bool { return c.method == weightedSum && alike(c.Weights, s.axis(i)) }
		if !s.tried(s.axis(i)) && (i == goals-1 || !slices.ContainsFunc(s.pending, pending)) {
			return s.axis(i)
		}
	}
	var points [][]int64
	scales := make([]float64, goals)
	for p := range s.found.All() {
		points = append(points, p[:goals])
		for i := range scales {
			scales[i] = max(scales[i], 1, math.Abs(float64(p[i]-points[0][i])))
		}
	}
	if len(points) == 0 || s.run.Tolerance == 0 && z.Data.gap < coarse {
		return nil
	}
	hull := zones.NewHull(scales)
	hull.Solve(len(points), func(j int) []int64 { return points[j] }, z.Corner[:goals])
	weights := make([]float64, len(s.top))
	for i, share := range hull.Shares {
		weights[i] = share / scales[i]
	}
	largest := slices.Max(weights)
	for i := range weights {
		weights[i] /= largest
	}
	return weights
}
