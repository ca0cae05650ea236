package mip

import (
	"math"
	"math/big"
	"slices"

	"github.com/robustmoco/robustmoco/internal/decimal"
	"github.com/robustmoco/robustmoco/moco/mip/internal/exact"
)

// A model is the user's constraints, ready to be written and checked. It does not
// change once New has returned.
type model struct {
	elements   int
	decided    int          // how many variables identify a solution: the elements and the whole helpers with costs
	keen       map[int]bool // the helpers whose costs may fall as they grow
	variables  []variable
	helpers    map[*Helper]int // their variables
	units      []float64       // by variable, the amount that 1 stands for in a program
	conditions []condition
	given      []constraint       // until presolve has made conditions of them
	helped     []constraint       // those with helpers, merged
	long       bool               // whether a condition is
	exactRows  func() []exact.Row // the conditions with helpers
	wide       bool               // whether it has a big M beyond wideLink
	cliques    [][]int            // a partition of the elements; no set has two of one part
}

// A condition is one side of a constraint, or both sides of a simple equation.
type condition struct {
	label    string
	kind     kind
	own      row[float64] // the user's numbers
	scaled   row[int64]   // unless continuous; all that keeps own keeps this
	equation bool
	helped   bool // whether it has a helper
	long     bool // whether it has a long one
}

// A constraint is a row or an equation in the user's numbers.
type constraint struct {
	row[float64]
	label    string
	equation bool
}

type kind int

const (
	lossless   kind = iota // scaled says the same as own
	rounded                // own has more digits than scaled
	continuous             // it has a helper that is not whole
)

func newModel(elements int) *model {
	return &model{
		elements: elements, decided: elements, variables: slices.Repeat([]variable{zeroOne}, elements),
		helpers: map[*Helper]int{}, keen: map[int]bool{},
	}
}

// helper returns the variable of h.
func (m *model) helper(h *Helper) (int, error) {
	if v, ok := m.helpers[h]; ok {
		return v, nil
	}
	v, err := h.variable()
	m.helpers[h], m.variables = len(m.variables), append(m.variables, v)
	return m.helpers[h], err
}

// add adds the constraint that the sum of r has the given relation to its bound.
func (m *model) add(label string, r row[float64], relation Relation) {
	if relation == AtLeast {
		r = r.negated()
	}
	m.given = append(m.given, constraint{r, label, relation == Exactly})
	if slices.ContainsFunc(r.terms, func(t term[float64]) bool { return t.variable >= m.elements }) {
		m.helped = append(m.helped, constraint{r.merged(), label, relation == Exactly})
	}
}

// addConditions adds the condition for a constraint, and the other side of an
// equation. The bounds of the variables must be final.
func (m *model) addConditions(given constraint) {
	c, equal := m.newCondition(given.label, given.row), false
	c.long = slices.ContainsFunc(given.terms, func(t term[float64]) bool { return m.variables[t.variable].long() })
	if m.long = m.long || c.long; given.equation {
		other := m.newCondition(given.label, given.negated())
		equal, other.long = c.kind == lossless && other.kind == lossless && c.scaled.bound == -other.scaled.bound, c.long
		// Solvers do better with an equation, where it needs no margin.
		if c.equation = c.kind == continuous || equal && c.scaled.largest() <= plain; !c.equation {
			m.conditions = append(m.conditions, other)
		}
	}
	if m.conditions = append(m.conditions, c); equal && c.long {
		m.addCongruence(c.label, c.scaled)
	}
}

func (m *model) newCondition(label string, own row[float64]) condition {
	c := condition{label: label, own: own}
	coefficients := make([]float64, len(own.terms))
	var total float64
	for j, t := range own.terms {
		v := m.variables[t.variable]
		if c.helped = c.helped || t.variable >= m.elements; !v.whole {
			return condition{label: label, kind: continuous, own: own.merged(), helped: true}
		}
		coefficients[j], total = t.coefficient, total+math.Abs(t.coefficient)*max(-v.low, v.high, 1)
	}
	// The sum must stay far below decimal.Huge, whatever the helpers are.
	exp := decimal.Below(coefficients).Exp
	if c.helped {
		exp = max(exp, int(math.Ceil(math.Log10(min(total, math.MaxFloat64))))-17)
	}
	c.scaled.bound = decimal.Floor(decimal.Most(own.bound), exp)
	for _, t := range own.terms {
		least, most := decimal.Floor(decimal.Least(t.coefficient), exp), decimal.Ceil(decimal.Most(t.coefficient), exp)
		c.scaled.terms = append(c.scaled.terms, term[int64]{t.variable, least})
		if least != most {
			// Rounding a coefficient down raises the sum where a helper is negative.
			c.kind = rounded
			c.scaled.bound += (most - least) * int64(max(-m.variables[t.variable].low, 0))
		}
	}
	c.scaled = c.scaled.merged()
	c.scaled = divided(c.scaled, divisor(c.scaled), m.variables)
	return c
}

// tolerance is the share of its terms' sizes by which a continuous condition may
// be broken.
const tolerance = 1e-7

// keeps reports whether the values of the variables keep c.
func (c *condition) keeps(values []float64) bool {
	if c.kind == continuous {
		excess, size := c.own.sum(values)-c.own.bound, math.Inf(1)
		for _, t := range c.own.terms {
			size = min(size, math.Abs(t.coefficient)) // in case all values are about 0
		}
		for _, t := range c.own.terms {
			size += math.Abs(t.coefficient * values[t.variable])
		}
		return excess <= tolerance*size && (!c.equation || -excess <= tolerance*size)
	}
	if sum := c.scaled.sum(values); sum > c.scaled.bound || c.equation && sum < c.scaled.bound {
		return false
	}
	if c.kind == lossless {
		return true
	}
	room := decimal.Rat(decimal.Most(c.own.bound))
	for _, t := range c.own.terms {
		if x := values[t.variable]; x != 0 {
			reading := decimal.Least(math.Copysign(1, x) * t.coefficient)
			room.Sub(room, new(big.Rat).Mul(decimal.Rat(reading), decimal.Rat(math.Abs(x))))
		}
	}
	return room.Sign() >= 0
}
