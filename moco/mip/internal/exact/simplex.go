package exact

import (
	"context"
	"math/big"
	"slices"
)

// A tableau is the state of the simplex method in the form of Dutertre and de Moura
// (2006), which has no objective. Each sum of the system has a value. A basic sum
// is written in terms of the others, and only a basic sum can be out of bounds.
// Bounds may change between checks, which is all that branching needs.
type tableau struct {
	sums      []sum
	variables int
	values    []*big.Rat
	basic     []bool
	rows      [][]Term // by basic sum
}

func newTableau(s *system) *tableau {
	t := &tableau{sums: slices.Clone(s.sums), variables: len(s.variables)}
	for k, sum := range s.sums {
		value, basic := new(big.Rat), k >= t.variables
		var row []Term
		if basic {
			row = sum.terms
			for _, term := range row {
				value.Add(value, mul(term.Coefficient, t.values[term.Variable]))
			}
		} else {
			value = sum.nearest(s.variables[k].Start)
		}
		t.values, t.basic, t.rows = append(t.values, value), append(t.basic, basic), append(t.rows, row)
	}
	return t
}

// nearest returns the value within the bounds of s that is nearest to x.
func (s *sum) nearest(x *big.Rat) *big.Rat {
	switch {
	case below(x, s.low.value):
		return s.low.value
	case below(s.high.value, x):
		return s.high.value
	}
	return x
}

// side returns the bound that limits a move in the direction of a sign.
func (s *sum) side(sign int) bound {
	if sign > 0 {
		return s.high
	}
	return s.low
}

// check brings all sums within their bounds, or returns bounds that contradict each
// other when each is taken as many times as its factor says. It always takes the
// first sum that will do, which is Bland's rule against cycling.
func (t *tableau) check(ctx context.Context) (conflict []bound, err error) {
	for _, s := range t.sums {
		if below(s.high.value, s.low.value) {
			return []bound{s.low, s.high}, nil
		}
	}
	for ctx.Err() == nil {
		k := 0
		for k < len(t.sums) && t.sums[k].nearest(t.values[k]) == t.values[k] {
			k++
		}
		if k == len(t.sums) {
			return nil, nil
		}
		step := sub(t.sums[k].nearest(t.values[k]), t.values[k])
		if !t.basic[k] {
			t.move(k, step)
			continue
		}
		obstacle := func(term Term) bound { return t.sums[term.Variable].side(step.Sign() * term.Coefficient.Sign()) }
		at := slices.IndexFunc(t.rows[k], func(term Term) bool {
			b := obstacle(term)
			return b.value == nil || b.value.Cmp(t.values[term.Variable]) != 0
		})
		if at < 0 {
			conflict = []bound{t.sums[k].side(-step.Sign())}
			for _, term := range t.rows[k] {
				b := obstacle(term)
				b.factor = mul(b.factor, abs(term.Coefficient))
				conflict = append(conflict, b)
			}
			return conflict, nil
		}
		t.move(t.rows[k][at].Variable, quo(step, t.rows[k][at].Coefficient))
		t.pivot(k, at)
	}
	return nil, ctx.Err()
}

// move adds a step to the sum j, which is not basic.
func (t *tableau) move(j int, step *big.Rat) {
	t.values[j] = add(t.values[j], step)
	for k, row := range t.rows {
		if at, ok := find(row, j); ok {
			t.values[k] = add(t.values[k], mul(row[at].Coefficient, step))
		}
	}
}

// pivot exchanges the basic sum k for the one at a position in its row.
func (t *tableau) pivot(k, at int) {
	j, inverse := t.rows[k][at].Variable, quo(one, t.rows[k][at].Coefficient)
	solved := Add([]Term{{k, inverse}}, neg(inverse), without(t.rows[k], at))
	t.rows[k] = nil
	for i, row := range t.rows {
		if at, ok := find(row, j); ok {
			t.rows[i] = Add(without(row, at), row[at].Coefficient, solved)
		}
	}
	t.rows[j], t.basic[j], t.basic[k] = solved, true, false
}

func find(terms []Term, variable int) (at int, ok bool) {
	return slices.BinarySearchFunc(terms, variable, func(t Term, v int) int { return t.Variable - v })
}

func without(terms []Term, at int) []Term { return slices.Concat(terms[:at], terms[at+1:]) }

// branch returns values of the variables that are whole where they must be, or nil
// if there are none. It divides the range of the last variable that is not whole,
// depth first and at most so many times.
func (t *tableau) branch(ctx context.Context, most int) ([]*big.Rat, error) {
	var search func() ([]*big.Rat, error)
	search = func() ([]*big.Rat, error) {
		if conflict, err := t.check(ctx); conflict != nil || err != nil {
			return nil, err
		}
		j := t.variables - 1
		for j >= 0 && (!t.sums[j].whole || t.values[j].IsInt()) {
			j--
		}
		if j < 0 {
			return t.values[:t.variables:t.variables], nil
		}
		if most--; most < 0 {
			return nil, ErrUndecided
		}
		whole, floor := t.sums[j], Floor(t.values[j])
		halves := []sum{whole, whole}
		halves[0].high, halves[1].low = bound{floor, -1, one}, bound{add(floor, one), -1, one}
		if sub(t.values[j], floor).Cmp(big.NewRat(1, 2)) > 0 {
			slices.Reverse(halves)
		}
		for _, t.sums[j] = range halves {
			if values, err := search(); values != nil || err != nil {
				return values, err
			}
		}
		t.sums[j] = whole
		return nil, nil
	}
	return search()
}
