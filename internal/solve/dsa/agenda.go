package dsa

import (
	"context"
	"slices"
	"sync"

	"github.com/robustmoco/robustmoco/internal/run"
)

// An agenda hands unfinished boxes to the workers.
type agenda struct {
	ctx   context.Context
	close func() bool

	mu      sync.Mutex
	changed sync.Cond
	waiting []*box // the next one last
	taken   []*box
}

func newAgenda(ctx context.Context, boxes []*box) *agenda {
	a := &agenda{ctx: ctx, waiting: boxes}
	a.changed.L = &a.mu
	a.close = context.AfterFunc(ctx, func() {
		a.mu.Lock()
		defer a.mu.Unlock()
		a.changed.Broadcast()
	})
	return a
}

// take waits for a box. It returns nil when all are finished or the run stops.
func (a *agenda) take() *box {
	a.mu.Lock()
	defer a.mu.Unlock()
	for len(a.waiting) == 0 {
		if len(a.taken) == 0 || a.ctx.Err() != nil {
			return nil
		}
		a.changed.Wait()
	}
	b := a.waiting[len(a.waiting)-1]
	a.waiting = slices.Delete(a.waiting, len(a.waiting)-1, len(a.waiting))
	a.taken = append(a.taken, b)
	return b
}

// replace exchanges a box that was taken for what is left of it.
func (a *agenda) replace(b *box, rest []*box) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.taken = slices.DeleteFunc(a.taken, func(t *box) bool { return t == b })
	for _, b := range rest {
		// Least bound first: the front is then settled from one end to the other.
		i, _ := slices.BinarySearchFunc(a.waiting, b, func(w, b *box) int {
			return 2*slices.Compare(b.bounds[0], w.bounds[0]) - 1
		})
		a.waiting = slices.Insert(a.waiting, i, b)
	}
	a.changed.Broadcast()
}

func (a *agenda) open() []*box {
	a.mu.Lock()
	defer a.mu.Unlock()
	return slices.Concat(a.taken, a.waiting)
}

// prove reports the gap that the bounds of the unfinished boxes leave.
func (a *agenda) prove(r *run.Run) {
	open := a.open()
	r.ProveBounds(func(yield func([]int64) bool) {
		for _, b := range open {
			for _, bound := range b.bounds {
				if !yield(bound) {
					return
				}
			}
		}
	})
}

// release delivers the solutions that no set of an unfinished box can dominate.
func (a *agenda) release(r *run.Run) error {
	open := a.open()
	return r.Release(func(worst []int64) bool {
		return !slices.ContainsFunc(open, func(b *box) bool {
			return slices.ContainsFunc(b.bounds, func(bound []int64) bool { return r.MayDisplace(bound, worst) })
		})
	})
}
