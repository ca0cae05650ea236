package moco

import (
	"context"
	"fmt"
)

// An Oracle solves a deterministic multi-objective problem over a fixed family
// of feasible sets, for any costs that it is asked about.
type Oracle interface {
	// Solve yields feasible sets, as element indices, that include a complete
	// efficient set for q: for each feasible set that q.Covered does not rule
	// out, one that costs no more in any objective. Extra feasible sets are
	// harmless. Yielding none with a nil error means that there is no such set.
	//
	// A set lists no element twice, in the order that the user should see. The
	// oracle may reuse the slice once yield has returned.
	//
	// Solve returns nil when yield returns false, without calling it again. If
	// it stops short for another reason it returns an error, which matches
	// ErrMemoryLimit at q.MemoryLimit and ctx.Err() once ctx has ended, also if
	// that was before the call. It does not modify q.Costs, and it calls yield and
	// the functions of q one at a time and only until it returns.
	Solve(ctx context.Context, q Query, yield func(set []int) bool) error
}

// A Problem is a list of elements and an oracle for the feasible sets of them.
type Problem[E any] interface {
	// Elements returns the elements, in the order to which indices refer. The
	// caller does not modify the slice.
	Elements() []E
	Oracle
}

// A ConcurrentOracle can tell that it may be asked several queries at once.
// Other oracles get one query at a time.
type ConcurrentOracle interface {
	Oracle
	// Concurrent reports whether Solve is safe for concurrent use.
	Concurrent() bool
}

// A Wrapper stands in front of another oracle with the same feasible sets, as for
// logging or caching.
//
// Embedding a [Problem] in a struct hides its optional interfaces. That may slow a
// solve down, but leaves the front as it is. With Unwrap, a solver takes each
// optional method that the wrapper lacks from what it wraps, and calls it directly.
// So an oracle that changes the costs or leaves out sets must not have Unwrap.
//
// Only [ConcurrentOracle] is never taken over, as the wrapper's own methods would
// have to be safe for concurrent use too.
type Wrapper interface {
	Oracle
	// Unwrap returns the oracle that is wrapped.
	Unwrap() Oracle
}

// OracleFunc makes an [Oracle] of a function with the contract of its Solve.
type OracleFunc func(ctx context.Context, q Query, yield func(set []int) bool) error

// Solve calls f.
func (f OracleFunc) Solve(ctx context.Context, q Query, yield func(set []int) bool) error {
	return f(ctx, q, yield)
}

// NewProblem returns the problem with the given elements whose feasible sets
// solve finds. It keeps the slice. The problem gets one query at a time; to
// allow more, implement [Problem] and [ConcurrentOracle] on a type of your own.
func NewProblem[E any](elements []E, solve OracleFunc) Problem[E] {
	return funcProblem[E]{elements, solve}
}

type funcProblem[E any] struct {
	elements []E
	solve    OracleFunc
}

func (p funcProblem[E]) Elements() []E { return p.elements }

func (p funcProblem[E]) Solve(ctx context.Context, q Query, yield func(set []int) bool) error {
	if p.solve == nil {
		return fmt.Errorf("%w: the problem has no oracle function", ErrInvalid)
	}
	return p.solve(ctx, q, yield)
}
