package observed_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/robustmoco/robustmoco/internal/testing/testkit"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/moco/selection"
	"github.com/robustmoco/robustmoco/robust"
	"github.com/robustmoco/robustmoco/robust/observed"
)

func TestMain(m *testing.M) { testkit.Main(m, 300) }

func must[T any](v T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		if t.Helper(); err != nil {
			t.Fatal(err)
		}
		return v
	}
}

func tableOf(rows ...[]float64) observed.Table[int] { return func(e int) []float64 { return rows[e] } }

// A law draws how far an element is from its usual cost, given a normal number that all share.
type law func(rng *rand.Rand, common float64) float64

var laws = map[string]law{
	"independent": func(rng *rand.Rand, _ float64) float64 { return rng.NormFloat64() },
	"correlated":  func(rng *rand.Rand, common float64) float64 { return 0.8*common + 0.6*rng.NormFloat64() },
	"skewed":      func(rng *rand.Rand, common float64) float64 { return math.Exp(0.7*common + 0.7*rng.NormFloat64()) },
	"rare accidents": func(rng *rand.Rand, _ float64) float64 {
		return rng.Float64()/20 + math.Floor(rng.Float64()+0.02)*30*rng.ExpFloat64()
	},
}

// draw returns 24 elements, of which the cheaper vary more.
func (l law) draw(rng *rand.Rand, times int, gaps float64) observed.Table[int] {
	rows := make([][]float64, 24)
	for range times {
		common := rng.NormFloat64()
		for e := range rows {
			x := 30 + float64(e)/3 + float64(30-e)/6*l(rng, common)
			if rng.Float64() < gaps {
				x = math.NaN()
			}
			rows[e] = append(rows[e], x)
		}
	}
	return tableOf(rows...)
}

func choose(t testing.TB, k, n int) moco.Problem[int] {
	return must(selection.New(testkit.Indices(n), k, k))(t)
}

// The future is a far longer table from the same law, without gaps.
func TestPromisesHoldOnKnownDistributions(t *testing.T) {
	for name, l := range laws {
		for _, c := range []struct {
			gaps     float64
			maximize bool
		}{{0, false}, {0.3, false}, {0, true}} {
			rng := rand.New(rand.NewPCG(1, 2))
			future, broken := l.draw(rng, 10000, 0), 0.0
			const trials = 12
			for range trials {
				o := observed.Objective[int]{Objective: robust.Objective[int]{Maximize: c.maximize}, Table: l.draw(rng, 1000, c.gaps), Risk: 0.05}
				result, models, err := observed.Solve(t.Context(), choose(t, 8, 24), []observed.Objective[int]{o}, nil)
				if err != nil {
					t.Fatal(err)
				}
				s, m := result.Solutions[0], models[0]
				broken += must(observed.Backtest(s.Elements, s.Worst[0], m.Objective, future))(t).Exceeded / trials
				if m.Times != 1000 || m.Observations+m.Gaps != 24000 || math.Abs(float64(m.Gaps)/24000-c.gaps) > 0.02 || name == "rare accidents" && !c.maximize && m.Quantile <= 0.95 {
					t.Errorf("%s: the model is %+v", name, m)
				}
			}
			// Below the mean, as rare accidents put 95 % of the totals, no worst case can lie.
			// With gaps besides, the choice favours the elements whose accidents were missed.
			least, most := 0.035, 0.065
			if name == "rare accidents" && c.maximize {
				least = 0
			} else if name == "rare accidents" && c.gaps > 0 {
				most = 0.08
			}
			if broken < least || broken > most {
				t.Errorf("%s, %+v: the promise of 5 %% is broken %.1f %% of the time", name, c, 100*broken)
			}
		}
	}
}

