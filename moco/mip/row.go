package mip

import "slices"

// A variable is a column of a program. The elements come first.
type variable struct {
	low, high float64
	whole     bool
}

var zeroOne = variable{0, 1, true}

type number interface{ int64 | float64 }

type term[T number] struct {
	variable    int
	coefficient T
}

// A row says that the sum of its terms is at most its bound.
type row[T number] struct {
	terms []term[T]
	bound T
}

// sparse returns the terms of the coefficients that are not 0.
func sparse[T number](coefficients []T) (terms []term[T]) {
	for v, a := range coefficients {
		if a != 0 {
			terms = append(terms, term[T]{v, a})
		}
	}
	return terms
}

func byVariable[T number](a, b term[T]) int { return a.variable - b.variable }

// merged returns r with one term for each variable, in rising order, and no zeros.
func (r row[T]) merged() row[T] {
	sorted := slices.Clone(r.terms)
	slices.SortStableFunc(sorted, byVariable)
	r.terms = sorted[:0]
	for _, t := range sorted {
		if last := len(r.terms) - 1; last >= 0 && r.terms[last].variable == t.variable {
			r.terms[last].coefficient += t.coefficient
		} else {
			r.terms = append(r.terms, t)
		}
	}
	r.terms = slices.DeleteFunc(r.terms, func(t term[T]) bool { return t.coefficient == 0 })
	return r
}

// negated returns the row that says that r's sum is at least its bound.
func (r row[T]) negated() row[T] { return r.times(-1) }

// times returns a copy of r with all numbers multiplied.
func (r row[T]) times(factor T) row[T] {
	n := row[T]{slices.Clone(r.terms), r.bound * factor}
	for j := range n.terms {
		n.terms[j].coefficient *= factor
	}
	return n
}

// sides returns r, and for an equation its negation too.
func (r row[T]) sides(equation bool) []row[T] {
	if equation {
		return []row[T]{r, r.negated()}
	}
	return []row[T]{r}
}

// largest returns the largest size of a coefficient.
func (r row[T]) largest() (size T) {
	for _, t := range r.terms {
		size = max(size, t.coefficient, -t.coefficient)
	}
	return size
}

// reach returns the largest size of a term within the variables' bounds.
func (r row[T]) reach(variables []variable) (size T) {
	for _, t := range r.terms {
		v := variables[t.variable]
		size = max(size, max(t.coefficient, -t.coefficient)*T(max(-v.low, v.high)))
	}
	return size
}

// span returns the range of the sum within the variables' bounds.
func (r row[T]) span(variables []variable) (least, most T) {
	for _, t := range r.terms {
		v := variables[t.variable]
		a, b := t.coefficient*T(v.low), t.coefficient*T(v.high)
		least, most = least+min(a, b), most+max(a, b)
	}
	return least, most
}

func (r row[T]) sum(values []float64) (sum T) {
	for _, t := range r.terms {
		sum += t.coefficient * T(values[t.variable])
	}
	return sum
}

// free returns a copy of r in which the fixed variables have moved to the bound.
func (r row[T]) free(variables []variable) row[T] {
	f := row[T]{make([]term[T], 0, len(r.terms)), r.bound}
	for _, t := range r.terms {
		if v := variables[t.variable]; v.low == v.high {
			f.bound -= t.coefficient * T(v.low)
		} else {
			f.terms = append(f.terms, t)
		}
	}
	return f
}

// tighten is coefficient reduction, for a row whose sum can reach most, beyond
// its bound. If one value of a binary variable keeps the row whatever the others
// are, its coefficient need be just large enough for that. This shrinks a big M.
func (r *row[T]) tighten(variables []variable, most T) {
	excess := most - r.bound
	for j, t := range r.terms {
		if variables[t.variable] == zeroOne {
			r.terms[j].coefficient = min(max(t.coefficient, -excess), excess)
			r.bound -= max(t.coefficient-excess, 0)
		}
	}
}

// divided returns the row with its coefficients divided by unit and rounded down,
// which all whole values that keep r keep too. It says the same as r if unit
// divides every coefficient.
func divided(r row[int64], unit int64, variables []variable) row[int64] {
	quotient, remainder := divide(r, unit, 0)
	least, _ := remainder.span(variables)
	quotient.bound = floorDiv(r.bound-least, unit)
	return quotient
}

// divide splits each number of r into a multiple of unit and a remainder, which
// for a coefficient is at least -below.
func divide(r row[int64], unit, below int64) (quotient, remainder row[int64]) {
	quotient.bound = floorDiv(r.bound, unit)
	remainder.bound = r.bound - unit*quotient.bound
	for _, t := range r.terms {
		q := floorDiv(t.coefficient+below, unit)
		if q != 0 {
			quotient.terms = append(quotient.terms, term[int64]{t.variable, q})
		}
		if rest := t.coefficient - unit*q; rest != 0 {
			remainder.terms = append(remainder.terms, term[int64]{t.variable, rest})
		}
	}
	return quotient, remainder
}

// divisor returns the greatest common divisor of the coefficients, and at least 1.
func divisor(r row[int64]) (d int64) {
	for _, t := range r.terms {
		d = gcd(d, t.coefficient)
	}
	return max(d, 1)
}

func gcd(a, b int64) int64 {
	for b = max(b, -b); b != 0; {
		a, b = b, a%b
	}
	return a
}

func floorDiv(a, b int64) int64 {
	if a%b < 0 {
		return a/b - 1
	}
	return a / b
}

func ceilDiv(a, b int64) int64 { return -floorDiv(-a, b) }
