package mip_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/robustmoco/robustmoco/internal/testing/oracletest"
	"github.com/robustmoco/robustmoco/internal/testing/testkit"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/moco/mip"
)

// magnitude returns a power of ten from 10^least to 10^most.
func magnitude(r *rand.Rand, least, most int) int64 {
	return int64(math.Pow10(least + r.IntN(most-least+1)))
}

func randomCosts(r *rand.Rand, n int) []int64 {
	costs := make([]int64, n)
	for e := range costs {
		costs[e] = 1 + r.Int64N(100)
	}
	return costs
}

// vans returns the constraints that rented vans carry exactly the demand, each in
// whole pallets of its own size. Only the link to its van bounds a load.
func vans(room, pallet []int64, demand int64, most float64) (constraints []mip.Constraint[int]) {
	sand := mip.Constraint[int]{Name: "sand", Relation: mip.Exactly, Bound: float64(demand)}
	for e := range room {
		load := mip.Term{Coefficient: float64(pallet[e]), Helper: &mip.Helper{Max: most, Whole: true}}
		sand.Terms = append(sand.Terms, load)
		constraints = append(constraints, mip.Constraint[int]{Terms: []mip.Term{load, {Coefficient: -float64(room[e]), Element: e}}})
	}
	return append(constraints, sand)
}

func TestLongHelpersByCase(t *testing.T) {
	eachSolver(t, func(t *testing.T, s *mip.Settings) {
		least := func(want int64, costs []int64, constraints ...mip.Constraint[int]) {
			t.Helper()
			got, err := moco.Solve(t.Context(), build(t, len(costs), s, constraints...), moco.Query{Costs: [][]int64{costs}})
			if err != nil || len(got) != 1 || got[0].Costs[0] != want {
				t.Errorf("got %v, %v, want %d", got, err, want)
			}
		}
		ones := slices.Repeat([]int64{1}, 6)
		least(173, []int64{53, 81, 11, 45, 77, 36}, vans([]int64{608355350, 958977841, 342857760, 749917664, 249490012, 646106632}, ones, 2642906244, 1e9)...)
		least(96, []int64{49, 60, 55, 19, 28}, vans([]int64{13392224867, 14950963166, 43541425090, 41364717435, 86907599049}, ones, 137026115900, 1e11)...)
		for _, n := range []float64{1e9, 4e9, 1e10, 2e10, 1e11} {
			c := linear(mip.Exactly, 3, n, n+1, n+2, n)
			c.Terms = []mip.Term{{Coefficient: -4, Helper: &mip.Helper{Max: 1e12, Whole: true}}}
			least(2, ones[:4], c)
		}
		// With losses nothing narrows M, and continuous flows are refused with this advice.
		n, constraints := connect(6, mip.Helper{Max: 1e9, Whole: true}, 0.99)
		least(5, slices.Repeat([]int64{1}, n), constraints...)
	})
}

// TestLongLoads has demands that some vans meet or miss by one unit.
func TestLongLoads(t *testing.T) {
	eachSolver(t, func(t *testing.T, s *mip.Settings) {
		testkit.Check(t, func(t *rapid.T) {
			r := oracletest.Random(t)
			n, top := 2+r.IntN(7), magnitude(r, 2, 14)
			room, demand := make([]int64, n), max(r.Int64N(4)-1, 0)
			for e := range room {
				room[e] = top/10 + r.Int64N(top-top/10)
				demand += []int64{0, room[e], room[e], r.Int64N(room[e])}[r.IntN(4)]
			}
			sets := oracletest.Subsets(n, func(set []int) bool { return oracletest.Sums([][]int64{room}, set)[0] >= demand })
			p := build(t, n, s, vans(room, slices.Repeat([]int64{1}, n), demand, []float64{float64(top), 1e15}[r.IntN(2)])...)
			if err := verifyFront(p, sets, randomCosts(r, n)); err != nil {
				t.Fatalf("room %v, demand %d: %v", room, demand, err)
			}
		})
	})
}

// TestLongPallets has an equation in several long helpers. The vans have little room
// to spare, so the reference can list the pallets that they leave behind.
func TestLongPallets(t *testing.T) {
	eachSolver(t, func(t *testing.T, s *mip.Settings) {
		testkit.Check(t, func(t *rapid.T) {
			r := oracletest.Random(t)
			n, size, count := 2+r.IntN(4), magnitude(r, 1, 6), magnitude(r, 2, 8)
			room, pallet, demand := make([]int64, n), make([]int64, n), -r.Int64N(12*size)
			for e := range room {
				pallet[e] = size + r.Int64N(size)
				room[e] = pallet[e]*(count-r.Int64N(3)) + r.Int64N(pallet[e])
			}
			full := func(e int) int64 { return room[e] / pallet[e] * pallet[e] }
			if r.IntN(2) == 0 {
				demand = -pallet[0]*r.Int64N(9) - pallet[n-1]*r.Int64N(9)
			}
			for e := range room {
				demand += full(e)
			}
			var leaves func(set []int, spare int64) bool
			leaves = func(set []int, spare int64) bool {
				for left := int64(0); len(set) > 0 && left <= spare; left += pallet[set[0]] {
					if leaves(set[1:], spare-left) {
						return true
					}
				}
				return spare == 0
			}
			sets := oracletest.Subsets(n, func(set []int) bool {
				spare := -demand
				for _, e := range set {
					spare += full(e)
				}
				return leaves(set, spare)
			})
			if err := verifyFront(build(t, n, s, vans(room, pallet, demand, 1e12)...), sets, randomCosts(r, n)); err != nil {
				t.Fatalf("room %v, pallets %v, demand %d: %v", room, pallet, demand, err)
			}
		})
	})
}

