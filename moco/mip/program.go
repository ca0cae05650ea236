package mip

import (
	"math"
	"slices"
)

// The sizes of numbers that the solvers can be trusted with. They take a value
// within 1e-5 of an integer for that integer, and lose optima among nearly
// parallel rows with larger coefficients.
const (
	plain    = 100       // a whole coefficient that needs no margin
	reliable = 12_000    // a coefficient in a row
	costly   = 1_000_000 // a coefficient in the objective
	base     = 1000      // of the digits in which larger numbers are written
	margin   = 0.25      // how far a solver's sums may be off, with such coefficients
)

// A program is one problem for a solver: to minimise a sum over variables that
// keep the rows. It is a relaxation of what is really asked.
type program struct {
	variables  []variable
	units      []float64 // by variable of the model, the amount that 1 stands for
	objective  []term[float64]
	rows       []row[float64]
	equations  []row[float64]
	cutoff     float64 // a solver starts as if it had a solution of this cost
	gap        float64 // the share of a solution's cost within which a bound will do
	flows      bool    // whether a constraint has continuous helpers
	infeasible bool    // whether that is plain without a solver
}

// newProgram returns the model's variables, in units no larger than coarsest.
func (m *model) newProgram(coarsest float64) *program {
	p := &program{cutoff: math.Inf(1)}
	for j, v := range m.variables {
		unit := min(m.units[j], coarsest)
		scaled := variable{v.low / unit, v.high / unit, v.whole}
		if v.long() {
			scaled, unit = v.share()
		}
		p.variables, p.units = append(p.variables, scaled), append(p.units, unit)
	}
	return p
}

func (m *program) newVariable(v variable) int {
	m.variables = append(m.variables, v)
	return len(m.variables) - 1
}

// require adds a condition. Unless it is strict, large numbers are rounded outward.
func (m *program) require(c *condition, strict bool) {
	switch {
	case c.long:
		for _, side := range c.own.sides(c.equation) {
			m.loose(side)
		}
	case c.kind == continuous:
		m.mixed(c.own, c.equation)
	case c.equation:
		least, most := c.scaled.span(m.variables)
		m.infeasible = m.infeasible || least > c.scaled.bound || most < c.scaled.bound
		m.equations = append(m.equations, floats(c.scaled))
	default:
		m.atMost(c.scaled, strict)
	}
}

// atMost adds a row on whole variables. If its coefficients are too large, it is
// written in digits if it is strict, and rounded outward if not.
func (m *program) atMost(r row[int64], strict bool) {
	m.exclude(r)
	r = r.free(m.variables)
	least, most := r.span(m.variables)
	if m.infeasible = m.infeasible || least > r.bound; m.infeasible || most <= r.bound {
		return
	}
	r.tighten(m.variables, most)
	r = divided(r, divisor(r), m.variables)
	for strict && r.largest() > reliable {
		r = m.lastDigit(r)
	}
	m.write(divided(r, max(1, ceilDiv(r.largest(), reliable)), m.variables))
}

// exclude fixes at 0 each binary variable that breaks r by itself. That keeps a
// huge coefficient from setting the scale for the others.
func (m *program) exclude(r row[int64]) {
	least, _ := r.span(m.variables)
	for _, t := range r.terms {
		if m.variables[t.variable] == zeroOne && t.coefficient > max(r.bound-least, 0) {
			m.variables[t.variable].high = 0
		}
	}
}

// lastDigit adds the row for the last digits of r, as in a written addition, and
// returns the row for the other digits and the carry. The two say the same as r.
func (m *program) lastDigit(r row[int64]) row[int64] {
	upper, last := divide(r, base, base/2)
	least, most := last.span(m.variables)
	carry := m.newVariable(variable{float64(ceilDiv(least-last.bound, base)), float64(ceilDiv(most-last.bound, base)), true})
	last.terms, upper.terms = append(last.terms, term[int64]{carry, -base}), append(upper.terms, term[int64]{carry, 1})
	m.write(last)
	return upper
}

// write adds a row on whole variables as it is.
func (m *program) write(r row[int64]) {
	// With large coefficients, a solver's rounding can push a set that meets a
	// bound exactly to the wrong side of it. Sums are whole, so a margin keeps
	// such sets and lets no other in.
	f := floats(r)
	if r.largest() > plain {
		f.bound += margin
	}
	m.rows = append(m.rows, f)
}

// inUnits returns a row of the model in the program's variables.
func (m *program) inUnits(own row[float64]) row[float64] {
	r := row[float64]{slices.Clone(own.terms), own.bound}
	for j, t := range r.terms {
		r.terms[j].coefficient *= m.units[t.variable]
	}
	return r
}

// mixed adds a row with continuous variables.
func (m *program) mixed(own row[float64], equation bool) {
	r := m.inUnits(own).free(m.variables)
	if _, most := r.span(m.variables); !equation {
		if most <= r.bound {
			return
		}
		r.tighten(m.variables, most+1e-12*math.Abs(most)) // allowing for rounding
	}
	size := r.largest() / reliable
	for _, t := range r.terms {
		if !m.variables[t.variable].whole {
			size = max(size, math.Abs(t.coefficient))
		}
	}
	size = powerOfTwo(size)
	for j := range r.terms {
		r.terms[j].coefficient /= size
	}
	r.bound /= size
	if m.flows = true; equation {
		m.equations = append(m.equations, r)
	} else {
		m.rows = append(m.rows, r)
	}
}

// powerOfTwo returns one that is near x, or 1 for 0. It scales without error.
func powerOfTwo(x float64) float64 {
	_, exp := math.Frexp(x)
	return math.Ldexp(1, exp)
}

// cutOff adds the no-good cut that only the given set of the elements breaks.
func (m *program) cutOff(set []int, elements int) {
	values := make([]float64, elements)
	for _, e := range set {
		values[e] = 1
	}
	m.cutOffValues(values)
}

// cutOffValues adds the no-good cut that only the given values of the first variables
// break. Each that is not at a bound gets a 0/1 variable for lying below, and one for above.
func (m *program) cutOffValues(values []float64) {
	differs := row[int64]{bound: -1}
	for j, x := range values {
		switch v := m.variables[j]; {
		case x < v.low || x > v.high:
			return
		case v.low == v.high:
		case x == v.low:
			differs.terms, differs.bound = append(differs.terms, term[int64]{j, -1}), differs.bound-int64(x)
		case x == v.high:
			differs.terms, differs.bound = append(differs.terms, term[int64]{j, 1}), differs.bound+int64(x)
		default:
			below, above := m.newVariable(zeroOne), m.newVariable(zeroOne)
			m.write(row[int64]{[]term[int64]{{j, 1}, {below, int64(v.high - x + 1)}}, int64(v.high)})
			m.write(row[int64]{[]term[int64]{{j, -1}, {above, int64(x + 1 - v.low)}}, int64(-v.low)})
			differs.terms = append(differs.terms, term[int64]{below, -1}, term[int64]{above, -1})
		}
	}
	m.atMost(differs, true)
}

// pad adds a row that always holds.
func (m *program) pad() {
	r := row[float64]{terms: sparse(slices.Repeat([]float64{1}, min(2, len(m.variables))))}
	_, most := r.span(m.variables)
	r.bound = most + 1
	m.rows = append(m.rows, r)
}

func floats(r row[int64]) row[float64] {
	f := row[float64]{make([]term[float64], len(r.terms)), float64(r.bound)}
	for j, t := range r.terms {
		f.terms[j] = term[float64]{t.variable, float64(t.coefficient)}
	}
	return f
}
