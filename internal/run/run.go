// Package run holds what all algorithms share during one solve: the front found
// so far, the limits on time and memory, the workers and the statistics.
package run

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"sync/atomic"
	"time"

	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/internal/zones"
	"github.com/robustmoco/robustmoco/moco"
)

// Stats is the underlying type of robust.Stats.
type Stats = struct {
	Subproblems  int64
	Skipped      int64
	Labels       int64
	Solutions    int
	Elapsed      time.Duration
	Gap          float64
	WeightedSums int64
}

// Settings is the underlying type of robust.Settings and shortestpath.Settings,
// which differ in their algorithms.
type Settings[A ~int, S ~Stats, D ~uint] = struct {
	Algorithm   A
	Limits      []float64
	Epsilon     float64
	Workers     int
	MemoryLimit int64
	Progress    func(S)
	Disable     D
}

// errStopped means that the receiver of the solutions wants no more.
var errStopped = errors.New("stopped by the caller")

const progressInterval = 100 * time.Millisecond

// A Run is one solve. Its methods are safe for concurrent use unless they say
// that they belong to the caller's goroutine.
type Run struct {
	// Objectives are in the order of all vectors of the run: the goals, then the
	// user's limit-only objectives, then finer copies that only serve limits.
	Objectives []model.Objective
	elements   []int32 // unless nil, the user's number of each element
	*shared
}

// shared is what a run has in common with its restrictions.
type shared struct {
	Workers   int     // at least 1
	Goals     int     // the objectives that take part in dominance, at least 1
	Ceilings  []int64 // the largest value of each objective that may keep its limit
	Tolerance zones.Tolerance

	Subproblems, Skipped, Labels, Solutions, WeightedSums atomic.Int64

	own      []model.Objective // the user's, in the run's order and for all elements
	limits   []model.Limit     // by objective of own
	excluded [][]int64         // as for Exclude
	ctx      context.Context
	cancel   context.CancelFunc
	start    time.Time
	epsilon  float64
	memory   int64
	held     atomic.Int64
	gap      atomic.Uint64 // the bits of a float64
	parallel atomic.Bool   // whether several workers have searched at once
	front    incumbents
}

// Do checks the settings, calls search, and hands the front to sink in
// lexicographic order. It returns nil statistics for invalid input.
//
// It calls search again, with the front found so far, if that may succeed with
// fewer workers or with finer numbers.
func Do[A ~int, S ~Stats, D ~uint](ctx context.Context, objectives []model.Objective, o Settings[A, S, D], sink Sink, search func(*Run) error) (*Stats, error) {
	r, err := newRun(objectives, o)
	if err != nil {
		return nil, err
	}
	r.front.sink = sink
	var progress func()
	if o.Progress != nil {
		progress = func() { o.Progress(S(r.stats())) }
	}
	for again := true; again; again = r.retry(err) {
		err = r.attempt(ctx, search, progress)
	}
	if r.refused(err) {
		return nil, err
	}
	if err == nil {
		r.Prove(o.Epsilon)
	}
	if err == nil && r.Solutions.Load() == 0 {
		err = r.infeasible()
	}
	if r.ctx = ctx; !sink.Early {
		r.front.deliverAll()
	} else if err == nil {
		err = r.Release(func([]int64) bool { return true })
	}
	stats := r.stats()
	if o.Progress != nil {
		o.Progress(S(stats))
	}
	return &stats, err
}

func newRun[A ~int, S ~Stats, D ~uint](objectives []model.Objective, o Settings[A, S, D]) (*Run, error) {
	switch {
	case o.Workers < 0:
		return nil, fmt.Errorf("%w: the number of workers, %d, is negative", moco.ErrInvalid, o.Workers)
	case o.MemoryLimit < 0:
		return nil, fmt.Errorf("%w: memory limit %d is negative", moco.ErrInvalid, o.MemoryLimit)
	case !(o.Epsilon >= 0) || math.IsInf(o.Epsilon, 0):
		return nil, fmt.Errorf("%w: epsilon %v is negative or not finite", moco.ErrInvalid, o.Epsilon)
	}
	r := &Run{shared: &shared{
		Workers:   min(cmp.Or(o.Workers, runtime.GOMAXPROCS(0)), maxWorkers),
		Tolerance: zones.NewTolerance(o.Epsilon),
		start:     time.Now(),
		epsilon:   o.Epsilon,
		memory:    cmp.Or(o.MemoryLimit, moco.DefaultMemoryLimit),
	}}
	r.gap.Store(math.Float64bits(math.Inf(1)))
	return r, r.arrange(objectives, o.Limits)
}

