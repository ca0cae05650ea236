package bound

import (
	"slices"

	"github.com/robustmoco/robustmoco/shortestpath/internal/buffer"
	"github.com/robustmoco/robustmoco/shortestpath/internal/network"
	"github.com/robustmoco/robustmoco/shortestpath/internal/queue"
)

// A Sweeper solves backward shortest-path problems that are much like each other.
//
// In place of Dijkstra's algorithm it passes once over the arcs, in the order in
// which their heads were final in an earlier problem. That needs next to no
// branches, and a heap only for the few nodes that improve after their turn.
type Sweeper[T Sum] struct {
	region   *network.Region
	order    []int32 // all nodes, as far as known nearest to the target first
	schedule []visitOfArc
	stale    bool // whether the schedule is that of another order

	// By node, its latest turn. The upper half is the place in the order at which
	// it came, and the lower half is 0 or counts the repairs.
	turn      []int64
	places    []int32 // by node, in the order
	repaired  []int32 // the nodes that had a further turn, in that order
	late      queue.Heap[int32]
	prev, cur []T
	spent     []T // as from deviations
	_         buffer.Padding
}

// A visitOfArc is an entry of the schedule. The sign bit of arc is set if the
// tail has had its turn by then.
type visitOfArc struct{ tail, head, arc int32 }

const arcMask = 1<<31 - 1

// Begin sets the region, which has a target, and an order of its nodes or nil.
func (s *Sweeper[T]) Begin(r *network.Region, order []int32) {
	if s.order = append(s.order[:0], order...); order == nil {
		s.order = buffer.Identity(s.order, r.Nodes())
	}
	s.region, s.stale, s.repaired = r, true, s.repaired[:0]
}

// Order returns the nodes, about nearest to the target first. It is valid until the next sweep.
func (s *Sweeper[T]) Order() []int32 { return s.order }

// Distances sets out to each node's distance from the target, or to Longest if
// that is less. No cost may exceed Longest.
func (s *Sweeper[T]) Distances(out, cost []T, poll func() error) error {
	return s.sweep(out, cost, nil, poll)
}

// Next returns the first arc of a shortest path from v, or -1, for the latest Distances.
func (s *Sweeper[T]) Next(distances, cost []T, v int32) int32 {
	r := s.region
	for a := r.First[v]; a < r.First[v+1] && distances[v] < Longest[T](); a++ {
		// The turns keep the path off cycles that cost nothing.
		if w := r.Head[a]; distances[v] == cost[a]+distances[w] && s.turn[w] < s.turn[v] {
			return a
		}
	}
	return -1
}

// plan makes the schedule for the order, and gives each node its first turn.
func (s *Sweeper[T]) plan() {
	for _, v := range s.repaired {
		s.turn[v] = int64(s.places[v]) << 32
	}
	if s.repaired = s.repaired[:0]; !s.stale {
		return
	}
	s.places, s.turn, s.stale = buffer.Resize(s.places, len(s.order)), buffer.Resize(s.turn, len(s.order)), false
	for i, v := range s.order {
		s.places[v], s.turn[v] = int32(i), int64(i)<<32
	}
	schedule := buffer.Reserve(s.schedule, len(s.region.In))
	for i, v := range s.order {
		for _, in := range s.region.ArcsInto(v) {
			schedule = append(schedule, visitOfArc{in.Tail, v, in.Arc | (s.places[in.Tail]-int32(i))&^arcMask})
		}
	}
	s.schedule = schedule
}

// sweep sets values to the level of bounds after s.prev, or without deviations to the first.
func (s *Sweeper[T]) sweep(values, cost, deviation []T, poll func() error) error {
	s.plan()
	for v := range values {
		values[v] = Longest[T]()
	}
	values[s.region.Target], s.late = 0, s.late[:0]
	for part := range slices.Chunk(s.schedule, 64*pollEvery) {
		if err := poll(); err != nil {
			return err
		}
		for len(part) > 0 {
			i := pass(part, values, cost, deviation, s.prev)
			if i == len(part) {
				break
			}
			s.late.Push(queue.Item[int32]{Key: int64(values[part[i].tail]), Value: part[i].tail})
			// Repairing at once keeps a wrong value from spreading. If that happens too
			// often the rest waits for the end, where it is Dijkstra's algorithm.
			if len(s.repaired) < len(values) {
				if err := s.repair(s.places[part[i].head], values, cost, deviation, poll); err != nil {
					return err
				}
			}
			part = part[i+1:]
		}
	}
	err := s.repair(int32(len(values)-1), values, cost, deviation, poll)
	if len(s.repaired) > len(values)/16 && err == nil {
		s.reorder()
	}
	return err
}

// pass relaxes arcs until one improves a node after its turn, and returns its index.
func pass[T Sum](schedule []visitOfArc, values, cost, deviation, prev []T) int {
	if deviation == nil {
		for i, at := range schedule {
			old, h := values[at.tail], values[at.head]+cost[at.arc&arcMask]
			if values[at.tail] = min(old, h); (h-old)&T(at.arc) < 0 {
				return i
			}
		}
		return len(schedule)
	}
	for i, at := range schedule {
		old, h := values[at.tail], max(values[at.head], deviation[at.arc&arcMask]+prev[at.head])+cost[at.arc&arcMask]
		if values[at.tail] = min(old, h); (h-old)&T(at.arc) < 0 {
			return i
		}
	}
	return len(schedule)
}

// repair gives further turns to the late nodes, and to those up to a place in the
// order that they improve.
func (s *Sweeper[T]) repair(place int32, values, cost, deviation []T, poll func() error) error {
	for len(s.late) > 0 {
		e := s.late.Pop()
		v := e.Value
		if e.Key != int64(values[v]) {
			continue
		}
		s.repaired = append(s.repaired, v)
		if s.turn[v] = int64(place)<<32 | int64(len(s.repaired)); len(s.repaired)%(4*pollEvery) == 0 {
			if err := poll(); err != nil {
				return err
			}
		}
		for _, in := range s.region.ArcsInto(v) {
			h := values[v]
			if deviation != nil {
				h = max(h, deviation[in.Arc]+s.prev[v])
			}
			if h += cost[in.Arc]; h < values[in.Tail] {
				if values[in.Tail] = h; s.places[in.Tail] <= place {
					s.late.Push(queue.Item[int32]{Key: int64(h), Value: in.Tail})
				}
			}
		}
	}
	return nil
}

// reorder puts the nodes in the order of their latest turns.
func (s *Sweeper[T]) reorder() {
	kept, next := 0, 0 // the order is read ahead of where it is written
	for place, v := range s.order {
		if s.turn[v] == int64(place)<<32 {
			s.order[kept] = v
			kept++
		}
		for ; next < len(s.repaired); next++ {
			w := s.repaired[next]
			if int32(s.turn[w]) != int32(next+1) {
				continue // it had another turn later
			} else if s.turn[w]>>32 > int64(place) {
				break
			}
			s.order[kept] = w
			kept++
		}
	}
	s.stale = true
}
