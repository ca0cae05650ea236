package exact

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/robustmoco/robustmoco/internal/testing/oracletest"
	"github.com/robustmoco/robustmoco/internal/testing/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m, 3000) }

func whole(x int64) *big.Rat { return big.NewRat(x, 1) }

func between(low, high int64) Variable {
	return Variable{Low: whole(low), High: whole(high), Start: whole(low), Whole: true}
}

func row(bound int64, coefficients ...int64) Row {
	r := Row{Bound: whole(bound)}
	for j, a := range coefficients {
		if a != 0 {
			r.Terms = append(r.Terms, Term{j, whole(a)})
		}
	}
	return r
}

func opposite(r Row) Row { return Row{Add(nil, whole(-1), r.Terms), neg(r.Bound)} }

func keeps(values []*big.Rat, rows ...Row) bool {
	return !slices.ContainsFunc(rows, func(r Row) bool {
		sum := new(big.Rat)
		for _, t := range r.Terms {
			sum.Add(sum, new(big.Rat).Mul(t.Coefficient, values[t.Variable]))
		}
		return sum.Cmp(r.Bound) > 0
	})
}

func within(values []*big.Rat, variables []Variable) bool {
	return slices.EqualFunc(values, variables, func(x *big.Rat, v Variable) bool {
		return x.Cmp(v.Low) >= 0 && x.Cmp(v.High) <= 0 && (x.IsInt() || !v.Whole)
	})
}

// TestAgreesWithEnumeration has one variable that may be continuous. Its coefficients
// divide 2, so halves are all the values that need trying.
func TestAgreesWithEnumeration(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		r := oracletest.Random(t)
		variables := make([]Variable, 1+r.IntN(3))
		for j := range variables {
			low := r.Int64N(7) - 4
			variables[j] = between(low, low+r.Int64N(5))
		}
		variables[0].Whole = r.IntN(3) > 0
		var rows []Row
		for range 1 + r.IntN(3) {
			coefficients := []int64{r.Int64N(5) - 2, r.Int64N(15) - 7, r.Int64N(15) - 7}
			if rows = append(rows, row(r.Int64N(21)-6, coefficients[:len(variables)]...)); r.IntN(3) == 0 {
				rows = append(rows, opposite(rows[len(rows)-1]))
			}
		}
		var solutions [][]*big.Rat
		var list func(values []*big.Rat)
		list = func(values []*big.Rat) {
			if len(values) == len(variables) {
				if within(values, variables) && keeps(values, rows...) {
					solutions = append(solutions, slices.Clone(values))
				}
				return
			}
			for x := variables[len(values)].Low; x.Cmp(variables[len(values)].High) <= 0; x = add(x, big.NewRat(1, 2)) {
				list(append(values, x))
			}
		}
		list(nil)

		plain, reason, err := Solve(t.Context(), variables, rows)
		found := [][]*big.Rat{plain}
		if reason == nil && err == nil {
			var reduced []*big.Rat
			reduced, err = newSystem(variables, rows).solveOnLattice(t.Context())
			found = append(found, reduced)
		}
		for _, values := range found {
			if err != nil || (values == nil) != (solutions == nil) || values != nil && !(within(values, variables) && keeps(values, rows...)) {
				t.Fatalf("%v in %v: got %v, %v, want one of %v", rows, variables, found, err, solutions)
			}
		}
	})
}

// TestReason has continuous variables, so a reason must show by itself that no values exist.
func TestReason(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		r := oracletest.Random(t)
		variables, point := make([]Variable, 5), make([]*big.Rat, 5)
		for j := range variables {
			variables[j], point[j] = between(0, 3*r.Int64N(4)), whole(r.Int64N(41)-20)
			variables[j].Whole = false
		}
		var rows []Row
		for len(rows) < 6 {
			a := func() int64 { return (r.Int64N(9) - 4) * r.Int64N(2) }
			if next := row(r.Int64N(21)-10, a(), a(), a(), a(), a()); keeps(point, next) {
				rows = append(rows, next)
			}
		}
		values, reason, err := Solve(t.Context(), variables, rows)
		if err != nil || values != nil && !(within(values, variables) && keeps(values, rows...)) {
			t.Fatalf("%v in %v: got %v, %v", rows, variables, values, err)
		}
		if values == nil {
			best := make([]*big.Rat, len(variables))
			for _, t := range reason.Terms {
				if best[t.Variable] = variables[t.Variable].Low; t.Coefficient.Sign() < 0 {
					best[t.Variable] = variables[t.Variable].High
				}
			}
			if keeps(best, *reason) || !keeps(point, *reason) {
				t.Fatalf("%v in %v: %v is no reason", rows, variables, reason)
			}
		}
	})
}

// TestCoins asks for amounts in large coins. Two coins a and b without a common
// divisor make every amount above ab − a − b, and not that one (Sylvester).
func TestCoins(t *testing.T) {
	const a, b = 10_000_019, 9_999_991
	for _, c := range []struct {
		amount int64
		coins  []int64
		exists bool
	}{
		{a*b - a - b, []int64{a, b}, false},
		{a*b - a - b + 1, []int64{a, b}, true},
		{89_643_481, []int64{12223, 12224, 36674, 61119, 85569}, false}, // cuww1 of Aardal and Lenstra (2004)
		{89_643_482, []int64{12223, 12224, 36674, 61119, 85569}, true},
	} {
		variables, r := slices.Repeat([]Variable{between(0, 1e15)}, len(c.coins)), row(c.amount, c.coins...)
		values, _, err := Solve(t.Context(), variables, []Row{r, opposite(r)})
		if err != nil || (values != nil) != c.exists || c.exists && !(within(values, variables) && keeps(values, r, opposite(r))) {
			t.Errorf("%d in %v: got %v, %v", c.amount, c.coins, values, err)
		}
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := Solve(ctx, []Variable{between(0, 9)}, []Row{row(-1, -1)}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
