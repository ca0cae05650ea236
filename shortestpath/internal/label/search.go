// Package label is label setting: one loop, with a label store for each kind of
// costs. It serves LSA on running sums, exact, approximate and to all nodes, and
// the A* oracle of DSA.
package label

import (
	"math"

	"github.com/robustmoco/robustmoco/internal/zones"
	"github.com/robustmoco/robustmoco/shortestpath/internal/bound"
	"github.com/robustmoco/robustmoco/shortestpath/internal/boundset"
	"github.com/robustmoco/robustmoco/shortestpath/internal/buffer"
	"github.com/robustmoco/robustmoco/shortestpath/internal/network"
	"github.com/robustmoco/robustmoco/shortestpath/internal/queue"
)

// pollEvery is about how many small steps pass between checks of the limits.
const pollEvery = 1 << 10

// A Client steers a search and receives its paths.
type Client interface {
	// Covered reports whether no path is wanted whose values are all at least bound.
	Covered(bound []int64) bool
	// Reached receives each permanent label at the target, or at any node if there
	// is no target. In an exact search, values are those of its path.
	Reached(label, node int32, values []int64) error
	// Account receives the number of new permanent labels and the change in the
	// memory held. It fails if the search must stop.
	Account(labels, bytes int64) error
}

// A labelStore keeps the costs of labels and tests them for dominance. After
// load, a search calls either drop or expand, maybe through test.
type labelStore interface {
	// start offers the search the empty path.
	start()
	// load takes up e and reports whether no permanent label at its node covers
	// it. It may lower e.rest or give e another path.
	load(e *entry) bool
	// values returns the lower bounds of the loaded entry, by objective.
	values(e *entry) []int64
	// test passes the loaded entry to Search.test, with its running sums and values.
	test(e *entry) error
	// drop discards an entry that has left the queue, loaded or not.
	drop(e *entry)
	// expand makes the loaded entry the given permanent label and offers the
	// search its extensions.
	expand(e *entry, label int32)
	// bytes returns the memory held, or tooMuch if it can hold no more.
	bytes() int64
}

// tooMuch is more memory than any limit allows.
const tooMuch = math.MaxInt64 / 4

// A Search is label setting: it makes labels permanent in the order of their
// lower bounds, dropping those that a label at the same node or a known solution
// covers. The costs of a label never fall along an arc, so one that returns to a
// node is covered there and paths stay simple.
type Search[T bound.Sum] struct {
	*network.Region
	client     Client
	bounds     *boundset.Set[T] // may be nil
	objectives int
	lead       int             // the objective that orders the queue
	tolerance  zones.Tolerance // for merging labels

	store   labelStore
	queue   queue.Radix[queue.Item[tentative]] // by key and rest, above the present key
	ties    queue.Heap[tentative]              // by rest, at that key
	current entry
	trail   Trail
	// With up to two objectives, every entry from now on whose rest is at least
	// ceiling is covered: keys only rise.
	ceiling int64
	// With two objectives, what the client last said: the bound asked about, by
	// objective, and whether it is covered.
	asked        [2]int64
	askedCovered bool
	path         []int

	work, batch int // the work done in this batch, and its length
	labels      int // as last reported to the client
	held        int64

	pair   pairStore[T]
	triple tripleStore[T]
	exact  exactStore[T]
	apex   apexStore[T]
	_      buffer.Padding
}

// Begin sets up a search of r on behalf of cl. It must be followed by End.
func (s *Search[T]) Begin(r *network.Region, c *bound.Costs[T], lead int, tolerance zones.Tolerance, cl Client, bounds *boundset.Set[T]) {
	s.bounds = bounds
	s.Region, s.client, s.lead, s.tolerance = r, cl, lead, tolerance
	s.objectives, s.ceiling, s.asked = len(c.Objectives), math.MaxInt64, [2]int64{math.MinInt64, math.MinInt64}
	s.trail.steps.Len, s.batch, s.labels, s.held = 0, 1, 0, 0
	s.queue.Reset(math.MinInt64)
	s.ties = s.ties[:0]
	s.store = s.storeFor(c)
	s.store.start()
}

// storeFor returns the simplest label store that serves the costs, emptied.
func (s *Search[T]) storeFor(c *bound.Costs[T]) labelStore {
	switch plain := c.Plain(); {
	case s.tolerance > 0:
		s.apex.reset(s, c, true)
		return &s.apex
	case plain && s.objectives == 2:
		s.pair.reset(s, c)
		return &s.pair
	case plain && s.objectives == 3:
		s.triple.reset(s, c)
		return &s.triple
	}
	s.exact.reset(s, c, false)
	s.exact.window = 2
	return &s.exact
}

