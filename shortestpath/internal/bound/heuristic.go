package bound

import (
	"github.com/robustmoco/robustmoco/shortestpath/internal/buffer"
	"github.com/robustmoco/robustmoco/shortestpath/internal/network"
)

// Fill computes up to maxLevels bounds of l. If the region has a target, s must have
// begun on it. The first level comes from the corridor, unless that is nil or too narrow.
func (s *Sweeper[T]) Fill(l *Resource[T], r *network.Region, nominal *Corridor, maxLevels int, poll func() error) (err error) {
	n := r.Nodes()
	l.stride, l.Levels = min(l.Ranks+1, maxLevels), 0
	l.Heuristic = buffer.Resize(l.Heuristic, n*l.stride)
	if r.Target < 0 {
		l.Levels = 1
		clear(l.Heuristic)
		return nil
	}
	s.prev, s.cur = buffer.Resize(s.prev, n), buffer.Resize(s.cur, n)
	for l.Levels < l.stride {
		if l.Levels > 0 {
			err = s.sweep(s.cur, l.Cost, s.deviations(l), poll)
		} else if !distances(s.cur, nominal, r) {
			err = s.Distances(s.cur, l.Cost, poll)
		}
		if err != nil {
			return err
		}
		var changes T
		for v, h := range s.cur {
			l.Heuristic[v*l.stride+l.Levels] = h
			changes |= h ^ s.prev[v]
		}
		if changes == 0 && l.Levels > 0 {
			break // nor will any later level differ, or not by much if the arcs are shortcuts
		}
		l.Levels++
		s.prev, s.cur = s.cur, s.prev
	}
	return nil
}

// deviations returns, by arc, the most that deviating on it adds to the latest level at its head.
// On a shortcut an adversary may spend several deviations, and has as many fewer left.
func (s *Sweeper[T]) deviations(l *Resource[T]) []T {
	if len(l.More) == 0 || l.Levels == 1 {
		return l.Deviation
	}
	s.spent = buffer.Resize(s.spent, len(l.Deviation))
	for a, sum := range l.Deviation {
		h, more := l.Heuristic[int(s.region.Head[a])*l.stride:][:l.Levels], l.Further(int32(a))
		last := len(h) - 1
		most := sum + h[last]
		for i, d := range more[:min(len(more), last)] {
			sum += d
			most = max(most, sum+h[last-1-i])
		}
		s.spent[a] = most - h[last]
	}
	return s.spent
}
