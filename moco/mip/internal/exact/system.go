package exact

import (
	"math/big"
	"strconv"
)

// A system has the rows as bounds on distinct sums. Two rows that are parallel,
// such as the sides of an equation, thus show how little room they leave.
type system struct {
	variables []Variable
	sums      []sum // the first are the variables, each by itself
}

// A sum has whole coefficients without a common divisor, the first of them positive.
type sum struct {
	terms     []Term
	low, high bound
	whole     bool // whether all its variables are
}

// A bound limits a sum on one side.
type bound struct {
	value  *big.Rat // nil for no limit
	row    int      // that it comes from, or -1
	factor *big.Rat // positive; that row times this is the bound, before rounding
}

func newSystem(variables []Variable, rows []Row) *system {
	s, index := &system{variables: variables}, map[string]int{}
	for j, v := range variables {
		terms := []Term{{j, one}}
		s.sums, index[key(terms)] = append(s.sums, sum{terms, bound{v.Low, -1, one}, bound{v.High, -1, one}, v.Whole}), j
	}
	for i, r := range rows {
		var terms []Term
		room, whole := r.Bound, true
		for _, t := range r.Terms {
			if v := variables[t.Variable]; v.fixed() {
				room = sub(room, mul(t.Coefficient, v.Low))
			} else {
				terms, whole = append(terms, t), whole && v.Whole
			}
		}
		factor := quo(one, Unit(terms))
		b := bound{mul(factor, room), i, factor}
		if whole {
			b.value = Floor(b.value)
		}
		lower := len(terms) > 0 && terms[0].Coefficient.Sign() < 0
		if lower {
			factor, b.value = neg(factor), neg(b.value)
		}
		terms = Add(nil, factor, terms)
		k, ok := index[key(terms)]
		if !ok {
			k, index[key(terms)], s.sums = len(s.sums), len(s.sums), append(s.sums, sum{terms: terms, whole: whole})
		}
		// On a tie the row wins, as it tells more in a reason than a variable's own bound.
		if to := &s.sums[k]; lower && !below(b.value, to.low.value) {
			to.low = b
		} else if !lower && !below(to.high.value, b.value) {
			to.high = b
		}
	}
	return s
}

func (v Variable) fixed() bool { return v.Low != nil && v.High != nil && v.Low.Cmp(v.High) == 0 }

// below reports whether both numbers are there, and a is less than b.
func below(a, b *big.Rat) bool { return a != nil && b != nil && a.Cmp(b) < 0 }

// key identifies terms with whole coefficients.
func key(terms []Term) string {
	var text []byte
	for _, t := range terms {
		text = append(strconv.AppendInt(text, int64(t.Variable), 16), ':')
		text = append(t.Coefficient.Num().Append(text, 16), ' ')
	}
	return string(text)
}
