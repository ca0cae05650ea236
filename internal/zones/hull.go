package zones

import (
	"math"
	"slices"
)

// Negligible is the least difference in depth that counts.
const Negligible = 1e-9

// A Hull finds how deep a corner lies in the convex hull of some points, and the
// direction in which it is nearest to getting out.
//
// The depth of corner u behind point p in the direction with the shares λ, which
// add up to 1, is the sum of λ[i] × (u[i]-p[i]) / Scales[i]. One player picks λ
// to make it small and the other a mixture of points to make it large. This is a
// matrix game, and is solved by the simplex method on a row per objective.
type Hull struct {
	Scales  []float64
	Shares  []float64 // the best λ of the latest Solve
	basis   []int     // the points of the best mixture, or indices past them
	mixture []float64 // their parts in it
	tableau []float64
}

// NewHull returns a Hull that measures each objective in the given scale.
func NewHull(scales []float64) *Hull { return &Hull{Scales: scales} }

// Depth returns the depth of corner behind costs for the given shares.
func (h *Hull) Depth(shares []float64, corner, costs []int64) (sum float64) {
	for i, share := range shares {
		sum += share * float64(corner[i]-costs[i]) / h.Scales[i]
	}
	return sum
}

// Solve sets the shares and the mixture for n points, and returns the depth that
// they give.
func (h *Hull) Solve(n int, point func(j int) []int64, corner []int64) float64 {
	return h.SolveGame(len(corner), n, func(j int, excess []float64) {
		for i, c := range point(j) {
			excess[i] = float64(c-corner[i]) / h.Scales[i]
		}
	})
}

// SolveGame is Solve for n points of k coordinates, for each of which column sets
// how far it lies beyond the corner, in scale.
func (h *Hull) SolveGame(k, n int, column func(j int, excess []float64)) float64 {
	const far = 1 << 10 // entries are clamped to keep the tableau well conditioned
	h.Shares, h.mixture = slices.Grow(h.Shares[:0], k)[:k], slices.Grow(h.mixture[:0], k)[:k]
	h.basis = slices.Grow(h.basis[:0], k)[:k]
	width := n + k + 1 // the points, the slacks and the right-hand side
	h.tableau = slices.Grow(h.tableau[:0], (k+1)*width)[:(k+1)*width]
	clear(h.tableau)
	var least float64
	for j := range n {
		column(j, h.mixture)
		for i, x := range h.mixture {
			if math.Abs(x) > far {
				x = math.Copysign(far, x)
			}
			if h.tableau[i*width+j] = x; x < least {
				least = x
			}
		}
	}
	for i := range k {
		row := h.row(i)
		row[n+i], row[n+k], h.basis[i] = 1, 1, n+i
	}
	// With all entries shifted to be positive, the game is: max Σx, Ax ≤ 1, x ≥ 0.
	shift, gains := 1-least, h.row(k)
	for j := range n {
		for i := range k {
			h.tableau[i*width+j] += shift
		}
		gains[j] = -1
	}
	for range 16 * k { // a cap in place of a rule against cycling
		if !h.pivot() {
			break
		}
	}
	var sum float64
	for i := range k {
		h.Shares[i], h.mixture[i] = max(0, gains[n+i]), h.row(i)[n+k]/gains[n+k]
		sum += h.Shares[i]
	}
	for i := range k {
		if h.Shares[i] /= sum; !(sum > 0 && sum <= math.MaxFloat64) {
			h.Shares[i] = 1 / float64(k) // rounding errors have spoilt the duals
		}
	}
	return shift - 1/gains[n+k]
}

// Part returns the part of point j in the best mixture.
func (h *Hull) Part(j int) float64 {
	if i := slices.Index(h.basis, j); i >= 0 {
		return h.mixture[i]
	}
	return 0
}

func (h *Hull) row(i int) []float64 {
	width := len(h.tableau) / (len(h.basis) + 1)
	return h.tableau[i*width : (i+1)*width]
}

// pivot takes one simplex step, or reports that there is none.
func (h *Hull) pivot() bool {
	k := len(h.basis)
	gains := h.row(k)
	last := len(gains) - 1
	in, best := -1, -1e-13
	for j, gain := range gains[:last] {
		if gain < best {
			in, best = j, gain
		}
	}
	if in < 0 {
		return false
	}
	out, step := -1, math.Inf(1)
	for i := range k {
		if row := h.row(i); row[in] > 1e-12 && row[last]/row[in] < step {
			out, step = i, row[last]/row[in]
		}
	}
	if out < 0 {
		return false
	}
	lead := h.row(out)
	inverse := 1 / lead[in]
	for j := range lead {
		lead[j] *= inverse
	}
	for i := range k + 1 {
		if row := h.row(i); i != out {
			factor := row[in]
			for j, x := range lead {
				row[j] -= factor * x
			}
			row[in] = 0
		}
	}
	h.basis[out] = in
	return true
}
