package mip

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/pareto"
)

// An amountSearch answers one query of a model whose helpers have costs. As a search
// does for sets, it checks each answer of the solver and cuts off those that fail.
type amountSearch struct {
	*search
	charges    []*charge
	limits     []int64
	continuous bool         // whether a continuous helper has a cost
	excluded   [][]float64  // values of the decided variables that no wanted solution has
	scenarios  []row[int64] // limits in the worst scenarios of answers that broke them
}

// best returns values that keep the conditions and the limits, and a bound on the
// weighted worst case of all such values. The known ones keep the conditions.
func (s *amountSearch) best(ctx context.Context, known [][]float64, gap float64) (start []float64, bound float64, err error) {
	cost := func(values []float64) float64 { return s.weighted(worstCases(s.charges, values)) }
	for _, values := range known {
		if s.admits(values, 1) && (start == nil || cost(values) < cost(start)) {
			start = values
		}
	}
	for tries := 0; tries < 500; tries++ {
		m, scale := s.relaxation(nil, 0)
		if m.gap = min(gap, 0.25); start != nil {
			m.cutoff = cost(start)/scale - margin
		}
		a, err := s.solver.solve(ctx, m, s.memory)
		if start != nil && errors.Is(err, moco.ErrInfeasible) {
			return start, s.whole(m.trusted(m.relaxed(m.cutoff)) * scale), nil
		} else if err != nil {
			return nil, 0, err
		}
		answer := a.values[:len(s.variables)]
		if slices.ContainsFunc(s.excluded, func(old []float64) bool { return slices.Equal(old, answer[:s.decided]) }) {
			return nil, 0, s.solver.wrong(errors.New("its answer breaks a constraint in exact arithmetic"))
		}
		values, err := s.settle(ctx, answer)
		switch {
		case err != nil:
			return nil, 0, err
		case values == nil:
			s.excluded = append(s.excluded, answer[:s.decided])
			continue
		case start != nil && cost(start) < cost(values):
			values = start
		}
		return values, min(s.whole(m.trusted(a.bound)*scale), cost(values)), nil
	}
	return nil, 0, fmt.Errorf("%w: %s keeps breaking the constraints by a hair; lower the Max of the helpers, or choose the other solver", moco.ErrPrecision, s.solver.name)
}

// whole raises a bound on a sole objective to the next value that it can take.
func (s *amountSearch) whole(bound float64) float64 {
	if i := s.sole(); i >= 0 && s.weights[i] == 1 {
		return math.Ceil(bound)
	}
	return bound
}

// admits reports whether values keep the limits. If they break one by no more than so
// many margins, later programs have that limit exactly in their worst scenario.
func (s *amountSearch) admits(values []float64, margins float64) bool {
	worst := worstCases(s.charges, values)
	for i, c := range s.charges {
		over := float64(worst[i] - s.limits[i])
		if over <= 0 || c.continuous != nil || c.groups == nil || over > margins*margin*float64(c.most-c.least)/reliable {
			continue
		}
		exact := row[int64]{bound: s.limits[i]}
		for _, t := range c.scenario(values).merged().terms {
			down := math.Floor(t.coefficient + 0.02)
			if exact.terms = append(exact.terms, term[int64]{t.variable, int64(down)}); t.coefficient-down > 0.02 {
				exact.bound += int64(max(-s.variables[t.variable].low, 0))
			}
		}
		s.scenarios = append(s.scenarios, exact)
	}
	return pareto.Covers(worst, s.limits)
}

// settle returns values that keep the conditions and the limits, with the answer's for
// the decided variables, or nil if there are none.
func (s *amountSearch) settle(ctx context.Context, answer []float64) ([]float64, error) {
	values := slices.Clone(answer)
	kept, helpless := s.keeps(values)
	switch admitted := s.admits(values, math.Inf(1)); {
	case kept && admitted:
		return values, nil
	case helpless || !s.continuous && !admitted:
		return nil, nil
	case !s.continuous:
		if ok, err := s.complete(ctx, values); !ok {
			return nil, err
		}
		return values, nil
	}
	// An optimum lies on a limit, where the solver's tolerance may take it just past.
	for _, inward := range []float64{0, 1e-9, 1e-8, 1e-7, 1e-6} {
		m, _ := s.relaxation(answer[:s.decided], inward)
		a, err := s.solver.solve(ctx, m, s.memory)
		if errors.Is(err, moco.ErrInfeasible) {
			return nil, nil
		} else if err != nil {
			return nil, err
		}
		values = a.values[:len(s.variables)]
		if kept, _ = s.keeps(values); kept && s.admits(values, 0) {
			return values, nil
		}
	}
	return nil, fmt.Errorf("%w: %s keeps the constraints and limits only nearly; lower the Max of the helpers, or choose the other solver", moco.ErrPrecision, s.solver.name)
}

// relaxation returns a program that all wanted values keep, at a cost that is their
// weighted worst case divided by scale. It fixes the first variables at the given values,
// if any, and then moves the limits on continuous costs in by a share of their terms.
func (s *amountSearch) relaxation(fixed []float64, inward float64) (m *program, scale float64) {
	m = s.newProgram(math.Inf(1))
	for j, x := range fixed {
		m.variables[j].low, m.variables[j].high = x, x
	}
	for j := range s.conditions {
		m.require(&s.conditions[j], fixed != nil || s.failures[j] > 0)
	}
	for _, values := range s.excluded {
		m.cutOffValues(values)
	}
	for _, r := range s.scenarios {
		m.atMost(r, true)
	}
	var cost row[float64]
	for i, c := range s.charges {
		limited := s.limits[i] < c.most
		if s.weights[i] == 0 && !limited {
			continue
		}
		sum := c.add(m)
		for _, t := range sum.terms {
			cost.terms = append(cost.terms, term[float64]{t.variable, s.weights[i] * t.coefficient})
		}
		if sum.bound = float64(s.limits[i]); !limited {
			continue
		} else if c.continuous == nil && c.groups == nil {
			exact := row[int64]{bound: s.limits[i]}
			for _, t := range sum.merged().terms {
				exact.terms = append(exact.terms, term[int64]{t.variable, int64(t.coefficient)})
			}
			m.atMost(exact, true)
			continue
		}
		size := powerOfTwo(sum.reach(m.variables) / reliable)
		if sum = sum.merged().times(1 / size); c.continuous == nil {
			sum.bound += margin
		} else {
			sum.bound -= inward * reliable
		}
		m.rows = append(m.rows, sum)
	}
	cost = cost.merged()
	if scale = max(cost.largest()/costly, cost.reach(m.variables)/costly/base); scale == 0 {
		scale = 1
	}
	m.objective = cost.times(1 / scale).terms
	return m, scale
}
