package mip

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/robust"
)

// A Model is a program with its objectives, in which helpers may have costs.
type Model[E any] struct {
	Elements    []E
	Constraints []Constraint[E]
	Objectives  []Objective[E]
	Solver      Solver
}

// An Objective is a [robust.Objective] in which helpers have costs too. Its Cost may
// be nil if it has Helpers. If a helper has a cost in any objective of a model, none may
// have a Cap or a Resolution.
type Objective[E any] struct {
	robust.Objective[E]
	// Helpers lists each helper at most once.
	Helpers []UnitCost
}

// A UnitCost is what each unit of a helper adds to an objective. All its units deviate
// together, for one unit of Γ: a value of x can turn out worse by Deviation × |x|.
type UnitCost struct {
	Helper             *Helper
	Nominal, Deviation float64
}

// A Solution is a feasible set with a value for each helper of the model.
type Solution[E any] struct {
	robust.Solution[E]
	Values map[*Helper]float64
}

// A Result is a robust front. Its fields mean what those of [robust.Result] do.
type Result[E any] struct {
	Solutions  []Solution[E]
	Complete   bool
	Stats      robust.Stats
	Epsilon    float64
	Gap        float64
	Resolution []float64
}

// Solve is [robust.Solve] for a model, and has the errors of [New] too. If a helper
// has a cost, the algorithm must be Auto or Counterpart.
//
// The front is exact if only elements and whole helpers have costs. With a cost on a
// continuous helper, Epsilon is at least a millionth, and worst cases are compared to
// the Resolution of the result. If two goals have such costs, the front can be infinite.
// The error then matches [moco.ErrInvalid] unless Epsilon is set.
func Solve[E any](ctx context.Context, m *Model[E], s *robust.Settings) (*Result[E], error) {
	if m == nil {
		return nil, fmt.Errorf("%w: the model is nil", moco.ErrInvalid)
	}
	priced := false
	var objectives []robust.Objective[int]
	for i, o := range m.Objectives {
		if err := o.check(i); err != nil {
			return nil, err
		}
		priced = priced || slices.ContainsFunc(o.Helpers, UnitCost.counts)
		objectives = append(objectives, o.byIndex(m.Elements))
	}
	if priced {
		return solvePriced(ctx, m, objectives, *cmp.Or(s, new(robust.Settings)))
	}
	variables := newModel(len(m.Elements))
	for _, h := range m.helpers(func(UnitCost) bool { return true }) {
		if _, err := variables.helper(h); err != nil {
			return nil, &moco.InputError{Objective: -1, Element: -1, Err: err}
		}
	}
	p, err := newProblem(m.Elements, m.Constraints, variables, m.Solver)
	if err != nil {
		return nil, err
	}
	indexed := &problem[int]{elements: make([]int, len(m.Elements)), model: p.model, solver: p.solver}
	for e := range indexed.elements {
		indexed.elements[e] = e
	}
	var mu sync.Mutex
	answers := map[string][]float64{}
	indexed.record = func(set []int, values []float64) {
		mu.Lock()
		defer mu.Unlock()
		answers[fmt.Sprint(set)] = slices.Clone(values[len(m.Elements):len(p.model.variables)])
	}
	r, err := robust.Solve(ctx, indexed, objectives, s)
	if r == nil {
		return nil, err
	}
	result := &Result[E]{Complete: r.Complete, Stats: r.Stats, Epsilon: r.Epsilon, Gap: r.Gap, Resolution: r.Resolution}
	for _, s := range r.Solutions {
		solution, values := m.solution(s.Elements), answers[fmt.Sprint(s.Elements)]
		for h, j := range p.model.helpers {
			solution.Values[h] = values[j-len(m.Elements)]
		}
		solution.Worst, solution.Nominal = s.Worst, s.Nominal
		result.Solutions = append(result.Solutions, solution)
	}
	return result, err
}

func (c UnitCost) counts() bool { return c.Nominal != 0 || c.Deviation != 0 }

// check returns an error unless the costs of the helpers have a meaning.
func (o Objective[E]) check(index int) error {
	seen := map[*Helper]bool{}
	for _, c := range o.Helpers {
		var err error
		switch {
		case c.Helper == nil:
			err = fmt.Errorf("a unit cost has no helper")
		case seen[c.Helper]:
			err = fmt.Errorf("%s has two unit costs", c.Helper.label())
		case !finite(c.Nominal) || !finite(c.Deviation) || c.Deviation < 0:
			err = fmt.Errorf("%s costs %v with the deviation %v; both must be finite, and the deviation not negative", c.Helper.label(), c.Nominal, c.Deviation)
		}
		if seen[c.Helper] = true; err != nil {
			return &moco.InputError{Objective: index, Name: o.Name, Element: -1, Err: err}
		}
	}
	return nil
}

// byIndex returns o for the indices of the elements.
func (o Objective[E]) byIndex(elements []E) robust.Objective[int] {
	indexed := robust.Objective[int]{Name: o.Name, Gamma: o.Gamma, Maximize: o.Maximize, Cap: o.Cap, Resolution: o.Resolution, LimitOnly: o.LimitOnly}
	if o.Cost != nil {
		indexed.Cost = func(e int) (float64, float64) { return o.Cost(elements[e]) }
	} else if o.Helpers != nil {
		indexed.Cost = func(int) (float64, float64) { return 0, 0 }
	}
	return indexed
}

// helpers returns the helpers of the unit costs that are wanted. Some may repeat.
func (m *Model[E]) helpers(wanted func(UnitCost) bool) (helpers []*Helper) {
	for _, o := range m.Objectives {
		for _, c := range o.Helpers {
			if wanted(c) {
				helpers = append(helpers, c.Helper)
			}
		}
	}
	return helpers
}

// solution returns one with the elements of a set, and nothing else yet.
func (m *Model[E]) solution(set []int) Solution[E] {
	s := Solution[E]{Values: map[*Helper]float64{}}
	for _, e := range set {
		s.Elements = append(s.Elements, m.Elements[e])
	}
	return s
}
