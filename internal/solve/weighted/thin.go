package weighted

import (
	"cmp"
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/internal/zones"
	"github.com/robustmoco/robustmoco/pareto"
)

// thin chooses among the points of an ε-front so that they still are one. A point
// can go if planes close the region in which it alone is within ε.
func (g *region) thin(points [][]int64) (keep []bool) {
	goals, t := g.run.Goals, g.run.Tolerance
	reaches := make([][]int64, len(points))
	for j, p := range points {
		reaches[j] = slices.Clone(p[:goals])
		for i, v := range reaches[j] {
			reaches[j][i] = t.Reach(v)
		}
	}
	// A plane that was raised by listing relies on the points that might go.
	planes := g.planes
	g.planes, g.rough = nil, nil
	for _, p := range planes {
		if !p.listed {
			g.add(p)
		}
	}
	keep = slices.Repeat([]bool{true}, len(points))
	corner := slices.Clone(g.top)
	for _, j := range leastUsefulFirst(points, reaches) {
		own := reaches[j]
		if g.run.Poll() != nil {
			break
		}
		alone, _ := zones.NewRegion[struct{}](own, nil, g.top[:goals])
		created := 0
		alone.Created = func(_, _ *zones.Zone[struct{}]) bool {
			created++
			return created < maxZones/16
		}
		// Leaving out the further points can only keep one that could have gone.
		for _, n := range neighbours(reaches, keep, j, 8*goals) {
			if created < maxZones/16 {
				alone.Remove(reaches[n.index])
			}
		}
		keep[j] = created >= maxZones/16 || slices.ContainsFunc(alone.Open(), func(z *zones.Zone[struct{}]) bool {
			copy(corner, z.Corner)
			return g.closer(corner, 0, len(g.planes)) < 0
		})
	}
	return keep
}

type neighbour struct {
	index    int
	distance float64
}

// neighbours returns up to most of the kept points that exceed point j least,
// nearest first. The points are by rising first value.
func neighbours(points [][]int64, keep []bool, j, most int) (near []neighbour) {
	own, inverse, bar := points[j], make([]float64, len(points[j])), math.Inf(1)
	for i, v := range own {
		inverse[i] = 1 / float64(max(v, -v, 1))
	}
	try := func(other int) {
		var distance float64
		for i, v := range points[other] {
			if d := float64(v-own[i]) * inverse[i]; d >= bar {
				return
			} else if d > distance {
				distance = d
			}
		}
		at, _ := slices.BinarySearchFunc(near, distance, func(n neighbour, d float64) int { return cmp.Compare(n.distance, d) })
		if near = slices.Insert(near, at, neighbour{other, distance}); len(near) >= most {
			near, bar = near[:most], near[most-1].distance
		}
	}
	for other := j - 1; other >= 0; other-- {
		if keep[other] {
			try(other)
		}
	}
	for other := j + 1; other < len(points) && float64(points[other][0]-own[0])*inverse[0] < bar; other++ {
		if keep[other] {
			try(other)
		}
	}
	return near
}

// leastUsefulFirst returns the indices of the points by the number of points
// that are within their reach. The points are in lexicographic order.
func leastUsefulFirst(points, reaches [][]int64) []int {
	order, uses := make([]int, len(points)), make([]int, len(points))
	for j, reach := range reaches {
		order[j] = j
		first, _ := slices.BinarySearchFunc(points, reach[0], func(p []int64, v int64) int { return cmp.Compare(p[0], v) })
		for _, p := range points[first:min(len(points), j+1024)] {
			if pareto.Covers(reach, p[:len(reach)]) {
				uses[j]++
			}
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return uses[a] - uses[b] })
	return order
}
