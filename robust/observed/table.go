package observed

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/robust"
)

// A Table gives the cost of an element at each of a number of times, the same for all
// elements. NaN is a gap, and nil stands for an element that was never observed. The
// slices are not changed.
type Table[E any] func(E) []float64

// A summary is what a series comes to.
type summary struct {
	count      int // of its observations
	mean, size float64
}

// summarize checks a series against the number of times, which it sets if that is 0.
func summarize(series []float64, times *int) (s summary, err error) {
	if *times == 0 {
		*times = len(series)
	} else if len(series) != 0 && len(series) != *times {
		return s, fmt.Errorf("it has %d times and another has %d; write NaN for a gap", len(series), *times)
	}
	for _, x := range series {
		if !math.IsNaN(x) {
			s.count, s.mean, s.size = s.count+1, s.mean+x, s.size+math.Abs(x)
		}
	}
	if s.size > 1e150 { // so that squares are finite too
		return s, fmt.Errorf("an observation is infinite or too large")
	}
	n := float64(max(s.count, 1))
	return summary{s.count, s.mean / n, s.size / n}, nil
}

// sign returns the factor by which larger values of an objective become worse ones.
func sign[E any](o robust.Objective[E]) float64 {
	if o.Maximize {
		return -1
	}
	return 1
}

// rank returns the largest k such that a further observation exceeds the k-th largest of n with
// at most the given risk. It has n + 1 places among them, all alike, and k of those are above.
func rank(n int, risk float64) int { return min(int(risk*float64(n+1)+1e-9), n) }

// worst returns the k-th worst observation of a series, or the worst if k is 0.
func worst(series []float64, sign float64, k int) float64 {
	k = max(k, 1)
	top, floor := make([]float64, 0, min(2*k+8, len(series)+1)), math.Inf(-1)
	cut := func() {
		slices.Sort(top)
		top = top[:copy(top, top[len(top)-k:])]
		floor = top[0]
	}
	for _, x := range series {
		if x *= sign; x > floor {
			if top = append(top, x); len(top) == cap(top) {
				cut()
			}
		}
	}
	cut()
	return sign * floor
}

// A history is how a set has fared in a table.
type history struct {
	totals           []float64 // by time, with an element's mean for each gap
	counts           []float64 // by time, the elements that were observed
	mean             float64
	series           [][]float64 // of the elements that were observed
	summaries        []summary   // likewise
	gaps, unobserved int
}

// newHistory adds up a set. An element that was never observed counts with its nominal cost.
func newHistory[E any](set []E, o robust.Objective[E], t Table[E]) (h history, err error) {
	var times int
	for i, e := range set {
		series := t(e)
		s, err := summarize(series, &times)
		if s.count > 0 {
			h.series, h.summaries, h.gaps = append(h.series, series), append(h.summaries, s), h.gaps+times-s.count
		} else if h.unobserved++; err == nil {
			s.mean, err = fallBack(o, e)
		}
		if h.mean += s.mean; err != nil {
			return h, &moco.InputError{Objective: -1, Element: i, Err: err}
		}
	}
	if h.series != nil {
		h.totals, h.counts = slices.Repeat([]float64{h.mean}, times), make([]float64, times)
	}
	for i, series := range h.series {
		for t, x := range series {
			if !math.IsNaN(x) {
				h.totals[t], h.counts[t] = h.totals[t]+(x-h.summaries[i].mean), h.counts[t]+1
			}
		}
	}
	return h, nil
}

// fallBack returns the nominal cost of an element that was never observed.
func fallBack[E any](o robust.Objective[E], e E) (float64, error) {
	if o.Cost != nil {
		if nominal, _ := o.Cost(e); !math.IsNaN(nominal) && !math.IsInf(nominal, 0) {
			return nominal, nil
		}
	}
	return 0, errors.New("it was never observed, and the objective has no Cost for it to fall back on")
}

// filled returns the totals of the times at which any element was observed, as they might have
// been without gaps. Means in the place of gaps would make them too narrow.
//
// A gap gets what a regression on the other elements at that time predicts, plus the error that
// the regression makes at another time. That keeps both the correlation and the rare events.
func (h *history) filled() (totals []float64) {
	totals = slices.Clone(h.totals)
	for i, series := range h.series {
		mean := h.summaries[i].mean
		if h.summaries[i].count == len(series) {
			continue
		}
		others := func(t int) float64 { // how far they were from their means, on average
			if math.IsNaN(series[t]) {
				return (h.totals[t] - h.mean) / max(h.counts[t], 1)
			}
			return (h.totals[t] - h.mean - (series[t] - mean)) / max(h.counts[t]-1, 1)
		}
		var seen []int
		products, squares := 0.0, h.noise()*h.noise()+math.SmallestNonzeroFloat64
		for t, x := range series {
			if z := others(t); !math.IsNaN(x) {
				seen, products, squares = append(seen, t), products+z*(x-mean), squares+z*z
			}
		}
		for t, x := range series {
			if donor := seen[(t+len(seen)/2)%len(seen)]; math.IsNaN(x) {
				totals[t] += series[donor] - mean + products/squares*(others(t)-others(donor))
			}
		}
	}
	kept := totals[:0]
	for t, total := range totals {
		if h.counts[t] > 0 {
			kept = append(kept, total)
		}
	}
	return kept
}

// noise returns more than the error of floating-point arithmetic in a total.
func (h *history) noise() float64 {
	size := math.Abs(h.mean)
	for _, s := range h.summaries {
		size += s.size
	}
	return size * 1e-11
}
