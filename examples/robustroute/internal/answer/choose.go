package answer

import (
	"slices"

	"github.com/robustmoco/robustmoco/pareto"
)

// A Rule is the argument of -choose. The zero rule keeps every route.
type Rule struct {
	Name    string
	Count   int       // for spread
	Weights []float64 // by objective
}

// Spread is the rule that keeps n routes far apart.
func Spread(n int) Rule { return Rule{Name: "spread", Count: n} }

// Apply returns the routes that a rule keeps, in their order.
func (q *Query) Apply(r Rule, routes []Route) ([]Route, error) {
	if r.Name == "" || len(routes) == 0 {
		return routes, nil
	}
	points := make([][]float64, len(routes))
	for j, each := range routes {
		points[j] = slices.Clone(each.Worst)
		for i, o := range q.Network.Objectives {
			if o.Maximize {
				points[j][i] = -points[j][i]
			}
		}
		points[j] = Goals(q.Network, points[j])
	}
	var err error
	kept := make([]int, 1)
	switch r.Name {
	case "knee":
		kept[0], err = pareto.Knee(points)
	case "ideal":
		kept[0], err = pareto.ByIdeal(points)
	case "weights":
		kept[0], err = pareto.ByWeights(points, Goals(q.Network, r.Weights))
	case "spread":
		kept, err = pareto.Spread(points, r.Count)
	}
	if err != nil {
		return nil, err
	}
	chosen := make([]Route, len(kept))
	for j, i := range kept {
		chosen[j] = routes[i]
	}
	return chosen, nil
}

// MostShown is the most routes of one front that a table or a picture shows.
const MostShown = 12

// TableRule returns the rule by which a table picks its rows.
func (a *Routes) TableRule() Rule {
	if a.Choose.Name == "" && !a.Trip.ToAll() {
		return Spread(MostShown)
	}
	return a.Choose
}