// Whatever the table, each solution keeps its promise on it, and the result is the front of the models.
func TestEachSolutionKeepsItsPromise(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "table"), 0))
		n, times := 3+rng.IntN(5), 20+rng.IntN(40)
		objectives := make([]observed.Objective[int], 2)
		for i := range objectives {
			rows, scale := make([][]float64, n), math.Pow10(rng.IntN(25)-12)
			for e := range rows {
				usual, spread := rng.NormFloat64(), rng.ExpFloat64()*float64(rng.IntN(3))
				for range times {
					rows[e] = append(rows[e], scale*(usual+spread*math.Pow(rng.Float64(), 9)))
				}
			}
			objectives[i] = observed.Objective[int]{Objective: robust.Objective[int]{Maximize: rng.IntN(3) == 0}, Table: tableOf(rows...), Risk: 0.05 + rng.Float64()/3}
		}
		if rng.IntN(3) == 0 {
			objectives[1] = observed.Objective[int]{Objective: robust.Objective[int]{Gamma: 1, Cost: func(e int) (float64, float64) { return float64(e), 2 }}}
		}
		p, _ := selection.New(testkit.Indices(n), 2, 3)
		result, models, err := observed.Solve(t.Context(), p, objectives, nil)
		if err != nil {
			t.Fatal(err)
		}
		again, _ := robust.Solve(t.Context(), p, observed.Objectives(models), nil)
		if !slices.EqualFunc(result.Solutions, again.Solutions, func(a, b robust.Solution[int]) bool { return slices.Equal(a.Worst, b.Worst) }) || slices.Max(result.Resolution) > 0 {
			t.Fatalf("got %v, but the models give %v", result, again)
		}
		for i, o := range objectives {
			for _, s := range result.Solutions {
				broken := 0
				for time := 0; time < times && o.Table != nil; time++ {
					total, size := 0.0, 0.0
					for _, e := range s.Elements {
						total, size = total+o.Table(e)[time], size+math.Abs(o.Table(e)[time])
					}
					if beyond := (total - s.Worst[i]) / size; beyond > 1e-9 && !o.Maximize || beyond < -1e-9 && o.Maximize {
						broken++
					}
				}
				if float64(broken) > o.Risk*float64(times) || o.Table == nil && models[i].Gamma != 1 {
					t.Fatalf("%v is exceeded at %d of %d times, at a risk of %v with %+v", s, broken, times, o.Risk, models[i])
				}
			}
		}
	})
}

func TestBudgetHoldsAsOftenAsAsked(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	profit := observed.Objective[int]{Objective: robust.Objective[int]{Maximize: true, Cost: func(e int) (float64, float64) { return float64(100 - e), 0 }}}
	price := observed.Objective[int]{Objective: robust.Objective[int]{LimitOnly: true}, Table: laws["correlated"].draw(rng, 2000, 0), Risk: 0.05}
	p := must(selection.New(testkit.Indices(24), 1, 24))(t)
	result, models, err := observed.Solve(t.Context(), p, []observed.Objective[int]{profit, price}, &robust.Settings{Limits: []float64{math.Inf(1), 300}})
	if err != nil {
		t.Fatal(err)
	}
	set := result.Solutions[0].Elements
	if r := must(observed.Backtest(set, 300, models[1].Objective, laws["correlated"].draw(rng, 10000, 0)))(t); r.Exceeded > 0.06 || r.Exceeded < 0.01 {
		t.Errorf("%v breaks the budget %v of the time", set, r.Exceeded)
	}
	_, _, err = observed.Solve(t.Context(), p, []observed.Objective[int]{profit, price}, &robust.Settings{Limits: []float64{math.Inf(1), 33}})
	if !errors.Is(err, moco.ErrInfeasible) {
		t.Errorf("a budget that only the means keep gives %v", err)
	}
}

func upTo(n int) (series []float64) {
	for i := range n {
		series = append(series, float64(i+1))
	}
	return series
}

