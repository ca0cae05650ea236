package mip

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/robustmoco/robustmoco/internal/testing/oracletest"
	"github.com/robustmoco/robustmoco/internal/testing/testkit"
)

// completes reports whether whole values of the variables from the next one on,
// within their bounds, keep the rows.
func completes(rows []constraint, variables []variable, values []float64) bool {
	if len(values) == len(variables) {
		return !slices.ContainsFunc(rows, func(r constraint) bool {
			var sum float64
			for _, t := range r.terms {
				sum += t.coefficient * values[t.variable]
			}
			return sum > r.bound || r.equation && sum < r.bound
		})
	}
	for x := variables[len(values)].low; x <= variables[len(values)].high; x++ {
		if completes(rows, variables, append(values, x)) {
			return true
		}
	}
	return false
}

// TestPresolveKeepsEverySet has one element and three helpers, in rows that are
// mostly those of a network.
func TestPresolveKeepsEverySet(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		r := oracletest.Random(t)
		pick := func(values ...float64) float64 { return values[r.IntN(len(values))] }
		for range 100 {
			m := &model{elements: 1, variables: []variable{zeroOne}}
			for range 3 {
				low := pick(0, 0, 0, 0, -8, -16, 5)
				m.variables = append(m.variables, variable{low, low + 16, true})
			}
			var rows []constraint
			for range 1 + r.IntN(4) {
				own := row[float64]{sparse([]float64{pick(0, 0, 0, 0, 1, -1, 6, -16)}), pick(0, 0, 0, 1, -1, 3)}
				for j, unit := 1, pick(1, 1, 1, 0.25); j <= 3; j++ {
					own.terms = append(own.terms, term[float64]{j, unit * pick(0, 0, 0, 0, 1, 1, 1, -1, -1, -1, 5, -5)})
				}
				relation := []Relation{AtMost, Exactly}[r.IntN(2)]
				m.add("", own, relation)
				rows = append(rows, constraint{row: own, equation: relation == Exactly})
			}
			given := slices.Clone(m.variables)
			if err := m.presolve(); err != nil {
				t.Fatal(err)
			}
			for _, x := range []float64{0, 1} {
				if values := append(make([]float64, 0, 4), x); !completes(rows, m.variables, values) && completes(rows, given, values) {
					t.Fatalf("rows %v: with the element at %v, %v have values and %v have none", rows, x, given, m.variables)
				}
			}
		}
	})
}
