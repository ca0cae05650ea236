package mip

import "math"

// A solver's tolerances are relative to the sums that it computes, so small
// coefficients are not enough: it cannot tell a load of 10^9 from that load plus
// one, and drops feasible branches. A whole helper that can be so large is called
// long, and no solver is asked to make it whole. It gets a continuous share of the
// helper's range instead, in rows with room to spare. That is a relaxation in small
// numbers. Whether its sets have whole values is then decided in completion.go.

// short is the largest size of a whole variable that a solver is trusted with.
const short = 1000

func (v variable) long() bool { return v.whole && max(-v.low, v.high) > short }

// share returns the continuous variable that stands for a long one, and its unit.
func (v variable) share() (share variable, unit float64) {
	const steps = 1024 // to which bounds are widened, lest they nearly meet
	unit = powerOfTwo(max(-v.low, v.high))
	return variable{math.Floor(v.low/unit*steps) / steps, math.Ceil(v.high/unit*steps) / steps, false}, unit
}

// addCongruence gives back to the solver what an equation loses when its long
// helpers need not be whole. If they only add multiples of g, the other terms must
// leave the same remainder as the bound. That takes only a short helper.
func (m *model) addCongruence(label string, equation row[int64]) {
	var g int64
	for _, t := range equation.terms {
		if m.variables[t.variable].long() {
			g = gcd(g, t.coefficient)
		}
	}
	if g <= 1 || g > maxWhole {
		return
	}
	_, rest := divide(equation, g, g/2)
	least, most := rest.span(m.variables)
	multiples := variable{float64(floorDiv(least-rest.bound, g)), float64(ceilDiv(most-rest.bound, g)), true}
	if !multiples.long() {
		rest.terms, m.variables = append(rest.terms, term[int64]{len(m.variables), -g}), append(m.variables, multiples)
		m.addConditions(constraint{floats(rest), label, true})
	}
}

// loose adds a row with long helpers. It is scaled so that no term exceeds what is
// reliable, and rounded outward: a term that is then too small to matter is left out.
func (m *program) loose(own row[float64]) {
	r := m.inUnits(own)
	reach := func(t term[float64]) float64 {
		v := m.variables[t.variable]
		return math.Abs(t.coefficient) * max(-v.low, v.high)
	}
	var size float64
	for _, t := range r.terms {
		r.bound += 1e-12 * reach(t) // for noise and rounding
	}
	r = r.merged().free(m.variables)
	least, most := r.span(m.variables)
	if m.infeasible = m.infeasible || least > r.bound; m.infeasible || most <= r.bound {
		return
	}
	r.tighten(m.variables, most+1e-12*math.Abs(most))
	for _, t := range r.terms {
		size = max(size, reach(t))
	}
	size = powerOfTwo(size / reliable)
	scaled := row[float64]{bound: r.bound/size + margin}
	for _, t := range r.terms {
		if t.coefficient /= size; reach(t) < margin {
			scaled.bound += reach(t)
		} else {
			scaled.terms = append(scaled.terms, t)
		}
	}
	m.flows, m.rows = true, append(m.rows, scaled)
}
