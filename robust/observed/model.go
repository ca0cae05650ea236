package observed

import (
	"fmt"
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/internal/decimal"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/robust"
)

// An Objective is one whose costs may come from observations.
type Objective[E any] struct {
	// Objective is used as it is if Table is nil. Otherwise its Cost, which may be nil, serves
	// only the elements that were never observed, and its Gamma only with KeepGamma.
	robust.Objective[E]

	// Table has the observations.
	Table Table[E]

	// Risk is the share of times at which a solution may turn out worse than its worst
	// case, such as 0.05. It takes at least 1/Risk - 1 times.
	Risk float64

	// KeepGamma fits only nominal costs and deviations. The risk is then no promise.
	KeepGamma bool
}

// A Model is a fitted objective, with what it rests on. All but the objective is zero if
// that had no table.
type Model[E any] struct {
	// Objective has the Γ that was chosen. Its costs are rounded for the worse, to about six
	// digits of a usual one, and are computed from the table at each call.
	robust.Objective[E]

	// Quantile is the share of an element's observations that its deviation covers. It is
	// 1 - Risk unless the deviations had to be widened.
	Quantile float64

	Times        int // in the table
	Observations int // of all elements together
	Gaps         int // the times without one, of the elements that have any
	Unobserved   int // the elements that have none, and keep their own Cost
}

// A fit is a model on its way.
type fit[E any] struct {
	Model[E]
	asked Objective[E]
	index int
	exp   int     // costs are multiples of 10^exp
	tail  float64 // 1 - Quantile
}

func (f *fit[E]) errorf(element int, format string, args ...any) error {
	return &moco.InputError{Objective: f.index, Name: f.Name, Element: element, Err: fmt.Errorf(format, args...)}
}

func (f *fit[E]) calibrated() bool { return f.asked.Table != nil && !f.asked.KeepGamma }

// newFit checks an objective's table and fits its costs.
func newFit[E any](index int, elements []E, o Objective[E]) (fit[E], error) {
	f := fit[E]{Model: Model[E]{Objective: o.Objective}, asked: o, index: index}
	if o.Table == nil {
		return f, nil
	}
	if !(o.Risk > 0 && o.Risk < 1) {
		return f, f.errorf(-1, "the risk %v is not between 0 and 1; observations cannot prove that something never happens", o.Risk)
	}
	var sizes []float64
	var total float64
	for i, e := range elements {
		s, err := summarize(o.Table(e), &f.Times)
		if s.count > 0 {
			f.Observations, f.Gaps, total = f.Observations+s.count, f.Gaps+f.Times-s.count, total+s.size*float64(1+s.count)
		} else if f.Unobserved++; err == nil {
			_, err = fallBack(o.Objective, e)
		}
		if err != nil {
			return f, f.errorf(i, "%w", err)
		} else if s.size > 0 {
			sizes = append(sizes, s.size)
		}
	}
	if f.Observations == 0 {
		return f, f.errorf(-1, "the table has no observation of any element")
	}
	if slices.Sort(sizes); len(sizes) > 0 { // total bounds the sum of all fitted numbers
		f.exp = int(max(math.Floor(math.Log10(sizes[len(sizes)/2]))-5, math.Ceil(math.Log10(total))-15, -300))
	}
	if f.widen(o.Risk); f.calibrated() {
		f.Gamma = 0
		return f, f.checkTimes(f.Times, "the table has")
	}
	return f, nil
}

func (f *fit[E]) checkTimes(n int, what string) error {
	if rank(n, f.asked.Risk) > 0 {
		return nil
	}
	return f.errorf(-1, "%s %d times, too few for a risk of %.4g%%; that takes %.0f, and these allow %.0f%%",
		what, n, 100*f.asked.Risk, math.Ceil(1/f.asked.Risk-1-1e-9), math.Ceil(100/float64(n+1)))
}

// widen lets each deviation reach to the value that its element exceeds at a share of the times.
func (f *fit[E]) widen(tail float64) {
	o, sign, exp := f.asked, sign(f.Objective), f.exp
	steps := func(x float64) int64 { return int64(math.Ceil(sign*x/decimal.Float(1, exp) - 1e-6)) }
	f.tail, f.Quantile = tail, 1-tail
	f.Cost = func(e E) (nominal, deviation float64) {
		series := o.Table(e)
		s, err := summarize(series, new(int))
		switch {
		case err != nil || s.count == 0 && o.Cost == nil:
			return math.NaN(), 0 // it was not among the elements
		case s.count == 0:
			return o.Cost(e)
		}
		mean := steps(s.mean)
		return decimal.Float(int64(sign)*mean, exp), decimal.Float(max(steps(worst(series, sign, rank(s.count, tail)))-mean, 0), exp)
	}
}

// cover sets Γ to the least, in hundredths, at which all the solutions keep the promise. If there
// is none, it first widens the deviations.
func (f *fit[E]) cover(front []robust.Solution[E]) error {
	f.Gamma = 0
	for i := 0; i < len(front); i++ {
		gamma, enough, err := f.gammaFor(front[i].Elements)
		if err != nil {
			return err
		}
		if f.Gamma = max(f.Gamma, math.Ceil(gamma*100-1e-7)/100); !enough && rank(f.Times, f.tail) > 1 {
			f.widen(f.tail / 2)
			f.Gamma, i = 0, -1
		}
	}
	return nil
}

// gammaFor returns the least Γ at which the observed totals of a set exceed its worst case
// seldom enough. If there is none, it returns one at which all its elements deviate.
func (f *fit[E]) gammaFor(set []E) (gamma float64, enough bool, err error) {
	h, err := newHistory(set, f.Objective, f.asked.Table)
	if err != nil || h.totals == nil {
		return 0, true, err
	}
	totals, sign := h.filled(), sign(f.Objective)
	if err := f.checkTimes(len(totals), "the elements of a solution were observed at"); err != nil {
		return 0, false, err
	}
	lacking := sign*worst(totals, sign, rank(len(totals), f.asked.Risk)) - h.noise()/2
	var deviations []float64
	for _, e := range set {
		nominal, deviation := f.Cost(e)
		if lacking -= sign * nominal; deviation > 0 {
			deviations = append(deviations, deviation)
		}
	}
	if f.Cap > 0 && lacking > f.Cap {
		return 0, false, f.errorf(-1, "no Γ keeps the risk under the cap of %v: a solution needs room for %.6g", f.Cap, lacking)
	}
	slices.Sort(deviations)
	for _, d := range slices.Backward(deviations) {
		share := min(max(lacking/d, 0), 1)
		gamma, lacking = gamma+share, lacking-d
	}
	return gamma, lacking <= 0, nil
}
