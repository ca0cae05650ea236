package weighted

import (
	"cmp"
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/internal/run"
	"github.com/robustmoco/robustmoco/internal/zones"
	"github.com/robustmoco/robustmoco/pareto"
)

const (
	maxRounds  = 6   // of the adversary's replies between two oracle calls
	maxPlanes  = 10  // for one task
	nearEnough = 0.4 // the share of a plane's depth that is not worth another call
)

// A task is the work on one zone. A worker sees nothing else of the search, so
// its outcome does not depend on what the others do meanwhile.
type task struct {
	zone    *zone
	target  zones.Tolerance
	corner  []int64 // that of the zone, moved in by the target: what is to be cut off
	final   []int64 // likewise by the search's ε
	wanted  []int64 // a set at or below this is progress enough
	barely  []int64 // what is wanted once the quick methods have failed
	scales  []float64
	samples []*sample
	start   *plane    // whose scenarios come first; may be nil
	shallow float64   // as in status
	view    *run.View // of the front, unless the worker's own will do

	planes []*plane
	sets   [][]int // those of the last samples
	listed []found // the front must take these, as planes rely on them
	held   int64   // their bytes
	stuck  bool
	empty  bool // whether branch and bound has closed the zone
	err    error
	done   chan struct{}
}

// A separation looks for the plane that comes nearest to cutting off a corner.
//
// That is a matrix game. One side mixes feasible sets, so as to stay below the
// corner. The other mixes pairs of an objective and a scenario, and its mixture is
// the weights and the averaged scenarios of a plane. Each side adds its best reply
// to the other's mixture: the oracle a set, and the adversary a scenario.
type separation struct {
	*worker
	*task
	replies   []reply
	tolerance float64 // a depth that is not worth any effort

	part // the sets that it is about; the zero part is all

	found   bool // whether there is a wanted set
	strayed bool // whether the oracle has returned a set from outside the part
	tree    *tree
	best    *plane
	depth   float64 // how far the corner lies behind best, in scale
}

// A reply is one scenario of one objective.
type reply struct {
	objective int
	scenario  []model.Hit
	costs     []float64 // by sample, as far as they have been needed
}

func (w *worker) newSeparation(t *task, tolerance float64) *separation {
	s := &separation{worker: w, task: t, tolerance: tolerance, depth: math.Inf(1)}
	t.view = cmp.Or(t.view, w.own)
	for i := range w.sure {
		s.replies = append(s.replies, reply{objective: i})
		if t.start != nil {
			s.replies[i].scenario = t.start.scenarios[i]
		}
	}
	return s
}

// play solves the game on the samples so far. It returns a plane without a floor,
// and a depth that no plane can bring the corner below.
func (s *separation) play(tolerance float64) (p *plane, depth float64) {
	for round := 0; ; round++ {
		for r := range s.replies {
			reply := &s.replies[r]
			for _, sample := range s.samples[len(reply.costs):] {
				reply.costs = append(reply.costs, sample.cost(reply.objective, reply.scenario))
			}
		}
		depth = s.hull.SolveGame(len(s.replies), len(s.samples), func(j int, excess []float64) {
			for r, reply := range s.replies {
				excess[r] = (reply.costs[j] - float64(s.corner[reply.objective])) / s.scales[reply.objective]
			}
		})
		if round == maxRounds || !s.answer(depth-tolerance) {
			break
		}
	}
	p = s.mix()
	// Replies out of use only slow the game down, but each objective keeps one.
	for r := len(s.replies) - 1; r >= len(s.sure); r-- {
		if s.hull.Shares[r] == 0 && r < len(s.hull.Shares)-2*len(s.sure) {
			s.replies = slices.Delete(s.replies, r, r+1)
		}
	}
	return p, depth
}

// answer adds the adversary's replies to the mixture of samples that leave the
// corner less deep than depth, and reports whether there were any.
func (s *separation) answer(depth float64) (added bool) {
	var mixture []*sample
	var parts []float64
	for j, sample := range s.samples {
		if part := s.hull.Part(j); part > 0 {
			mixture, parts = append(mixture, sample), append(parts, part)
		}
	}
	for i, uncertain := range s.uncertain {
		if !uncertain {
			continue
		}
		var met, candidates []int
		for _, sample := range mixture {
			for _, e := range sample.largest[i] {
				if s.share[e] > 0 {
					continue
				}
				if met = append(met, e); !slices.ContainsFunc(s.clique(e), func(f int) bool { return s.share[f] > 0 }) {
					candidates = append(candidates, e)
				}
				for j, other := range mixture {
					if other.has(e) {
						s.share[e] += parts[j]
					}
				}
			}
		}
		scenario := s.objectives[i].Scenario(candidates, s.share, s.clique)
		for _, e := range met {
			s.share[e] = 0
		}
		var cost float64
		for j, sample := range mixture {
			cost += parts[j] * sample.cost(i, scenario)
		}
		if (float64(s.corner[i])-cost)/s.scales[i] < depth {
			s.replies, added = append(s.replies, reply{objective: i, scenario: scenario}), true
		}
	}
	return added
}

