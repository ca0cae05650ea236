package mip

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/robustmoco/robustmoco/internal/decimal"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/moco/mip/internal/exact"
)

// complete reports whether some values of the helpers keep the constraints with the
// elements of an answer, and if so puts them into it. The solver is asked first, as it
// is faster, unless the helpers are beyond it.
func (s *search) complete(ctx context.Context, answer []float64) (bool, error) {
	ways := []func(context.Context, []float64) ([]float64, error){s.completeBySolver, s.completeExactly}
	if s.long {
		ways = ways[1:]
	}
	var broken int
	for _, way := range ways {
		values, err := way(ctx, answer)
		if values == nil {
			return false, err
		}
		if broken = slices.IndexFunc(s.conditions, func(c condition) bool { return !c.keeps(values) }); broken < 0 {
			copy(answer, values)
			return true, nil
		}
	}
	return false, fmt.Errorf("%w: %s: the helpers keep it only within the noise of its numbers; round those to 12 digits",
		moco.ErrPrecision, s.conditions[broken].label)
}

// completeBySolver returns values for all variables, or nil if there are none.
func (s *search) completeBySolver(ctx context.Context, answer []float64) ([]float64, error) {
	// With the elements fixed no M is left, and small amounts can be told apart.
	m := s.newProgram(1)
	for e, x := range answer[:s.decided] {
		m.variables[e].low, m.variables[e].high = x, x
	}
	for j := range s.conditions {
		if c := &s.conditions[j]; c.helped {
			m.require(c, true)
		}
	}
	switch a, err := s.solver.solve(ctx, m, s.memory); {
	case errors.Is(err, moco.ErrInfeasible):
		return nil, nil
	case err != nil:
		return nil, err
	default:
		return a.values[:len(s.variables)], nil
	}
}

// completeExactly does the same in rational numbers. If there are no values, it learns why
// where it can: the reason becomes a condition on the elements, which rules out all
// sets that fail likewise (a feasibility cut; Benders 1962).
func (s *search) completeExactly(ctx context.Context, answer []float64) (values []float64, err error) {
	// The solver's values of the short helpers mostly serve, and leave less to search.
	var found []*big.Rat
	var reason *exact.Row
	isShort := func(v variable) bool { return v.whole && !v.long() }
	if slices.ContainsFunc(s.variables[s.decided:], isShort) {
		found, _, _ = exact.Solve(ctx, s.exactVariables(answer, func(j int) bool { return isShort(s.variables[j]) }), s.exactRows())
	}
	if found == nil {
		found, reason, err = exact.Solve(ctx, s.exactVariables(answer, func(j int) bool { return j < s.decided }), s.exactRows())
	}
	switch {
	case errors.Is(err, exact.ErrUndecided):
		return nil, s.undecided("a search finds " + err.Error())
	case err != nil:
		return nil, err
	case found == nil && !s.learn(reason, answer):
		const most = 500
		if s.unexplained++; s.unexplained > most {
			return nil, s.undecided(fmt.Sprint("over ", most, " sets have failed only because no whole values fit"))
		}
	}
	for _, x := range found {
		value, _ := x.Float64()
		values = append(values, value)
	}
	return values, nil
}

// undecided returns the error for whole helpers that are too hard. It names the
// condition with helpers that most answers have broken.
func (s *search) undecided(what string) error {
	worst := -1
	for j, c := range s.conditions {
		if c.helped && (worst < 0 || s.failures[j] > s.failures[worst]) {
			worst = j
		}
	}
	return fmt.Errorf("%w: %s: %s; make its whole helpers continuous", moco.ErrPrecision, s.conditions[worst].label, what)
}

// exactVariables returns the variables, some of them fixed at their values in an answer.
func (m *model) exactVariables(answer []float64, fixed func(j int) bool) []exact.Variable {
	variables := make([]exact.Variable, len(m.variables))
	for j, v := range m.variables {
		if fixed(j) {
			v.low, v.high = answer[j], answer[j]
		}
		variables[j] = v.exact()
		variables[j].Start = decimal.Rat(answer[j])
	}
	return variables
}

