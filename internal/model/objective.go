// Package model is the uncertainty model in integers: it checks and scales the
// user's objectives and defines the worst case of a set.
//
// Every objective here is minimised. Costs are integers in the objective's own
// scale. Worst cases, and bounds on them, are values: integers in a scale that
// is Unit times finer, to make room for a fractional Γ or cap.
package model

import (
	"fmt"
	"math"

	"github.com/robustmoco/robustmoco/moco"
)

// Spec is the underlying type of robust.Objective.
type Spec[E any] = struct {
	Name       string
	Cost       func(E) (nominal, deviation float64)
	Gamma      float64
	Maximize   bool
	Cap        float64
	Resolution float64
	LimitOnly  bool
}

// An Objective is a Spec with its costs read and scaled. It is immutable.
type Objective struct {
	Name      string
	Index     int // its place among the user's objectives
	LimitOnly bool
	*Costs
	Budget

	sign               int64 // -1 if the user maximises
	userGamma, userCap float64
}

// New reads, checks and scales the costs of the elements.
func New[E any, S ~Spec[E]](elements []E, specs []S) ([]Objective, error) {
	if len(specs) == 0 {
		return nil, fmt.Errorf("%w: no objectives", moco.ErrInvalid)
	}
	objectives := make([]Objective, len(specs))
	for i, s := range specs {
		var err error
		if objectives[i], err = newObjective(i, elements, Spec[E](s)); err != nil {
			return nil, err
		}
	}
	return objectives, nil
}

func newObjective[E any](index int, elements []E, s Spec[E]) (Objective, error) {
	o := Objective{Name: s.Name, Index: index, LimitOnly: s.LimitOnly, sign: 1, userCap: s.Cap}
	if s.Maximize {
		o.sign = -1
	}
	if s.Cost == nil {
		return o, o.Errorf(-1, "the Cost function is nil")
	}
	if !(s.Cap >= 0) {
		return o, o.Errorf(-1, "cap %v is negative or NaN", s.Cap)
	}
	nominal, deviation := make([]float64, len(elements)), make([]float64, len(elements))
	for e, element := range elements {
		c, d := s.Cost(element)
		if math.IsNaN(c) || math.IsInf(c, 0) {
			return o, o.Errorf(e, "nominal cost %v is not finite", c)
		}
		if !(d >= 0) || math.IsInf(d, 0) {
			return o, o.Errorf(e, "deviation %v is negative or not finite", d)
		}
		nominal[e], deviation[e] = float64(o.sign)*c, d
	}
	if err := o.scale(nominal, deviation, s.Resolution); err != nil {
		return o, err
	}
	return o.WithGamma(s.Gamma)
}

// Errorf returns an error about this objective and an element, or -1 for none.
func (o *Objective) Errorf(element int, format string, args ...any) error {
	return &moco.InputError{Objective: o.Index, Name: o.Name, Element: element, Err: fmt.Errorf(format, args...)}
}

// WithCost returns s for another type of element. The cost stays nil if that of s is.
func WithCost[E, F any, S ~Spec[E]](s S, cost func(F) (nominal, deviation float64)) Spec[F] {
	o := Spec[E](s)
	if o.Cost == nil {
		cost = nil
	}
	return Spec[F]{o.Name, cost, o.Gamma, o.Maximize, o.Cap, o.Resolution, o.LimitOnly}
}