// mix returns the plane of the adversary's mixture.
func (s *separation) mix() *plane {
	shares, scenarios := make([]float64, len(s.sure)), make([][]model.Hit, len(s.sure))
	for r, reply := range s.replies {
		shares[reply.objective] += s.hull.Shares[r]
	}
	for i := range scenarios {
		var hits []model.Hit
		for r, reply := range s.replies {
			if reply.objective != i || s.hull.Shares[r] == 0 {
				continue
			}
			part := s.hull.Shares[r] / shares[i]
			if part < 1 {
				part *= 1 - 1e-12 // so that rounding cannot overspend the budget
			}
			for _, h := range reply.scenario {
				if s.share[h.Element] == 0 {
					hits = append(hits, h)
				}
				s.share[h.Element] += part * h.Value
			}
		}
		for j, h := range hits {
			hits[j].Value, s.share[h.Element] = s.share[h.Element], 0
		}
		scenarios[i] = hits
	}
	return s.newPlane(shares, s.scales, scenarios)
}

// unit returns what a depth of 1 comes to in the weights of p.
func (s *separation) unit(p *plane) (sum float64) {
	for i, scale := range s.scales {
		sum += p.Weight(i) * scale
	}
	return sum
}

// ask minimises the worker's row, which has the direction of p, to within the
// tolerance. It returns the set and a bound.
func (s *separation) ask(p *plane) (found *sample, bound int64, err error) {
	set, bound, err := s.minimize(int64(min(s.tolerance/2*s.unit(p), maxRow)))
	if err == nil || set != nil {
		found = s.keep(set)
	}
	return found, bound, err
}

// keep returns the sample of a set, which it adds to the task if it is new or wanted.
func (s *separation) keep(set []int) *sample {
	members := s.membersOf(set)
	if i := slices.IndexFunc(s.samples, func(old *sample) bool { return slices.Equal(old.members, members) }); i >= 0 && !pareto.Covers(s.samples[i].worst, s.wanted) {
		return s.samples[i]
	}
	found := s.newSample(set, members)
	s.samples, s.sets = append(s.samples, found), append(s.sets, set)
	s.found = s.found || pareto.Covers(found.worst, s.wanted)
	return found
}

// support gives p its floor.
func (s *separation) support(p *plane) error {
	excess := s.inScenarios(p) + s.bias(s.decisions)
	found, bound, err := s.ask(p)
	if err != nil {
		return err
	}
	s.strayed = s.strayed || !s.holds(found)
	p.Floor = bound - excess
	if depth := float64(p.Value(s.corner)-p.Floor) / s.unit(p); s.best == nil || depth < s.depth || p.Closes(s.corner) {
		s.best, s.depth, s.planes = p, depth, append(s.planes, p)
	}
	return nil
}

// over reports whether the corner is cut off or a wanted set has been found.
func (s *separation) over() bool {
	return s.found || s.empty || s.best != nil && s.best.Closes(s.corner)
}

// nearest returns the sample that lies least far beyond the corner.
func (s *separation) nearest() *sample {
	return slices.MinFunc(s.samples, func(a, b *sample) int { return cmp.Compare(s.excess(a.worst), s.excess(b.worst)) })
}

// converge plays until the task is over, or the best plane is about as good as any.
func (s *separation) converge() error {
	for range maxPlanes {
		tolerance := s.tolerance
		if s.best != nil {
			tolerance = max(tolerance, s.depth*nearEnough)
		}
		p, depth := s.play(tolerance / 4)
		near := func() bool { return s.best != nil && s.depth-depth <= tolerance }
		if near() && depth > -tolerance/8 {
			break
		}
		known := len(s.samples)
		if err := s.support(p); err != nil || s.over() || s.strayed || len(s.samples) == known && near() {
			return err
		}
	}
	return nil
}