func (r *Run) attempt(ctx context.Context, search func(*Run) error, progress func()) error {
	r.ctx, r.cancel = context.WithCancel(ctx)
	defer r.cancel()
	if err := ctx.Err(); err != nil {
		return err
	}
	return r.watch(search, progress)
}

// retry prepares another attempt after err, if one can help. Workers divide the
// memory, so a solve fails for want of it only once a single worker has.
func (r *Run) retry(err error) bool {
	var near tooClose
	switch {
	case r.front.stopped:
		return false
	case errors.As(err, &near):
		r.refine(int(near))
	case errors.Is(err, moco.ErrMemoryLimit) && r.parallel.Swap(false) && r.Workers > 1:
		r.Workers = max(1, r.Workers/4)
	default:
		return false
	}
	r.excluded = nil
	r.held.Store(r.front.bytes)
	r.compact()
	return true
}

// refused reports whether err says that the input is invalid, and not that an
// oracle has failed on its way.
func (r *Run) refused(err error) bool {
	var input *moco.InputError
	return errors.Is(err, moco.ErrInvalid) && !errors.Is(err, moco.ErrBadSet) &&
		(r.Solutions.Load() == 0 || errors.As(err, &input) && input.Objective >= 0)
}

// Restrict returns the same run for an algorithm that sees only some of the
// elements, numbered anew.
func (r *Run) Restrict(elements []int32) *Run {
	part := &Run{elements: elements, shared: r.shared}
	for _, o := range r.Objectives {
		part.Objectives = append(part.Objectives, o.Restrict(elements))
	}
	return part
}

// Context returns a context that ends with the user's, or when a worker fails.
func (r *Run) Context() context.Context { return r.ctx }

// Poll returns an error if the search must stop. Searches call it about once a
// millisecond or more often.
func (r *Run) Poll() error { return r.ctx.Err() }

// watch calls search. Progress is reported from another goroutine meanwhile, so
// that it also comes during one long oracle call.
func (r *Run) watch(search func(*Run) error, progress func()) error {
	if progress == nil {
		return search(r)
	}
	done := make(chan struct{})
	return r.fork(2, func(worker int) error {
		if worker == 0 {
			defer close(done)
			return search(r)
		}
		for {
			select {
			case <-done:
				return nil
			case <-time.After(progressInterval):
				progress()
			}
		}
	})
}

// Grow counts bytes, which may be negative, against the memory limit.
func (r *Run) Grow(bytes int64) error {
	if r.held.Add(bytes) > r.memory {
		return r.OutOfMemory()
	}
	return nil
}

// OutOfMemory returns the error for the memory limit.
func (r *Run) OutOfMemory() error {
	return outOfMemory(r.memory)
}

type outOfMemory int64

func (outOfMemory) Unwrap() error { return moco.ErrMemoryLimit }

func (limit outOfMemory) Error() string {
	return fmt.Sprintf("%v (%d bytes): raise it, or ask for less with limits or an epsilon", moco.ErrMemoryLimit, int64(limit))
}

// Room returns the bytes left under the memory limit, and at least 1.
func (r *Run) Room() int64 { return max(1, r.memory-r.held.Load()) }

func (r *Run) stats() Stats {
	return Stats{
		Subproblems:  r.Subproblems.Load(),
		Skipped:      r.Skipped.Load(),
		Labels:       r.Labels.Load(),
		Solutions:    int(r.Solutions.Load()),
		Elapsed:      time.Since(r.start),
		Gap:          r.Gap(),
		WeightedSums: r.WeightedSums.Load(),
	}
}
