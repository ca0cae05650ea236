package mip

import (
	"errors"
	"fmt"
	"math"

	"github.com/robustmoco/robustmoco/internal/decimal"
	"github.com/robustmoco/robustmoco/moco"
)

// A Constraint compares a sum over the chosen elements, and any helpers, with a
// bound. Its numbers must be finite, and are read as the shortest decimals that
// identify them, so 0.1 + 0.2 is exactly 0.3. A number of more than 15 digits is
// taken to be computed, and its last bits count in a set's favour.
type Constraint[E any] struct {
	// Name is used in error messages. It may be empty.
	Name string

	// Coefficient returns what an element adds to the sum. It is called once for
	// each element, by New. It may be nil unless Terms is.
	Coefficient func(E) float64

	// Relation tells how the sum must compare with Bound. Zero is AtMost.
	Relation Relation

	// Bound is the right-hand side.
	Bound float64

	// Terms are added to the sum. They suit a constraint on a few of many elements,
	// as New then takes time only for those. A variable may occur more than once.
	Terms []Term
}

// A Relation is how a constraint's sum must compare with its bound.
type Relation int

// The relations of a constraint.
const (
	AtMost  Relation = iota // sum ≤ bound
	AtLeast                 // sum ≥ bound
	Exactly                 // sum = bound
)

// A Term is a coefficient times a variable: the helper if there is one, and
// otherwise the element, which is 1 if it is chosen and 0 if not.
type Term struct {
	Coefficient float64
	Element     int // an index into the elements
	Helper      *Helper
}

// A Helper is a variable that is not an element, such as a flow or a load. A set is
// feasible if some values of the helpers keep all constraints. [Solve] lets helpers
// have costs, and returns their values. Terms share a helper by pointing to the same one.
type Helper struct {
	// Min and Max bound its value. Both are finite. The closer they are to the
	// values that can occur, the better the solvers do.
	Min, Max float64

	// Whole restricts it to whole numbers.
	Whole bool

	// Name is used in error messages. It may be empty.
	Name string
}

func (h *Helper) label() string {
	if h.Name != "" {
		return fmt.Sprintf("helper %q", h.Name)
	}
	return "a helper"
}

// maxWhole is the largest size of a whole helper.
const maxWhole = 1e15

func (h *Helper) variable() (variable, error) {
	v := variable{h.Min, h.Max, h.Whole}
	if h.Whole && finite(h.Min) && finite(h.Max) {
		v.low, v.high = math.Ceil(decimal.Least(h.Min)), math.Floor(decimal.Most(h.Max))
	}
	switch {
	case !finite(h.Min) || !finite(h.Max):
		return v, fmt.Errorf("the bounds of %s, %v and %v, are not finite", h.label(), h.Min, h.Max)
	case v.low > v.high:
		return v, fmt.Errorf("%s has no value from %v to %v", h.label(), h.Min, h.Max)
	case h.Whole && max(-v.low, v.high) > maxWhole:
		return v, fmt.Errorf("%w: %s from %v to %v is whole and has more than 15 digits", moco.ErrPrecision, h.label(), h.Min, h.Max)
	}
	return v, nil
}

// read checks the constraint with the given index and returns its terms. It adds
// to m the helpers that it meets for the first time.
func (c Constraint[E]) read(index int, elements []E, m *model) ([]term[float64], error) {
	switch {
	case c.Coefficient == nil && c.Terms == nil:
		return nil, c.fault(index, -1, errors.New("the Coefficient function is nil, and so is Terms; for an empty sum, set Terms to []mip.Term{}"))
	case c.Relation < AtMost || c.Relation > Exactly:
		return nil, c.fault(index, -1, fmt.Errorf("unknown relation %d", c.Relation))
	case !finite(c.Bound):
		return nil, c.fault(index, -1, fmt.Errorf("bound %v is not finite", c.Bound))
	}
	given := c.Terms[:len(c.Terms):len(c.Terms)]
	for e := 0; c.Coefficient != nil && e < len(elements); e++ {
		if a := c.Coefficient(elements[e]); a != 0 {
			given = append(given, Term{Coefficient: a, Element: e})
		}
	}
	terms := make([]term[float64], 0, len(given))
	for _, t := range given {
		v, element := t.Element, t.Element
		var err error
		switch h := t.Helper; {
		case h == nil && (v < 0 || v >= len(elements)):
			element, err = -1, fmt.Errorf("a term names element %d of %d", v, len(elements))
		case h == nil:
		case v != 0:
			element, err = -1, fmt.Errorf("a term names both element %d and a helper", v)
		default:
			element = -1
			v, err = m.helper(h)
		}
		if err == nil && !finite(t.Coefficient) {
			err = fmt.Errorf("coefficient %v is not finite", t.Coefficient)
		}
		if err != nil {
			return nil, c.fault(index, element, err)
		}
		if t.Coefficient != 0 {
			terms = append(terms, term[float64]{v, t.Coefficient})
		}
	}
	return terms, nil
}

func (c Constraint[E]) label(index int) string {
	if c.Name != "" {
		return fmt.Sprintf("constraint %q", c.Name)
	}
	return fmt.Sprint("constraint ", index)
}

// fault names the constraint and, unless it is -1, the element.
func (c Constraint[E]) fault(index, element int, err error) error {
	label := c.label(index)
	if element >= 0 {
		label += fmt.Sprint(": element ", element)
	}
	return &moco.InputError{Objective: -1, Element: element, Label: label, Err: err}
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
