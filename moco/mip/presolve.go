package mip

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/robustmoco/robustmoco/internal/decimal"
	"github.com/robustmoco/robustmoco/moco"
)

// presolve prepares a model that has all its constraints.
func (m *model) presolve() error {
	var sides []row[float64]
	for _, c := range m.helped {
		sides = append(sides, c.sides(c.equation)...)
	}
	// With narrow helpers, a big M can shrink to the most that need ever flow.
	const rounds = 8
	for round, narrowed := 0, true; narrowed && round < rounds; round++ {
		narrowed = m.dropSurplus(sides)
		for _, whole := range []bool{false, true} {
			narrowed = m.dropCycles(whole) || narrowed
		}
		for _, r := range sides {
			narrowed = m.narrow(r) || narrowed
		}
	}
	for _, c := range m.given {
		m.addConditions(c)
	}
	m.given, m.exactRows = nil, sync.OnceValue(m.rationalRows)
	m.findCliques()
	return m.chooseUnits()
}

// allowance is the share of a row's numbers that is left for noise and rounding.
const allowance = 1e-9

// dropSurplus lowers each helper's upper bound to where the rows that want it
// large hold whatever the other variables are. Going further helps no set. It
// reports whether it has halved a helper's range.
func (m *model) dropSurplus(rows []row[float64]) (halved bool) {
	needed := make([]float64, len(m.variables)) // above the lower bound
	for _, r := range rows {
		_, most := r.span(m.variables)
		size := math.Abs(r.bound)
		for _, t := range r.terms {
			size += math.Abs(t.coefficient * m.variables[t.variable].low)
		}
		for _, t := range r.terms {
			if t.coefficient < 0 {
				needed[t.variable] = max(needed[t.variable], (most-r.bound+allowance*(size+math.Abs(most)))/-t.coefficient)
			}
		}
	}
	for j := m.elements; j < len(m.variables); j++ {
		v := &m.variables[j]
		if v.whole {
			needed[j] = math.Ceil(needed[j])
		}
		if needed[j] < (v.high-v.low)/2 && !m.keen[j] {
			v.high, halved = v.low+needed[j], true
		}
	}
	return halved
}

// narrow tightens the bounds of the helpers to what r implies, and reports likewise.
func (m *model) narrow(r row[float64]) (halved bool) {
	room, size := r.bound, math.Abs(r.bound)
	for _, t := range r.terms {
		v := m.variables[t.variable]
		least := min(t.coefficient*v.low, t.coefficient*v.high)
		room, size = room-least, size+math.Abs(least)
	}
	room += allowance * size
	for _, t := range r.terms {
		v, reach := &m.variables[t.variable], max(room, 0)/math.Abs(t.coefficient)
		if v.whole {
			reach = math.Floor(reach)
		}
		if t.variable < m.elements || !(reach < (v.high-v.low)/2) {
			continue
		}
		if halved = true; t.coefficient > 0 {
			v.high = v.low + reach
		} else {
			v.low = v.high - reach
		}
	}
	return halved
}

// By how much a big M may exceed an amount that its helper has to meet.
const (
	wideLink   = 1e5 // GLPK lets that amount pass an element that is nearly 0
	widestLink = 1e7 // further on, CBC loses solutions
)

// chooseUnits measures each continuous helper in about a thousandth of the largest
// amount that it is compared with. The user's units then play no part, and a big
// M is no large coefficient. It fails if other amounts then vanish.
func (m *model) chooseUnits() error {
	amounts, links := make([]float64, len(m.variables)), make([]float64, len(m.variables))
	for _, r := range m.helped {
		link := m.link(r.row)
		for _, t := range r.terms {
			if j, v := t.variable, m.variables[t.variable]; !v.whole {
				amounts[j] = max(amounts[j], max(link, math.Abs(r.bound))/math.Abs(t.coefficient))
				links[j] = max(links[j], min(link/math.Abs(t.coefficient), v.high-v.low))
			}
		}
	}
	for _, r := range m.helped {
		amount := max(m.link(r.row), math.Abs(r.bound))
		for _, t := range r.terms {
			ratio := links[t.variable] * math.Abs(t.coefficient) / amount
			if amount == 0 || ratio > 1e13 && decimal.Computed(amount) { // noise for 0
				continue
			}
			if m.wide = m.wide || ratio > wideLink; ratio > widestLink {
				return &moco.InputError{Objective: -1, Element: -1, Label: r.label, Err: fmt.Errorf(
					"%w: a helper that must meet %v here has a big M of %v elsewhere; lower its Max, or make it Whole",
					moco.ErrPrecision, amount/math.Abs(t.coefficient), links[t.variable])}
			}
		}
	}
	usual := slices.Max(append(amounts, 0)) // for a helper that meets only others
	m.units = make([]float64, len(m.variables))
	for j, v := range m.variables {
		if m.units[j] = 1; !v.whole {
			m.units[j] = powerOfTwo(min(cmp.Or(amounts[j], usual), max(-v.low, v.high)) / 1000)
		}
	}
	return nil
}

// link returns the most that one whole variable adds to r or takes from it.
func (m *model) link(r row[float64]) (most float64) {
	for _, t := range r.terms {
		if v := m.variables[t.variable]; v.whole {
			most = max(most, math.Abs(t.coefficient)*max(-v.low, v.high))
		}
	}
	return most
}

// findCliques partitions the elements by the conditions that allow at most one of
// theirs, the longest first.
func (m *model) findCliques() {
	var rows []row[int64]
	for _, c := range m.conditions {
		if c.kind == continuous || c.helped {
			continue
		}
		for _, r := range c.scaled.sides(c.equation) {
			if !slices.ContainsFunc(r.terms, func(t term[int64]) bool { return t.coefficient < 0 || 2*t.coefficient <= r.bound }) {
				rows = append(rows, r)
			}
		}
	}
	slices.SortStableFunc(rows, func(a, b row[int64]) int { return len(b.terms) - len(a.terms) })
	placed := make([]bool, m.elements)
	for _, r := range rows {
		var clique []int
		for _, t := range r.terms {
			if !placed[t.variable] {
				clique, placed[t.variable] = append(clique, t.variable), true
			}
		}
		if len(clique) > 0 {
			m.cliques = append(m.cliques, clique)
		}
	}
	for e := range placed {
		if !placed[e] {
			m.cliques = append(m.cliques, []int{e})
		}
	}
}
