package mps

import (
	"cmp"
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/robust"
)

// finish applies the defaults, and parts the objectives from the constraints.
func (p *parser) finish() (*File, error) {
	for j, v := range p.Variables {
		if v.Whole && !p.bounded[j].any {
			v.Max = 1
			p.warnf("whole variables without a bound, such as %s, are taken to be 0 or 1; a bound of the type PL lifts that", text.Quote(v.Name))
		} else if v.Max < 0 && !p.bounded[j].below {
			v.Min = -inf
			p.warnf("variables with only a negative upper bound, such as %s, are taken to have no lower one", text.Quote(v.Name))
		}
	}
	seen := slices.Repeat([]int{-1}, len(p.Variables)) // the latest row of each
	for i, e := range p.entries {
		for _, t := range e.terms {
			if seen[t.variable] == i {
				return nil, p.in.ErrorAt(0, "", "the column %s has two coefficients in the row %s", text.Quote(p.Variables[t.variable].Name), text.Quote(e.name))
			}
			seen[t.variable] = i
		}
		switch e.low, e.high = e.sides(); {
		case e.kind != "N" && e.low < inf && e.high > -inf:
			p.rows = append(p.rows, e.row)
		case e.kind != "N" || !text.Finite(e.rhs):
			return nil, p.in.ErrorAt(0, "", "the row %s cannot have an infinite right-hand side", text.Quote(e.name))
		case len(p.Objectives) == 64:
			return nil, p.in.ErrorAt(0, "", "there are more objectives than the limit of 64")
		default:
			p.addObjective(e)
		}
	}
	if len(p.Objectives) == 0 || len(p.Variables) == 0 {
		return nil, p.in.ErrorAt(0, "", "the model needs a row of the type N, and a column")
	}
	f := p.File
	f.columns, f.boundSet = len(f.Variables), cmp.Or(p.sets["BOUNDS"], "BND")
	return &f, nil
}

// sides returns the bounds of a constraint.
func (e entry) sides() (low, high float64) {
	beside := func(width float64) float64 {
		if !text.Finite(width) || !text.Finite(e.rhs) {
			return e.rhs + width
		}
		return text.Difference(e.rhs, -width)
	}
	width := math.Abs(e.width)
	if !e.ranged && e.kind != "E" {
		width = inf
	}
	if e.kind == "L" || e.kind == "E" && e.width < 0 {
		if width == inf {
			return -inf, e.rhs
		}
		return beside(-width), e.rhs
	} else if width == inf {
		return e.rhs, inf
	}
	return e.rhs, beside(width)
}

func (p *parser) addObjective(e entry) {
	costs := make(map[*Variable]float64, len(e.terms))
	for _, t := range e.terms {
		costs[p.Variables[t.variable]] = t.coefficient
	}
	if e.rhs != 0 {
		p.warnf("the right-hand side of %s is taken as the negative of its constant; GLPK would take it as the constant", text.Quote(e.name))
	}
	cost := func(v *Variable) (nominal, deviation float64) { return costs[v], 0 }
	p.Objectives, p.Constants = append(p.Objectives, robust.Objective[*Variable]{Name: e.name, Maximize: p.maximize, Cost: cost}), append(p.Constants, 0-e.rhs)
}
