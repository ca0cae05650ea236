package mip_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/robustmoco/robustmoco/internal/testing/oracletest"
	"github.com/robustmoco/robustmoco/internal/testing/testkit"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/moco/mip"
	"github.com/robustmoco/robustmoco/pareto"
	"github.com/robustmoco/robustmoco/robust"
)

// A town needs 100 tonnes. Each depot has a rent, neighbours, and a price for a tonne
// that may rise. The price of one depot may do so.
func ExampleSolve() {
	type depot struct {
		name                    string
		rent, people            float64
		room, haulage, increase float64
	}
	depots := []depot{{"north", 300, 40, 100, 4, 6}, {"south", 100, 25, 60, 5, 4}}
	cost := mip.Objective[depot]{Objective: robust.Objective[depot]{Gamma: 1, Cost: func(d depot) (float64, float64) { return d.rent, 0 }}}
	people := mip.Objective[depot]{Objective: robust.Objective[depot]{Cost: func(d depot) (float64, float64) { return d.people, 0 }}}
	demand := mip.Constraint[depot]{Relation: mip.Exactly, Bound: 100}
	var constraints []mip.Constraint[depot]
	for e, d := range depots {
		flow := mip.Term{Coefficient: 1, Helper: &mip.Helper{Max: d.room}}
		demand.Terms = append(demand.Terms, flow)
		cost.Helpers = append(cost.Helpers, mip.UnitCost{Helper: flow.Helper, Nominal: d.haulage, Deviation: d.increase})
		constraints = append(constraints, mip.Constraint[depot]{Terms: []mip.Term{flow, {Coefficient: -d.room, Element: e}}})
	}
	result, err := mip.Solve(context.Background(), &mip.Model[depot]{
		Elements: depots, Constraints: append(constraints, demand), Objectives: []mip.Objective[depot]{cost, people},
	}, nil)
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range result.Solutions {
		fmt.Println(s.Worst, "north", s.Values[cost.Helpers[0].Helper], "south", s.Values[cost.Helpers[1].Helper])
	}
	// Output:
	// [1100 65] north 40 south 60
	// [1300 40] north 100 south 0
}

// A stock is a random model in whole numbers: some elements and then some helpers.
type stock struct {
	elements  int
	low, high []int64
	rows      []wholeRow
	costs     [][2][]int64 // by objective, nominal costs and deviations, in hundredths
	halves    []int64      // by objective, twice Γ
	sign      []int64
}

func drawStock(r *rand.Rand, far int64) (s stock) {
	s.elements = r.IntN(4)
	n, top := s.elements+1+r.IntN(3), magnitude(r, 1, 5)
	s.low, s.high = make([]int64, n), slices.Repeat([]int64{1}, n)
	for j := s.elements; j < n; j++ {
		s.low[j] = []int64{0, 0, -2, r.Int64N(far), -r.Int64N(far)}[r.IntN(5)]
		s.high[j] = s.low[j] + r.Int64N(6)
	}
	s.rows = randomRows(r, n, r.IntN(3), func() int64 { return r.Int64N(2*top) - top/2 })
	for i, row := range s.rows {
		s.rows[i].bound = r.Int64N(top) * int64(1-row.relation/2) * int64(1-2*(row.relation%2))
		for j, a := range row.coefficients {
			s.rows[i].bound += a * (s.low[j] + r.Int64N(s.high[j]-s.low[j]+1))
		}
	}
	for range 1 + r.IntN(3) {
		var c [2][]int64
		for range n {
			c[0], c[1] = append(c[0], r.Int64N(2*top)-top/2), append(c[1], r.Int64N(top)*r.Int64N(2))
		}
		s.costs, s.halves, s.sign = append(s.costs, c), append(s.halves, r.Int64N(6)), append(s.sign, 1-2*r.Int64N(2))
	}
	return s
}

