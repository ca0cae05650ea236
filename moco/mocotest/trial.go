package mocotest

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/robustmoco/robustmoco/internal/sets"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/pareto"
)

// A trial is one call of an oracle, watched and then judged.
type trial struct {
	family  *family
	solve   func(ctx context.Context) error // makes the call
	value   func(set []int) []int64         // the objectives of a set
	input   func() string                   // what the oracle must not change
	memory  int64
	several bool // whether the rows differ, so that weighted sums may not prove the answer

	known   [][]int64 // a bound is covered if one of these covers it
	growing bool      // whether yielded sets join known

	circumstance string      // what is special about the call, if anything
	proceed      func() bool // the result of yield; nil means true
	excuse       error       // the error that the oracle may return, if any

	callers  atomic.Int32 // the callbacks under way
	mu       sync.Mutex
	asked    string
	yielded  [][]int64
	refused  bool
	returned bool
	result   error
	fault    error
}

// run makes the call and returns the first breach of the contract.
func (t *trial) run(ctx context.Context) error {
	t.asked = t.input()
	if len(t.known) > 0 {
		t.asked += fmt.Sprintf("\ncovered from the start: %v", t.known)
	}
	before := t.input()
	result := t.solve(ctx)
	t.mu.Lock()
	defer t.mu.Unlock()
	t.returned, t.result = true, result
	switch {
	case t.fault != nil:
	case t.input() != before:
		t.failf("the oracle changed the query to\n%s", t.input())
	case result != nil && t.refused:
		t.failf("the oracle returned %q, want nil", result)
	case t.several && errors.Is(result, moco.ErrUnproven):
	case result != nil && t.excuse == nil:
		t.failf("the oracle failed: %w", result)
	case result != nil && !errors.Is(result, t.excuse):
		t.failf("the oracle returned %q, want an error that matches %q", result, t.excuse)
	case result == nil && !t.refused:
		t.checkComplete()
	}
	if t.fault != nil {
		return t.describe(t.fault)
	}
	return nil
}

func (t *trial) checkComplete() {
	var lost []int
	var least []int64 // the lexicographically least lost value is efficient
	for set := range t.family.all() {
		v := t.value(set)
		if (least == nil || slices.Compare(v, least) < 0) && !covers(t.known, v) && !covers(t.yielded, v) {
			lost, least = slices.Clone(set), v
		}
	}
	if least != nil {
		t.failf("the oracle lost the point %v of the set %v: it returned nil, but yielded no set as good", least, lost)
	}
}

func covers(points [][]int64, p []int64) bool {
	return slices.ContainsFunc(points, func(q []int64) bool { return pareto.Covers(q, p) })
}

func (t *trial) failf(format string, args ...any) {
	if t.fault == nil {
		t.fault = fmt.Errorf(format, args...)
	}
}

func (t *trial) breach() error {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.fault
}

// describe adds the query to a breach.
func (t *trial) describe(err error) error {
	if t.circumstance != "" {
		err = fmt.Errorf("%s: %w", t.circumstance, err)
	}
	return fmt.Errorf("%w\n\t%s", err, strings.ReplaceAll(t.asked, "\n", "\n\t"))
}

// enter begins a callback and returns the function that ends it.
func (t *trial) enter(name string, linger bool) (leave func()) {
	overlap := t.callers.Add(1) > 1
	if linger {
		runtime.Gosched() // lets another goroutine of the oracle run into this call
	}
	t.mu.Lock()
	if overlap {
		t.failf("the oracle called %s while another callback was running", name)
	}
	if t.returned {
		t.failf("the oracle called %s after it had returned", name)
	}
	return func() {
		t.mu.Unlock()
		t.callers.Add(-1)
	}
}

func (t *trial) yield(set []int) bool {
	defer t.enter("yield", true)()
	if t.refused {
		t.failf("the oracle called yield again")
	} else if _, err := sets.NewChecker(t.family.elements).Check(set); err != nil {
		t.failf("%w, %v: %v", moco.ErrBadSet, set, err)
	} else if !t.family.contains(set) {
		t.failf("the oracle yielded the infeasible set %v", set)
	}
	if t.fault != nil {
		return false
	}
	v := t.value(set)
	t.yielded = append(t.yielded, v)
	if t.growing && !covers(t.known, v) {
		t.known = append(t.known, v)
	}
	t.refused = t.proceed != nil && !t.proceed()
	return !t.refused
}

// covered returns Query.Covered for k objectives.
func (t *trial) covered(k int) func(bound []int64) bool {
	return func(bound []int64) bool {
		defer t.enter("Covered", false)()
		if len(bound) != k {
			t.failf("the oracle called Covered with %v for %d objectives", bound, k)
		}
		return covers(t.known, bound)
	}
}

// listKnown is Query.Known. It spoils each point when its time is up, so that
// an oracle that keeps one takes everything for covered.
func (t *trial) listKnown(yield func([]int64) bool) {
	leave := t.enter("Known", false)
	points := t.known
	leave()
	for _, p := range points {
		p = slices.Clone(p)
		more := yield(p)
		for i := range p {
			p[i] = -far
		}
		if !more {
			return
		}
	}
}
