package zones

import (
	"math"
	"math/bits"

	"github.com/robustmoco/robustmoco/internal/decimal"
)

// A Tolerance is the ε of an approximate front, in multiples of 1/toleranceOne.
// It is rounded down, so that integer arithmetic keeps the guarantee.
type Tolerance uint64

const toleranceOne = 1 << 40

// Infinite is the Tolerance that stands for no guarantee.
const Infinite Tolerance = 1 << 61

// NewTolerance returns the Tolerance for a finite ε ≥ 0.
func NewTolerance(epsilon float64) Tolerance {
	return Tolerance(min(epsilon, 1<<20) * toleranceOne)
}

// Float returns ε.
func (t Tolerance) Float() float64 {
	if t >= Infinite {
		return math.Inf(1)
	}
	return float64(t) / toleranceOne
}

// Raise returns the least Tolerance from t up that is enough, to about three
// digits, or Infinite. Any larger one must be enough too.
func (t Tolerance) Raise(enough func(Tolerance) bool) Tolerance {
	if t >= Infinite || enough(t) {
		return t
	}
	low, high := t, Infinite
	for high-low > 1+low>>10 {
		middle := max(Tolerance(math.Sqrt(float64(low)*float64(high))), low+1)
		if enough(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}

// Of returns ε × v rounded down, or 0 if v is negative.
func (t Tolerance) Of(v int64) int64 {
	if v <= 0 {
		return 0
	}
	hi, lo := bits.Mul64(uint64(v), uint64(t))
	if hi >= decimal.Huge/(1<<64/toleranceOne) {
		return decimal.Huge
	}
	q, _ := bits.Div64(hi, lo, toleranceOne)
	return int64(q)
}

// Reach returns the least value for which v is good enough: one that is no
// more than a factor 1 + ε better than v.
func (t Tolerance) Reach(v int64) int64 {
	if v <= 0 {
		return v - t.Of(-v)
	}
	hi, lo := bits.Mul64(uint64(v), toleranceOne)
	q, rest := bits.Div64(hi, lo, toleranceOne+uint64(t))
	return int64(q + min(rest, 1))
}

// MoveIn returns, in buf, a zone's corner as it would be if each solution were better
// by t. Below it lies what no solution is within t of. Top is the first corner in the
// objectives that t applies to: a value at the top stems from no solution, and stays.
func (t Tolerance) MoveIn(buf, corner, top []int64) []int64 {
	buf = append(buf[:0], corner...)
	for i, u := range corner[:len(top)] {
		if u < top[i] && t > 0 {
			buf[i] = t.Reach(u+1) - 1
		}
	}
	return buf
}

// Gap returns the gap of a zone, if that is at least t: the least Tolerance by which
// its corner must move in until no point is proved to lie at or below it.
func (t Tolerance) Gap(corner, top []int64, empty func(corner []int64) bool) Tolerance {
	var buf []int64
	return t.Raise(func(t Tolerance) bool {
		buf = t.MoveIn(buf, corner, top)
		return empty(buf)
	})
}