func TestCostsAndGaps(t *testing.T) {
	own := robust.Objective[int]{Gamma: 2.5, Cost: func(int) (float64, float64) { return 7, 1 }}
	gappy := slices.Repeat([]float64{math.NaN()}, 39)
	gappy[3], gappy[8] = 10, 20
	o := observed.Objective[int]{Objective: own, Table: tableOf(upTo(39), gappy, nil), Risk: 0.05, KeepGamma: true}
	_, models, err := observed.Solve(t.Context(), choose(t, 1, 3), []observed.Objective[int]{o}, nil)
	if err != nil {
		t.Fatal(err)
	}
	m := models[0]
	if m.Gamma != 2.5 || m.Quantile != 0.95 || m.Observations != 41 || m.Gaps != 37 || m.Unobserved != 1 {
		t.Errorf("the model is %+v", m)
	}
	for e, want := range [][2]float64{{20, 18}, {15, 5}, {7, 1}} {
		if nominal, deviation := m.Cost(e); want != [2]float64{nominal, deviation} {
			t.Errorf("element %d costs %v + %v, want %v", e, nominal, deviation, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	lonely := slices.Repeat([]float64{math.NaN()}, 39)
	lonely[0] = 1
	for want, o := range map[string]observed.Objective[int]{
		"the table has 18 times, too few for a risk of 5%; that takes 19, and these allow 6%": {Table: tableOf(upTo(18), upTo(18)), Risk: 0.05},
		"of a solution were observed at 1 times":                                              {Table: tableOf(lonely, upTo(39)), Risk: 0.05},
		"element 1: it was never observed":                                                    {Table: tableOf(upTo(39), nil), Risk: 0.05},
		"element 1: it has 38 times":                                                          {Table: tableOf(upTo(39), upTo(38)), Risk: 0.05},
		"element 0: an observation is infinite":                                               {Table: tableOf([]float64{math.Inf(1)}, nil), Risk: 0.5},
		"the risk 0 is not between":                                                           {Table: tableOf(upTo(39), upTo(39))},
		"no Γ keeps the risk under the cap of 3":                                              {Objective: robust.Objective[int]{Cap: 3}, Table: tableOf(upTo(39), upTo(39)), Risk: 0.05},
		"the table has no observation":                                                        {Objective: robust.Objective[int]{Cost: func(int) (float64, float64) { return 1, 0 }}, Table: tableOf(nil, nil), Risk: 0.05},
	} {
		result, models, err := observed.Solve(t.Context(), choose(t, 1, 2), []observed.Objective[int]{o}, nil)
		if result != nil || models != nil || !errors.Is(err, moco.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	advised := observed.Objective[int]{Table: tableOf(upTo(18), upTo(18)), Risk: 0.06}
	if _, _, err := observed.Solve(t.Context(), choose(t, 1, 2), []observed.Objective[int]{advised}, nil); err != nil {
		t.Errorf("the advice fails: %v", err)
	}
}

func TestBacktest(t *testing.T) {
	gappy := slices.Repeat([]float64{0.1}, 100)
	gappy[99] = math.NaN()
	o, table := robust.Objective[int]{Cost: func(int) (float64, float64) { return 0.2, 5 }}, tableOf(upTo(100), gappy, nil)
	near := func(got, want []float64) bool {
		return slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-4 })
	}
	r := must(observed.Backtest([]int{0, 1, 2}, 90.3, o, table))(t)
	if got, want := []float64{r.Exceeded, r.Low, r.High, r.Mean, r.Quantile(0.95), r.CVaR(0.025), float64(r.Gaps), float64(r.Unobserved)},
		[]float64{0.1, 0.05523, 0.17437, 50.8, 95.3, 99.5, 1, 1}; !near(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	o.Maximize = true
	if r = must(observed.Backtest([]int{0}, 3, o, table))(t); !near([]float64{r.Exceeded, r.CVaR(0.03)}, []float64{0.02, 2}) || !math.IsNaN(r.CVaR(0)+r.Quantile(2)) {
		t.Errorf("maximised, got %+v", r)
	}
	if _, err := observed.Backtest([]int{2}, 3, o, table); err != observed.ErrUnobserved {
		t.Errorf("got %v for a set without observations", err)
	}
}