func (s stock) model(solver mip.Solver, whole bool) (*mip.Model[int], []*mip.Helper) {
	m, helpers := &mip.Model[int]{Elements: testkit.Indices(s.elements), Solver: solver}, make([]*mip.Helper, len(s.low))
	for j := s.elements; j < len(helpers); j++ {
		helpers[j] = &mip.Helper{Min: float64(s.low[j]), Max: float64(s.high[j]), Whole: whole}
	}
	for _, row := range s.rows {
		c := mip.Constraint[int]{Coefficient: func(e int) float64 { return float64(row.coefficients[e]) }, Relation: row.relation, Bound: float64(row.bound)}
		for j := s.elements; j < len(helpers); j++ {
			c.Terms = append(c.Terms, mip.Term{Coefficient: float64(row.coefficients[j]), Helper: helpers[j]})
		}
		m.Constraints = append(m.Constraints, c)
	}
	for i, c := range s.costs {
		cost := func(j int) (float64, float64) { return float64(c[0][j]) / 100, float64(c[1][j]) / 100 }
		o := mip.Objective[int]{Objective: robust.Objective[int]{Cost: cost, Gamma: float64(s.halves[i]) / 2, Maximize: s.sign[i] < 0}}
		for j := s.elements; j < len(helpers); j++ {
			nominal, deviation := cost(j)
			o.Helpers = append(o.Helpers, mip.UnitCost{Helper: helpers[j], Nominal: nominal, Deviation: deviation})
		}
		m.Objectives = append(m.Objectives, o)
	}
	return m, helpers
}

// judge returns the worst cases of some values in halves of hundredths, as minimised,
// and by how much they break the rows.
func (s stock) judge(x []float64) (worst []float64, excess float64) {
	for i, c := range s.costs {
		var sum float64
		var losses []float64
		for j, v := range x {
			sum, losses = sum+2*float64(s.sign[i]*c[0][j])*v, append(losses, float64(c[1][j])*math.Abs(v))
		}
		slices.Sort(losses)
		for half := range min(int(s.halves[i]), 2*len(x)) {
			sum += losses[len(x)-1-half/2]
		}
		worst = append(worst, sum)
	}
	for _, row := range s.rows {
		over := -float64(row.bound)
		for j, v := range x {
			over += float64(row.coefficients[j]) * v
		}
		excess = max(excess, []float64{mip.AtMost: over, mip.AtLeast: -over, mip.Exactly: math.Abs(over)}[row.relation])
	}
	return worst, excess
}

// points returns the worst cases of all feasible values, with so many steps to a helper's unit.
func (s stock) points(steps float64, x ...float64) (points [][]float64) {
	j := len(x)
	if j == len(s.low) {
		if worst, excess := s.judge(x); excess == 0 {
			return [][]float64{worst}
		}
		return nil
	}
	for v := float64(s.low[j]); v <= float64(s.high[j]); v++ {
		for part := 0.0; part < 1 && (part == 0 || j >= s.elements && v < float64(s.high[j])); part += 1 / steps {
			points = append(points, s.points(steps, append(x, v+part)...)...)
		}
	}
	return points
}

// verify checks the values and worst cases of a result, and returns those as judge does.
func (s stock) verify(t *rapid.T, r *mip.Result[int], helpers []*mip.Helper, tolerance float64) (points [][]float64) {
	for _, solution := range r.Solutions {
		x := make([]float64, len(s.low))
		for _, e := range solution.Elements {
			x[e] = 1
		}
		for j := s.elements; j < len(x); j++ {
			if x[j] = solution.Values[helpers[j]]; x[j] < float64(s.low[j]) || x[j] > float64(s.high[j]) {
				t.Fatalf("values %v leave their bounds", x)
			}
		}
		worst, excess := s.judge(x)
		for i, w := range worst {
			if excess > tolerance || math.Abs(w*float64(s.sign[i])/200-solution.Worst[i]) > tolerance/100 {
				t.Fatalf("values %v break a row by %v, or their worst case is %v and not %v", x, excess, worst, solution.Worst)
			}
		}
		points = append(points, worst)
	}
	return points
}

func TestWholeCostsAgreeWithEnumeration(t *testing.T) {
	eachSolver(t, func(t *testing.T, settings *mip.Settings) {
		testkit.Check(t, func(t *rapid.T) {
			r := oracletest.Random(t)
			s := drawStock(r, magnitude(r, 1, 6))
			m, helpers := s.model(settings.Solver, true)
			all, limits := s.points(1), slices.Repeat([]float64{math.Inf(1)}, len(s.costs))
			if len(all) > 0 && r.IntN(2) == 0 {
				most := all[r.IntN(len(all))][0]
				limits[0], all = most*float64(s.sign[0])/200, slices.DeleteFunc(all, func(p []float64) bool { return p[0] > most })
			}
			result, err := mip.Solve(t.Context(), m, &robust.Settings{Limits: limits})
			if err != nil && (len(all) > 0 || !errors.Is(err, moco.ErrInfeasible)) {
				t.Fatalf("%+v: %v", s, err)
			}
			slices.SortFunc(all, slices.Compare)
			var want [][]float64
			for _, p := range all {
				if !slices.ContainsFunc(want, func(q []float64) bool { return slices.EqualFunc(q, p, func(a, b float64) bool { return a <= b }) }) {
					want = append(want, p)
				}
			}
			if got := s.verify(t, result, helpers, 0); !slices.EqualFunc(got, want, slices.Equal) {
				t.Fatalf("%+v: got %v, want %v", s, got, want)
			}
		})
	})
}

