package robust_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph/multi"

	"github.com/robustmoco/robustmoco/internal/sets"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/moco/assignment"
	"github.com/robustmoco/robustmoco/moco/knapsack"
	"github.com/robustmoco/robustmoco/moco/selection"
	"github.com/robustmoco/robustmoco/moco/spanningtree"
	"github.com/robustmoco/robustmoco/robust"
)

// An instance is a generated problem, as docs/sizes.md defines them. Its family may
// be followed by the kinds of its costs, as in "tenth+scores+budget".
type instance struct {
	family         string
	n, objectives  int
	gamma, epsilon float64
}

func (in instance) String() string {
	return fmt.Sprintf("%s-%dx%d/gamma=%v/epsilon=%v", in.family, in.n, in.objectives, in.gamma, in.epsilon)
}

func (in instance) is(word string) bool { return slices.Contains(strings.Split(in.family, "+"), word) }

// numbered is a problem whose elements are their own indices.
type numbered struct {
	oracle
	n int
}

type oracle interface {
	moco.ConcurrentOracle
	moco.ScalarOracle
	moco.ListOracle
	sets.Kinded
}

func (p numbered) Elements() []int { return upTo(p.n) }

// generate returns the instance for a seed, with the settings that ask for its front.
func (in instance) generate(tb testing.TB, seed uint64) (p moco.Problem[int], objectives goals, s *robust.Settings) {
	random := rand.New(rand.NewPCG(seed, uint64(in.n)))
	if in.is("lots") {
		return in.lots(tb, random)
	}
	priced := in.is("prices") || in.is("budget")
	elements, size := in.n, in.n/2 // of a set
	switch {
	case in.is("assignment"):
		elements, size = in.n*in.n, in.n
	case in.is("tree"):
		elements, size = in.n*(in.n-1)/2, in.n-1
	case in.is("tenth"):
		size = in.n / 10
	case in.is("three"):
		size = 3
	}
	weights, total := make(row, elements), 0.0
	for e := range weights {
		if priced {
			weights[e] = math.Round(100*math.Exp(11+random.NormFloat64())) / 100
		} else if in.is("knapsack") {
			weights[e] = float64(1 + random.IntN(1000))
		}
		total += weights[e]
	}
	capacity := total * float64(size) / float64(elements)
	if priced {
		capacity = math.Round(0.6 * capacity)
	}
	p, err := in.problem(weights, capacity, size)
	if err != nil {
		tb.Fatal(err)
	}

	var first row
	for range in.objectives {
		var nominal, deviation row
		for e := range elements {
			c, unit, spread := float64(1+random.IntN(1000)), 1.0, 0.5
			switch {
			case in.is("scores"):
				c, unit = float64(1+random.IntN(5)), 100
			case priced:
				c, unit = math.Round(100*weights[e]*math.Exp(random.NormFloat64()/2))/100, 100
			case in.is("opposed") && first != nil:
				c = 1001 - first[e] + float64(random.IntN(101))
			case in.is("wild"):
				spread = 3
			}
			nominal, deviation = append(nominal, c), append(deviation, float64(random.IntN(int(spread*c*unit)+1))/unit)
		}
		o := objective(in.gamma, nominal, deviation...)
		o.Maximize = in.is("knapsack") || in.is("tenth") || in.is("budget")
		if objectives = append(objectives, o); first == nil {
			first = nominal
		}
	}
	s = &robust.Settings{Epsilon: in.epsilon}
	if in.is("budget") {
		var overrun row
		for _, w := range weights {
			overrun = append(overrun, math.Round(50*w*random.Float64())/100)
		}
		price := objective(in.gamma, weights, overrun...)
		price.LimitOnly = true
		objectives, s.Limits = append(objectives, price), append(slices.Repeat(row{math.Inf(1)}, in.objectives), capacity)
	}
	return p, objectives, s
}

// lots stocks up to 20 units of each product, for the most profit and the least of all else.
func (in instance) lots(tb testing.TB, random *rand.Rand) (p moco.Problem[int], objectives goals, s *robust.Settings) {
	const most = 20
	byLot := func(unit func() float64) (values row) {
		for range in.n {
			v := unit()
			for units := range most {
				values = append(values, v*float64(units+1))
			}
		}
		return values
	}
	var capacity float64
	prices := byLot(func() float64 {
		price := float64(1 + random.IntN(1000))
		capacity += price * most / 3
		return price
	})
	p, err := knapsack.NewGrouped(upTo(len(prices)), func(e int) float64 { return prices[e] }, func(e int) int { return e / most }, capacity)
	if err != nil {
		tb.Fatal(err)
	}
	for i := range in.objectives {
		nominal, product := byLot(func() float64 { return float64(1 + random.IntN(1000)) }), -1
		objectives = append(objectives, objective(in.gamma, nominal, byLot(func() float64 {
			product++
			return float64(random.IntN(int(nominal[product*most])/2 + 1))
		})...))
		objectives[i].Maximize = i == 0
	}
	return p, objectives, &robust.Settings{Epsilon: in.epsilon}
}

func (in instance) problem(weights row, capacity float64, size int) (moco.Problem[int], error) {
	switch elements := upTo(len(weights)); {
	case in.is("knapsack"):
		return knapsack.New(elements, func(e int) float64 { return weights[e] }, capacity)
	case in.is("assignment"):
		return assignment.New(elements, func(e int) (int, int) { return e / in.n, e % in.n })
	case !in.is("tree"):
		return selection.New(elements, size, size)
	}
	g := multi.NewUndirectedGraph()
	for u := range in.n {
		for v := range u {
			g.SetLine(multi.Line{F: multi.Node(u), T: multi.Node(v)})
		}
	}
	trees, err := spanningtree.New[multi.Line](g)
	return numbered{trees.(oracle), len(weights)}, err
}