// Done reports whether all paths have been reached.
func (s *Search[T]) Done() bool { return s.queued() == 0 }

// Frontier returns a value that each missing path has at least in the leading objective.
func (s *Search[T]) Frontier() int64 {
	if s.Done() {
		return math.MaxInt64
	}
	return s.queue.Key
}

// Finish advances the search until it is done or fails.
func (s *Search[T]) Finish() (err error) {
	for err == nil && !s.Done() {
		err = s.Advance()
	}
	return err
}

// Advance does a batch of work and then reports to the client. The first batches
// are short, so that a small search has several too.
func (s *Search[T]) Advance() (err error) {
	store, e := s.store, &s.current
	for s.work = 0; s.work < s.batch && !s.Done(); s.work++ {
		s.pop(e)
		if e.rest >= s.ceiling || !store.load(e) {
			store.drop(e)
		} else if !s.bounds.Active() || e.node == s.Target {
			err = s.settle(e)
		} else if e.arc >= 0 && s.bounds.Common(e.arc) {
			store.expand(e, s.trail.steps.Push(e.step))
		} else {
			err = store.test(e)
		}
		if err != nil {
			return err
		}
	}
	s.batch = min(s.batch+s.batch/4+1, pollEvery)
	held := store.bytes() + int64(s.trail.steps.Len)*stepBytes + int64(s.queued())*entryBytes*5/4
	if max(s.trail.steps.Len, s.queue.Len) > math.MaxInt32/2 {
		held = tooMuch // label numbers run out
	}
	return s.report(held)
}

// settle makes the loaded entry permanent unless the client covers it.
func (s *Search[T]) settle(e *entry) error {
	if s.covered(e) {
		s.store.drop(e)
		return nil
	}
	label := s.trail.steps.Push(e.step)
	if e.node == s.Target && s.objectives <= 2 {
		s.ceiling = e.rest
	}
	if e.node == s.Target || s.Target < 0 {
		if err := s.client.Reached(label, e.node, s.store.values(e)); err != nil {
			return err
		}
	}
	s.store.expand(e, label)
	return nil
}

// test makes the loaded entry permanent if its bound set reaches a zone.
func (s *Search[T]) test(e *entry, sums [][]T, f []int64) error {
	plane := s.bounds.Test(sums, e.node, f)
	if plane < 0 {
		s.store.drop(e)
		return nil
	}
	label := s.trail.steps.Push(e.step)
	err := s.bounds.Complete(label, e.node, e.arc, plane, sums, s.tolerance > 0)
	s.store.expand(e, label)
	return err
}

func (s *Search[T]) report(held int64) error {
	labels, bytes := int64(s.trail.steps.Len-s.labels), held-s.held
	s.labels, s.held = s.trail.steps.Len, held
	return s.client.Account(labels, bytes)
}

// End gives back the memory and lets go of the client.
func (s *Search[T]) End() {
	_ = s.report(0) // the search is over, whatever the answer
	s.client, s.bounds = nil, nil
}

// covered reports whether the client covers the loaded entry, which lies below
// the ceiling. With two objectives one question usually serves a whole key.
func (s *Search[T]) covered(e *entry) bool {
	if s.objectives == 2 && e.node != s.Target {
		if s.asked[s.lead] != e.key {
			s.asked[s.lead], s.asked[1-s.lead] = e.key, s.ceiling-1
			s.askedCovered = s.client.Covered(s.asked[:])
		}
		if !s.askedCovered {
			return false
		}
	}
	if !s.client.Covered(s.store.values(e)) {
		return false
	}
	if s.objectives <= 2 {
		s.ceiling = e.rest
	}
	return true
}

// PathOf returns the links of a label's path, valid until the next call.
func (s *Search[T]) PathOf(label int32) []int {
	s.path = s.trail.Links(s.path, s.Region, label, s.tolerance > 0)
	s.work += len(s.path)
	return s.path
}

// Trail returns the paths of the permanent labels, valid until the next search.
func (s *Search[T]) Trail() Trail { return s.trail }

// Arcs puts in buf the arcs of a label's path.
func (s *Search[T]) Arcs(buf []int, label int32) []int { return s.trail.arcs(buf, s.Region, label) }

// Held returns the memory that the search has accounted for.
func (s *Search[T]) Held() int64 { return s.held }

// Labels returns the number of permanent labels.
func (s *Search[T]) Labels() int { return s.trail.steps.Len }
