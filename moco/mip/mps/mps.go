// Package mps reads mixed-integer programs with several objectives from MPS files, as Pyomo,
// JuMP, PuLP, Zimpl and most solvers write them.
//
// Each row of the type N is an objective, as in the .mop files of PolySCIP. OBJSENSE applies to
// them all. The format may be free or fixed, and the file packed with gzip or bzip2. It may have
// RANGES, integer markers, and the bounds UP, LO, FX, FR, MI, PL, BV, LI, UI, SC and SI.
//
// # Where solvers differ
//
// The reader follows CBC in these cases, and warns of each:
//
//   - A whole variable with no entry in BOUNDS is 0 or 1.
//   - A negative upper bound without a lower one leaves the variable unbounded below.
//   - The right-hand side of an objective is the negative of its constant.
//   - Of several sets of right-hand sides, ranges or bounds, the first counts.
//
// A bound of 1e20 or more is infinite. Quadratic terms, indicators and ordered sets are refused.
//
// # Limits
//
// A line may have 1 MiB, a file 1 GiB unpacked, and a model 64 objectives. Reading takes time
// and memory in proportion to the file, and stops at a third of the memory that Linux has left.
package mps

import (
	"io"

	"github.com/robustmoco/robustmoco/internal/input/memory"
	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/moco/mip"
	"github.com/robustmoco/robustmoco/robust"
)

// A File is a program as it was read. Its variables and objectives may be changed before
// [File.Model] is called, but not added or reordered.
type File struct {
	Variables []*Variable // in the order of the file

	// Objectives give what one unit of each variable costs, without deviations. All the units of
	// a variable deviate together.
	Objectives []robust.Objective[*Variable]

	// Constants has what each objective adds to all solutions.
	Constants []float64

	// Warnings tell, in a sentence each, what was left out or assumed.
	Warnings []string

	rows     []row
	columns  int
	boundSet string
}

// A Variable is a column.
type Variable struct {
	Name     string
	Min, Max float64 // either may be infinite
	Whole    bool
	OrZero   bool // whether it may also be 0, outside its bounds
}

// A row is a sum within two bounds, which may be infinite.
type row struct {
	name      string
	terms     []term
	low, high float64
}

type term struct {
	variable    int
	coefficient float64
}

// Read reads a file. The name is for messages. An error names the line of the fault, and matches
// [moco.ErrInvalid].
func Read(name string, r io.Reader) (*File, error) {
	if r == nil {
		return nil, text.Invalidf("the reader is nil")
	}
	in, err := text.Open(name, r, text.Limits{Bytes: 1 << 30, Memory: memory.NewGuard(0)})
	if err != nil {
		return nil, text.Public(err)
	}
	f, err := parse(in)
	return f, text.Public(err)
}

// Model returns the program for [mip.Solve]. Variables that are 0 or 1 become its elements, and
// the others helpers.
//
// A bound that the file leaves open is derived: from the constraints, or as the value beyond which
// a variable helps neither a constraint nor an objective. If neither gives one, the error names
// the variable and matches [moco.ErrInvalid]. If the bounds cross, it matches [moco.ErrInfeasible].
func (f *File) Model() (*mip.Model[*Variable], error) {
	bounds, err := f.bounds()
	if err != nil {
		return nil, err
	}
	m, terms := new(mip.Model[*Variable]), make([]mip.Term, len(f.Variables))
	add := func(name string, low, high float64, terms ...mip.Term) {
		for relation, bound := range [...]float64{mip.AtMost: high, mip.AtLeast: low} {
			if low == high {
				relation = int(mip.Exactly)
			}
			if text.Finite(bound) {
				m.Constraints = append(m.Constraints, mip.Constraint[*Variable]{Name: name, Relation: mip.Relation(relation), Bound: bound, Terms: terms})
			}
			if low == high {
				return
			}
		}
	}
	for j, v := range f.Variables {
		b := bounds[j]
		if terms[j].Coefficient = 1; v.Whole && b[0] >= 0 && b[1] <= 1 {
			terms[j].Element, m.Elements = len(m.Elements), append(m.Elements, v)
			if b[0] == b[1] {
				add(v.Name, b[0], b[1], terms[j])
			}
		} else {
			terms[j].Helper = &mip.Helper{Name: v.Name, Min: b[0], Max: b[1], Whole: v.Whole}
		}
		if v.OrZero && (v.Min > 0 || v.Max < 0) {
			on := &mip.Helper{Max: 1, Whole: true}
			add(v.Name, 0, inf, terms[j], mip.Term{Coefficient: -max(v.Min, b[0]), Helper: on})
			add(v.Name, -inf, 0, terms[j], mip.Term{Coefficient: -min(v.Max, b[1]), Helper: on})
		}
	}
	for _, r := range f.rows {
		sum := make([]mip.Term, len(r.terms))
		for i, t := range r.terms {
			sum[i] = terms[t.variable]
			sum[i].Coefficient = t.coefficient
		}
		add(r.name, r.low, r.high, sum...)
	}
	one := &mip.Helper{Min: 1, Max: 1, Whole: true}
	for i, o := range f.Objectives {
		priced := mip.Objective[*Variable]{Objective: o}
		for j, v := range f.Variables {
			if h := terms[j].Helper; h != nil {
				nominal, deviation := o.Cost(v)
				priced.Helpers = append(priced.Helpers, mip.UnitCost{Helper: h, Nominal: nominal, Deviation: deviation})
			}
		}
		if f.Constants[i] != 0 {
			priced.Helpers = append(priced.Helpers, mip.UnitCost{Helper: one, Nominal: f.Constants[i]})
		}
		m.Objectives = append(m.Objectives, priced)
	}
	return m, nil
}

// Values returns the value of each variable, by name, in a solution of a [File.Model].
func (f *File) Values(s mip.Solution[*Variable]) map[string]float64 {
	values := make(map[string]float64, len(f.Variables))
	for _, v := range f.Variables {
		values[v.Name] = 0
	}
	for _, v := range s.Elements {
		values[v.Name] = 1
	}
	for h, x := range s.Values {
		if h.Name != "" {
			values[h.Name] = x + 0 // adding 0 turns -0 into 0
		}
	}
	return values
}
