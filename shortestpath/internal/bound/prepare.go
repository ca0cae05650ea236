package bound

import (
	"slices"
	"unsafe"

	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/internal/run"
	"github.com/robustmoco/robustmoco/shortestpath/internal/buffer"
	"github.com/robustmoco/robustmoco/shortestpath/internal/network"
)

// MaxLevels is the most levels of lower bounds. More would cost a pass over the
// region each, and the bounds stay valid without them.
const MaxLevels = 512

// FitsNarrow reports whether 32 bits hold a path's sum plus a lower bound. Each
// takes at most one arc out of every node.
func FitsNarrow(objectives []model.Objective, potentials []network.Potential, reg *network.Region) bool {
	room := int64(Longest[int32]())
	for i := range objectives {
		o := &objectives[i]
		if potentials[i] == nil && o.Total < room/2 && reg.Shortcuts == nil {
			continue
		}
		var total int64
		for v := range reg.Nodes() {
			var most int64
			for a := reg.First[v]; a < reg.First[v+1]; a++ {
				if reg.Shortcuts == nil {
					most = max(most, reg.Reduced(o.Nominal, potentials[i], a)+o.Deviation[reg.Link[a]])
					continue
				}
				cost, deviations := reg.Shortcuts.Costs(reg.Link[a], o.Index)
				for _, d := range deviations {
					cost += d
				}
				most = max(most, cost)
			}
			if total += most; total >= room {
				return false
			}
		}
	}
	return true
}

// Prepare sets up the objectives and their resources, with what Fill needs for each.
func (c *Costs[T]) Prepare(r *run.Run, reg *network.Region, potentials []network.Potential) {
	k := len(r.Objectives)
	c.Objectives, c.sweepers, c.Resources = buffer.Resize(c.Objectives, k), buffer.Resize(c.sweepers, k), buffer.Resize(c.Resources, 2*k)[:k]
	for i := range r.Objectives {
		o := &r.Objectives[i]
		c.Objectives[i] = Objective{Budget: o.Budget, Sums: i, Nominal: i, Mergeable: !r.Limited(i)}
		c.Objectives[i].Shift = reg.LeastShift(potentials[i]) * o.Unit
		if o.UsesNominal() && AllDeviate(reg, o) {
			c.Objectives[i].Nominal, c.Resources = len(c.Resources), c.Resources[:len(c.Resources)+1]
		}
	}
	c.levels = int(max(1, min(r.Room()/4/int64(len(c.Resources))/c.bytesPerLevel(reg), MaxLevels)))
	if reg.Target < 0 {
		c.levels = 1
	}
}

func (*Costs[T]) bytesPerLevel(reg *network.Region) int64 {
	return int64(reg.Nodes()) * int64(unsafe.Sizeof(T(0)))
}

// Fill computes the costs and heuristics of objective i. If there is a target, its
// corridor, unless nil, may give the first of those and an order for the rest.
func (c *Costs[T]) Fill(r *run.Run, reg *network.Region, i int, p network.Potential, corridor *Corridor) error {
	o, g, sweeper := &r.Objectives[i], &c.Objectives[i], &c.sweepers[i]
	if corridor != nil {
		sweeper.Begin(reg, corridor.order)
	} else if reg.Target >= 0 {
		sweeper.Begin(reg, nil)
	}
	for _, index := range slices.Compact([]int{g.Nominal, g.Sums}) {
		l, nominal := &c.Resources[index], corridor
		if l.Ranks = o.Ranks(); AllDeviate(reg, o) {
			l.Ranks = 0
		}
		withDeviation := index == g.Sums && AllDeviate(reg, o) && o.Deviating > 0
		if withDeviation {
			nominal = nil
		}
		setCosts(l, reg, o, p, withDeviation)
		if err := r.Grow(c.bytesPerLevel(reg) * int64(min(l.Ranks+1, c.levels))); err != nil {
			return err
		}
		if err := sweeper.Fill(l, reg, nominal, c.levels, r.Poll); err != nil {
			return err
		}
	}
	return nil
}

// AllDeviate reports whether Γ covers every simple path, so that one sum is enough.
func AllDeviate(r *network.Region, o *model.Objective) bool {
	if r.Shortcuts != nil {
		return o.Deviating == 0
	}
	return o.Whole >= min(r.Nodes()-1, o.Deviating)
}

func setShortcuts[T Sum](l *Resource[T], r *network.Region, objective int) {
	if l.Ranks > 0 {
		l.Deviation, l.MoreFirst = buffer.Resize(l.Deviation, len(r.Link)), append(l.MoreFirst, 0)
	}
	for a, id := range r.Link {
		cost, deviations := r.Shortcuts.Costs(id, objective)
		if l.Cost[a] = T(cost); l.Ranks > 0 {
			for _, d := range deviations[1:min(len(deviations), l.Ranks)] {
				l.More = append(l.More, T(d))
			}
			l.Deviation[a], l.MoreFirst = T(deviations[0]), append(l.MoreFirst, int32(len(l.More)))
		}
	}
}

func setCosts[T Sum](l *Resource[T], r *network.Region, o *model.Objective, p network.Potential, withDeviation bool) {
	l.Cost, l.MoreFirst, l.More = buffer.Resize(l.Cost, len(r.Link)), l.MoreFirst[:0], l.More[:0]
	if r.Shortcuts != nil {
		setShortcuts(l, r, o.Index)
		return
	}
	for a, link := range r.Link {
		l.Cost[a] = T(r.Reduced(o.Nominal, p, int32(a)))
		if withDeviation {
			l.Cost[a] += T(o.Deviation[link])
		}
	}
	if l.Ranks > 0 {
		l.Deviation = buffer.Resize(l.Deviation, len(r.Link))
		for a, link := range r.Link {
			l.Deviation[a] = T(o.Deviation[link])
		}
	}
}
