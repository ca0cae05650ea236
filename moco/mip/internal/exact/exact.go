// Package exact finds values that keep linear rows, or proves that there are
// none, in rational arithmetic. The size of the numbers makes no difference to it.
//
// The simplex method settles the question for continuous values. Where its values
// are not whole, branching takes over: on the variables at first, and if that does
// not end soon, on a reduced basis of the whole-numbered points.
package exact

import (
	"context"
	"errors"
	"math/big"
)

// ErrUndecided means that branching gave up.
var ErrUndecided = errors.New("neither whole values nor a proof that there are none")

// A Variable takes a value from Low to High. Its numbers are whole if it is.
type Variable struct {
	Low, High *big.Rat // nil for no bound
	Start     *big.Rat // a guess within the bounds
	Whole     bool
}

// A Term is a coefficient times a variable.
type Term struct {
	Variable    int
	Coefficient *big.Rat
}

// A Row says that its terms add up to at most Bound. They are in rising order of
// their variables, and none is zero. [Add] keeps them so.
type Row struct {
	Terms []Term
	Bound *big.Rat
}

// How many times each kind of branching may divide a range.
const (
	plainBranches   = 200
	latticeBranches = 20_000
)

// Solve returns values of the variables that keep the rows, or nil if there are
// none. In that case reason may hold a sum of multiples of the rows, which all
// their solutions keep. It is broken by all values within the bounds, unless
// being whole is what rules them out. No number that is passed or returned may be changed.
func Solve(ctx context.Context, variables []Variable, rows []Row) (values []*big.Rat, reason *Row, err error) {
	s := newSystem(variables, rows)
	t := newTableau(s)
	if conflict, err := t.check(ctx); err != nil {
		return nil, nil, err
	} else if conflict != nil {
		return nil, combine(rows, conflict), nil
	}
	if values, err = t.branch(ctx, plainBranches); errors.Is(err, ErrUndecided) {
		values, err = s.solveOnLattice(ctx)
	}
	return values, nil, err
}

// combine adds up the rows that some bounds come from.
func combine(rows []Row, bounds []bound) *Row {
	sum := &Row{Bound: new(big.Rat)}
	for _, b := range bounds {
		if b.row >= 0 {
			sum.Terms = Add(sum.Terms, b.factor, rows[b.row].Terms)
			sum.Bound.Add(sum.Bound, mul(b.factor, rows[b.row].Bound))
		}
	}
	return sum
}

// Add returns a + factor × b.
func Add(a []Term, factor *big.Rat, b []Term) []Term {
	sum := make([]Term, 0, len(a)+len(b))
	for _, t := range b {
		for len(a) > 0 && a[0].Variable < t.Variable {
			sum, a = append(sum, a[0]), a[1:]
		}
		c := mul(factor, t.Coefficient)
		if len(a) > 0 && a[0].Variable == t.Variable {
			c.Add(c, a[0].Coefficient)
			a = a[1:]
		}
		if c.Sign() != 0 {
			sum = append(sum, Term{t.Variable, c})
		}
	}
	return append(sum, a...)
}

// Floor returns the greatest whole number that is at most x.
func Floor(x *big.Rat) *big.Rat {
	return new(big.Rat).SetInt(new(big.Int).Div(x.Num(), x.Denom()))
}

// Unit returns the greatest number of which all coefficients are whole multiples,
// or 1 if there are none.
func Unit(terms []Term) *big.Rat {
	if len(terms) == 0 {
		return one
	}
	numerator, denominator := new(big.Int), big.NewInt(1)
	for _, t := range terms {
		numerator.GCD(nil, nil, numerator, t.Coefficient.Num())
		common := new(big.Int).GCD(nil, nil, denominator, t.Coefficient.Denom())
		denominator.Mul(denominator, common.Quo(t.Coefficient.Denom(), common))
	}
	return new(big.Rat).SetFrac(numerator, denominator)
}

var one = big.NewRat(1, 1)

func add(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) }
func sub(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }
func mul(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
func quo(a, b *big.Rat) *big.Rat { return new(big.Rat).Quo(a, b) }
func neg(a *big.Rat) *big.Rat    { return new(big.Rat).Neg(a) }
func abs(a *big.Rat) *big.Rat    { return new(big.Rat).Abs(a) }
