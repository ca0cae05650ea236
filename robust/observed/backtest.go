package observed

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/robust"
)

// ErrUnobserved means that a table has no observation of any element of a set.
var ErrUnobserved = errors.New("observed: no element of the set was observed")

// A Record tells how a set would have fared at the times of a table.
type Record struct {
	// Totals has its cost at each time. A gap counts as that element's mean in the same table,
	// and an element that was never observed with its nominal cost.
	Totals []float64
	Mean   float64

	// Exceeded is the share of the times at which the total was worse than promised. Low and
	// High bound the true share with 95 % confidence (Wilson 1927), if times are independent.
	Exceeded, Low, High float64

	Gaps       int // of the elements that were observed
	Unobserved int // the other elements

	sign float64
}

// Backtest tests the promise that a set is no worse than a value in an objective: the Elements and a
// Worst of a solution. The objective may be fitted or written by hand. A fair test takes
// other times than the fit did.
//
// The error matches [ErrUnobserved], or else [moco.ErrInvalid].
func Backtest[E any](set []E, worst float64, o robust.Objective[E], t Table[E]) (*Record, error) {
	if t == nil || math.IsNaN(worst) {
		return nil, fmt.Errorf("%w: the table is nil or the worst case is NaN", moco.ErrInvalid)
	}
	if !slices.ContainsFunc(set, func(e E) bool { return slices.ContainsFunc(t(e), func(x float64) bool { return !math.IsNaN(x) }) }) {
		return nil, ErrUnobserved
	}
	h, err := newHistory(set, o, t)
	if err != nil {
		return nil, err
	}
	r := &Record{Totals: h.totals, Mean: h.mean, Gaps: h.gaps, Unobserved: h.unobserved, sign: sign(o)}
	noise, n := h.noise(), float64(len(r.Totals))
	for _, total := range r.Totals {
		if r.sign*(total-worst) > noise {
			r.Exceeded++
		}
	}
	const z = 1.959964
	middle, reach := r.Exceeded+z*z/2, z*math.Sqrt(r.Exceeded*(n-r.Exceeded)/n+z*z/4)
	r.Exceeded /= n
	r.Low, r.High = min(max((middle-reach)/(n+z*z), 0), r.Exceeded), max(min((middle+reach)/(n+z*z), 1), r.Exceeded)
	return r, nil
}

// Quantile returns the least total that a share q of the totals do not exceed, or NaN unless
// 0 ≤ q ≤ 1.
func (r *Record) Quantile(q float64) float64 {
	if !(q >= 0 && q <= 1) || len(r.Totals) == 0 {
		return math.NaN()
	}
	return slices.Sorted(slices.Values(r.Totals))[max(int(math.Ceil(q*float64(len(r.Totals))-1e-9)), 1)-1]
}

// CVaR returns the conditional value at risk: the mean total over the worst share of the times,
// such as 0.05. Those are the lowest if the objective is maximised. It is NaN unless
// 0 < share ≤ 1.
func (r *Record) CVaR(share float64) float64 {
	if !(share > 0 && share <= 1) {
		return math.NaN()
	}
	totals, times := slices.Sorted(slices.Values(r.Totals)), share*float64(len(r.Totals))
	if r.sign >= 0 {
		slices.Reverse(totals)
	}
	var sum float64
	for i, total := range totals {
		sum += total * min(max(times-float64(i), 0), 1)
	}
	return sum / times
}