// TestLongRows has rows of any signs and sizes in three helpers: one with few values
// that may lie far out, and two that the reference solves for, as no row has both.
func TestLongRows(t *testing.T) {
	eachSolver(t, func(t *testing.T, s *mip.Settings) {
		testkit.Check(t, func(t *rapid.T) {
			r := oracletest.Random(t)
			n, top, cents := 2+r.IntN(7), magnitude(r, 2, 13), []float64{1, 100}[r.IntN(2)]
			signed := func(size int64) int64 { return r.Int64N(2*size+1) - size }
			var helpers [3]mip.Helper
			var point [3]int64
			for h := range helpers {
				size := max(top/magnitude(r, 0, 6), 2)
				point[h] = signed(size)
				below, above := []int64{0, 2, size, 9e14}[r.IntN(4)], []int64{0, 2, size, 9e14}[r.IntN(4)]
				if h == 0 {
					below, above = r.Int64N(3), r.Int64N(3)
				}
				helpers[h] = mip.Helper{Min: float64(point[h] - below), Max: float64(point[h] + above), Whole: true}
			}
			rows := randomRows(r, n, 1+r.IntN(4), func() int64 { return signed(top) * r.Int64N(2) })
			factors := make([][3]int64, len(rows))
			var constraints []mip.Constraint[int]
			for i, row := range rows {
				var terms []mip.Term
				for _, h := range []int{0, 1 + r.IntN(2)}[r.IntN(2):] {
					factors[i][h] = signed(min(magnitude(r, 0, 7), 2*top/max(point[h], -point[h], 1)))
					rows[i].bound += factors[i][h] * point[h]
					terms = append(terms, mip.Term{Coefficient: float64(factors[i][h]) / cents, Helper: &helpers[h]})
				}
				constraints = append(constraints, mip.Constraint[int]{
					Coefficient: func(e int) float64 { return float64(row.coefficients[e]) / cents },
					Terms:       terms, Relation: row.relation, Bound: float64(rows[i].bound) / cents,
				})
			}
			sets := oracletest.Subsets(n, func(set []int) bool {
				for y := int64(helpers[0].Min); y <= int64(helpers[0].Max); y++ {
					if solvable(rows, factors, set, y, 1, helpers[1]) && solvable(rows, factors, set, y, 2, helpers[2]) {
						return true
					}
				}
				return false
			})
			if err := verifyFront(build(t, n, s, constraints...), sets, randomCosts(r, n)); err != nil {
				t.Fatalf("rows %v and %v over %v, helpers %v: %v", rows, factors, cents, helpers, err)
			}
		})
	})
}

// solvable reports whether a value of helper h keeps the rows that lack the other
// one, given the set and the value y of helper 0.
func solvable(rows []wholeRow, factors [][3]int64, set []int, y int64, h int, bounds mip.Helper) bool {
	low, high := int64(bounds.Min), int64(bounds.Max)
	floor := func(a, b int64) int64 { return new(big.Int).Div(big.NewInt(a), big.NewInt(b)).Int64() }
	for i, row := range rows {
		if factors[i][3-h] != 0 {
			continue
		}
		for _, sign := range [][]int64{mip.AtMost: {1}, mip.AtLeast: {-1}, mip.Exactly: {1, -1}}[row.relation] {
			a, room := sign*factors[i][h], sign*(row.bound-oracletest.Sums([][]int64{row.coefficients}, set)[0]-y*factors[i][0])
			switch {
			case a > 0:
				high = min(high, floor(room, a))
			case a < 0:
				low = max(low, -floor(room, -a))
			case room < 0:
				return false
			}
		}
	}
	return low <= high
}

// One set in 9,973 leaves the right remainder, too few to find by trying.
func TestRemainder(t *testing.T) {
	const n, modulus = 14, 9973
	r := rand.New(rand.NewPCG(1, 2))
	row := randomRows(r, n, 1, func() int64 { return r.Int64N(1e11) })[0]
	sets := oracletest.Subsets(n, func(set []int) bool {
		return (oracletest.Sums([][]int64{row.coefficients}, set)[0]-row.bound)%modulus == 0
	})
	c := mip.Constraint[int]{
		Name: "pallets", Coefficient: func(e int) float64 { return float64(row.coefficients[e]) }, Relation: mip.Exactly, Bound: float64(row.bound),
		Terms: []mip.Term{{Coefficient: modulus, Helper: &mip.Helper{Min: -1e12, Max: 1e12, Whole: true}}},
	}
	costs := randomCosts(r, n)
	eachSolver(t, func(t *testing.T, s *mip.Settings) {
		if err := verifyFront(build(t, n, s, c), sets, costs); err != nil || len(sets) == 0 {
			t.Error(err, sets)
		}
	})
	if testing.Short() || !testkit.Long() {
		return
	}
	// As two rows it is no equation, and the search gives up. Its advice works.
	atMost, atLeast := c, c
	atMost.Relation, atLeast.Relation = mip.AtMost, mip.AtLeast
	_, err := moco.Solve(t.Context(), build(t, n, need(t, mip.GLPK), atMost, atLeast), moco.Query{Costs: [][]int64{costs}})
	if !errors.Is(err, moco.ErrPrecision) || !strings.Contains(fmt.Sprint(err), `"pallets"`) {
		t.Errorf("got %v, want ErrPrecision", err)
	}
	c.Terms[0].Helper.Whole = false
	if err := verifyFront(build(t, n, need(t, mip.GLPK), atMost, atLeast), [][]int{{}}, costs); err != nil {
		t.Error(err)
	}
}