// The front must be within its gap of every feasible point on a grid of quarters.
func TestContinuousCostsHaveATrueGap(t *testing.T) {
	eachSolver(t, func(t *testing.T, settings *mip.Settings) {
		testkit.Check(t, func(t *rapid.T) {
			s := drawStock(oracletest.Random(t), 10)
			// A constant keeps the values from zero, near which an ε takes many points.
			s.low, s.high, s.costs = append(s.low, 1), append(s.high, 1), s.costs[:min(2, len(s.costs))]
			for i := range s.rows {
				s.rows[i].coefficients = append(s.rows[i].coefficients, 0)
			}
			for i, c := range s.costs {
				s.costs[i] = [2][]int64{append(c[0], 60*(1+max(slices.Max(c[0]), -slices.Min(c[0]), slices.Max(c[1])))), append(c[1], 0)}
			}
			m, helpers := s.model(settings.Solver, false)
			result, err := mip.Solve(t.Context(), m, &robust.Settings{Epsilon: []float64{0, 0.005}[len(s.costs)-1]})
			all := s.points(4)
			if err != nil && (len(all) > 0 || !errors.Is(err, moco.ErrInfeasible)) {
				t.Fatalf("%+v: %v", s, err)
			}
			if got := s.verify(t, result, helpers, 0.1); len(all) > 0 {
				if reached, err := pareto.Epsilon(got, all); err != nil || reached > result.Gap+1e-8 {
					t.Fatalf("%+v: the gap is %v, not %v; error %v", s, reached, result.Gap, err)
				}
			}
		})
	})
}

func TestValuesOfHelpersWithoutCosts(t *testing.T) {
	constraints := vans([]int64{608355350, 958977841, 342857760}, []int64{1, 1, 1}, 1e9, 1e9)
	rent := robust.Objective[int]{Cost: func(e int) (float64, float64) { return float64(3 - e), 0 }}
	r, err := mip.Solve(t.Context(), &mip.Model[int]{
		Elements: testkit.Indices(3), Constraints: constraints, Objectives: []mip.Objective[int]{{Objective: rent}}, Solver: need(t, mip.Auto).Solver,
	}, nil)
	if err != nil {
		t.Fatal(err)
	}
	var loads []float64
	for _, load := range constraints[3].Terms {
		loads = append(loads, r.Solutions[0].Values[load.Helper])
	}
	if loads[0] != 0 || loads[1] > 958977841 || loads[2] > 342857760 || loads[1]+loads[2] != 1e9 {
		t.Errorf("loads %v in the vans %v", loads, r.Solutions[0].Elements)
	}
}

func TestBadCosts(t *testing.T) {
	need(t, mip.Auto)
	flow := &mip.Helper{Max: 5, Name: "flow"}
	costing := func(costs ...mip.UnitCost) mip.Objective[int] { return mip.Objective[int]{Helpers: costs} }
	one := mip.UnitCost{Helper: flow, Nominal: 1}
	capped := costing(one)
	capped.Cap = 1
	for want, objectives := range map[string][]mip.Objective[int]{
		`"flow" is continuous`: {costing(one), costing(one)},
		"two unit costs":       {costing(one, one)},
		"has no helper":        {costing(mip.UnitCost{})},
		"must be finite":       {costing(mip.UnitCost{Helper: flow, Deviation: -1})},
		"not finite":           {costing(mip.UnitCost{Helper: &mip.Helper{Max: math.Inf(1)}, Nominal: 1})},
		"a Cap":                {capped},
		"too fine":             {costing(mip.UnitCost{Helper: &mip.Helper{Max: 1e15, Whole: true}, Nominal: -0.123})},
		"no objectives":        nil,
	} {
		if _, err := mip.Solve(t.Context(), &mip.Model[int]{Objectives: objectives}, nil); !errors.Is(err, moco.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