func (v variable) exact() exact.Variable {
	return exact.Variable{Low: decimal.Rat(decimal.Least(v.low)), High: decimal.Rat(decimal.Most(v.high)), Whole: v.whole}
}

// rationalRows returns the conditions with helpers in rational numbers.
func (m *model) rationalRows() (rows []exact.Row) {
	for _, c := range m.conditions {
		switch {
		case !c.helped:
		case c.kind == lossless:
			for _, side := range c.scaled.sides(c.equation) {
				r := exact.Row{Bound: big.NewRat(side.bound, 1)}
				for _, t := range side.terms {
					r.Terms = append(r.Terms, exact.Term{Variable: t.variable, Coefficient: big.NewRat(t.coefficient, 1)})
				}
				rows = append(rows, r)
			}
		default:
			for _, side := range c.own.sides(c.equation) {
				if c.kind == continuous {
					side.bound += allowance * math.Abs(side.bound)
				}
				rows = append(rows, m.rational(side))
			}
		}
	}
	return rows
}

// rational reads a row with its noise in favour of all values.
func (m *model) rational(own row[float64]) exact.Row {
	r := exact.Row{Bound: decimal.Rat(decimal.Most(own.bound))}
	for _, t := range slices.SortedFunc(slices.Values(own.terms), byVariable) {
		least := decimal.Rat(decimal.Least(t.coefficient))
		if last := len(r.Terms) - 1; last >= 0 && r.Terms[last].Variable == t.variable {
			r.Terms[last].Coefficient.Add(r.Terms[last].Coefficient, least)
		} else {
			r.Terms = append(r.Terms, exact.Term{Variable: t.variable, Coefficient: new(big.Rat).Set(least)})
		}
		// The least coefficient raises the sum where a helper is negative.
		if low := m.variables[t.variable].exact().Low; low.Sign() < 0 {
			r.Bound.Add(r.Bound, low.Mul(low, least.Sub(least, decimal.Rat(decimal.Most(t.coefficient)))))
		}
	}
	r.Terms = slices.DeleteFunc(r.Terms, func(t exact.Term) bool { return t.Coefficient.Sign() == 0 })
	return r
}

// learn adds what a row says of the elements whatever the helpers are, if the
// answer breaks that. It reports whether it did.
func (s *search) learn(reason *exact.Row, answer []float64) bool {
	if reason == nil {
		return false
	}
	var terms []exact.Term
	bound, size := new(big.Rat).Set(reason.Bound), new(big.Rat)
	for _, t := range reason.Terms {
		switch v := s.variables[t.Variable].exact(); {
		case t.Variable < s.elements:
			terms = append(terms, t)
			size.Add(size, new(big.Rat).Abs(t.Coefficient))
		case t.Coefficient.Sign() > 0:
			bound.Sub(bound, v.Low.Mul(v.Low, t.Coefficient))
		default:
			bound.Sub(bound, v.High.Mul(v.High, t.Coefficient))
		}
	}
	// Elements are not negative, so rounding every number down loses no set.
	size.Add(size, new(big.Rat).Abs(bound))
	unit := slices.MaxFunc([]*big.Rat{exact.Unit(terms), size.Quo(size, big.NewRat(decimal.Huge, 1))}, (*big.Rat).Cmp)
	floor := func(x *big.Rat) int64 { return exact.Floor(new(big.Rat).Quo(x, unit)).Num().Int64() }
	cut := condition{scaled: row[int64]{bound: floor(bound)}}
	for _, t := range terms {
		cut.scaled.terms = append(cut.scaled.terms, term[int64]{t.Variable, floor(t.Coefficient)})
	}
	if cut.scaled = cut.scaled.merged(); cut.keeps(answer) {
		return false
	}
	s.conditions, s.failures = append(slices.Clip(s.conditions), cut), append(s.failures, 0)
	return true
}
