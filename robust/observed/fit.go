package observed

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/robust"
)

// Solve is [robust.Solve] for objectives with observations. It returns the front with the
// models that it is the front of. If an error stops the fit, a result may come with it that
// does not keep the promise yet.
func Solve[E any](ctx context.Context, p moco.Problem[E], objectives []Objective[E], s *robust.Settings) (result *robust.Result[E], _ []Model[E], _ error) {
	if p == nil {
		return nil, nil, fmt.Errorf("%w: the problem is nil", moco.ErrInvalid)
	}
	models, err := Fit(p.Elements(), objectives, func(models []Model[E]) (front []robust.Solution[E], err error) {
		if result, err = robust.Solve(ctx, p, Objectives(models), s); result != nil {
			front = result.Solutions
		}
		return front, err
	})
	if models == nil {
		result = nil
	}
	return result, models, err
}

// Objectives returns those of some models.
func Objectives[E any](models []Model[E]) []robust.Objective[E] {
	objectives := make([]robust.Objective[E], len(models))
	for i, m := range models {
		objectives[i] = m.Objective
	}
	return objectives
}

// Fit fits objectives to their tables. Solve must return the front for the models that it is
// given, or any solutions for which the promise is to hold. It is called a few times, and last
// with the models that Fit returns. Between calls the costs change only where Quantile does.
//
// If solve fails, Fit returns its error with the models of that call. Any other error matches
// [moco.ErrInvalid] and comes without models. Its cause may be too few times for the risk, an
// element without observations or a Cost, or a Cap that leaves too little room.
func Fit[E any](elements []E, objectives []Objective[E], solve func([]Model[E]) ([]robust.Solution[E], error)) ([]Model[E], error) {
	if solve == nil {
		return nil, fmt.Errorf("%w: the solve function is nil", moco.ErrInvalid)
	}
	s := search[E]{solve: solve}
	fits := make(trial[E], len(objectives))
	for i, o := range objectives {
		var err error
		if fits[i], err = newFit(i, elements, o); err != nil {
			return nil, err
		}
	}
	err := s.run(fits)
	return s.last, err
}

// A trial has a fit for each objective.
type trial[E any] []fit[E]

// covers reports whether t protects at least as much as another.
func (t trial[E]) covers(other trial[E]) bool {
	return slices.EqualFunc(t, other, func(a, b fit[E]) bool { return !a.calibrated() || a.tail == b.tail && a.Gamma >= b.Gamma })
}

// towards returns t with each Γ changed, given that of another trial with the same deviations.
func (t trial[E]) towards(other trial[E], gamma func(own, other float64) float64) trial[E] {
	t = slices.Clone(t)
	for i := range t {
		if t[i].calibrated() && t[i].tail == other[i].tail {
			t[i].Gamma = gamma(t[i].Gamma, other[i].Gamma)
		}
	}
	return t
}

// A search looks for the least budgets whose own front keeps the promise.
type search[E any] struct {
	solve func([]Model[E]) ([]robust.Solution[E], error)
	last  []Model[E]
}

// try solves a trial, and returns the one that its front needs.
func (s *search[E]) try(t trial[E]) (needed trial[E], err error) {
	s.last = make([]Model[E], len(t))
	for i := range t {
		s.last[i] = t[i].Model
	}
	front, err := s.solve(slices.Clone(s.last))
	needed = slices.Clone(t)
	for i := 0; i < len(t) && err == nil; i++ {
		if needed[i].calibrated() {
			if err = needed[i].cover(front); err != nil {
				s.last = nil
			}
		}
	}
	return needed, err
}

// run raises Γ to what the front needs until that is enough, which must come as there are only so
// many sets. A set that has left the front by then may have asked for too much, so it tries
// less a few times: what the last front needs, or else half way down.
func (s *search[E]) run(high trial[E]) error {
	low := high // the latest that was too little
	needed, err := s.try(high)
	for ; err == nil && !high.covers(needed); needed, err = s.try(high) {
		low, high = high, needed.towards(high, math.Max)
	}
	feasible, atHigh := err == nil, true // whether high is, and whether it was the last to be tried
	for tries := 0; err == nil || errors.Is(err, moco.ErrInfeasible); tries++ {
		next := high.towards(low, func(a, b float64) float64 { return math.Ceil((a+b)*50-1e-7) / 100 })
		if feasible && atHigh {
			next = needed
		}
		if near := high.towards(high, func(a, _ float64) float64 { return a * 0.95 }); tries == 4 || next.covers(near) {
			if !atHigh {
				_, err = s.try(high)
			}
			break
		}
		needed, err = s.try(next)
		if atHigh = err == nil && next.covers(needed) || err != nil && !feasible; atHigh {
			high, feasible = next, err == nil
		} else {
			low = next
		}
	}
	return err
}
