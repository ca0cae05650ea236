package weighted

import (
	"math"
	"math/bits"
	"slices"

	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/internal/sets"
)

// A corner that lies within the convex hull of the sets is cut off by no plane, even if
// its zone is empty. Branch and bound divides the sets until each part has a plane of
// its own, or turns up a wanted set. It divides by thresholds where the scenarios
// understate the worst cases, and otherwise by an element.

// A decision is an element that all sets of a part have, or that none has.
type decision struct {
	element int
	in      bool
}

// A part is the sets whose own thresholds lie in a box, and that follow some decisions.
type part struct {
	box       box
	decisions []decision
}

// holds reports whether a sample follows the decisions.
func (p part) holds(s *sample) bool {
	return !slices.ContainsFunc(p.decisions, func(d decision) bool { return s.has(d.element) != d.in })
}

// bias makes the worker's row favour the sets that follow the decisions, and returns
// what that adds to their sums. This is a Lagrangian relaxation, so a bound holds for
// them whatever the oracle returns.
func (w *worker) bias(decisions []decision) (added int64) {
	if len(decisions) == 0 {
		return 0
	}
	var total, largest int64
	for _, c := range w.row {
		total, largest = total+max(c, -c), max(largest, c, -c)
	}
	// An oracle of another kind gets no huge cost, and none that might make a cycle negative.
	signed := w.oracle.Kind == sets.Signed
	if !signed {
		total = 4 * largest
	}
	penalty := min(total+1, maxRow/2/int64(len(decisions)))
	for _, d := range decisions {
		switch c := &w.row[d.element]; {
		case !d.in:
			*c += penalty
		case signed:
			*c, added = *c-penalty, added-penalty
		case !w.negative:
			*c, added = 0, added-*c
		}
	}
	return added
}

// branch closes the zone or finds a set in it, unless that takes more than so many calls.
func (s *separation) branch(calls int) (err error) {
	end := s.calls + calls
	var visit func(parent *separation) (empty bool, err error)
	visit = func(parent *separation) (bool, error) {
		parts := parent.divide()
		for _, p := range parts {
			if s.calls >= end {
				return false, nil
			}
			g, err := parent.within(p)
			switch {
			case err != nil:
				return false, err
			case g.found:
				s.keep(g.sets[len(g.sets)-1])
				return false, nil
			case g.over():
				continue
			case g.strayed:
				return false, nil
			}
			if empty, err := visit(g); !empty {
				return false, err
			}
		}
		return parts != nil, nil
	}
	s.box = s.whole()
	s.empty, err = visit(s)
	return err
}

// within plays the game for a part of the sets.
func (s *separation) within(p part) (*separation, error) {
	t := &task{corner: s.corner, wanted: s.wanted, scales: s.scales, start: s.best}
	for _, sample := range s.samples[max(0, len(s.samples)-32):] {
		if p.holds(sample) {
			t.samples = append(t.samples, sample)
		}
	}
	g := s.newSeparation(t, s.tolerance/2)
	g.part = p
	for i, all := range s.whole() {
		if p.box[i] != all {
			g.replies = append(g.replies, reply{objective: i, scenario: s.boxScenario(i, p.box[i])})
		}
	}
	if len(t.samples) == 0 {
		first := *s.best
		if err := g.support(&first); err != nil || g.over() || g.strayed {
			return g, err
		}
	}
	return g, g.converge()
}

// boxScenario returns the bound of a window in the form of a scenario. The constant Γθ
// is a hit on one more element, which every set has.
func (t *table) boxScenario(i int, w model.Window) []model.Hit {
	o := &t.objectives[i]
	hits := []model.Hit{{Element: len(o.Deviation), Value: float64(min(o.Offset(w.Lo), t.totals[i]))}}
	for e, d := range o.Deviation {
		if d > w.Hi {
			hits = append(hits, model.Hit{Element: e, Value: float64(w.Surcharge(d) * o.Unit)})
		}
	}
	return hits
}

// divide returns the parts into which to divide the sets of a game, likelier first.
func (s *separation) divide() []part {
	b := s.box
	s.play(s.tolerance / 4)
	var mixture []*sample
	var shares []float64
	var mean float64
	for j, sample := range s.samples {
		if share := s.hull.Part(j); share > 1e-9 {
			mixture, shares = append(mixture, sample), append(shares, share)
			mean += share * float64(s.best.Value(sample.worst))
		}
	}
	if len(mixture) == 0 {
		return nil
	}
	e, share, spread := s.divisive(mixture, shares)
	halves, _ := s.halve(b, s.best, mixture[slices.Index(shares, slices.Max(shares))])
	loss := mean - float64(s.best.Floor)
	if halves != nil && (e < 0 || mean > float64(s.best.Value(s.corner)) && loss > spread) {
		return []part{{halves[0], s.decisions}, {halves[1], s.decisions}}
	} else if e < 0 {
		return nil
	}
	return []part{
		{b, append(slices.Clip(s.decisions), decision{e, share >= 0.5})},
		{b, append(slices.Clip(s.decisions), decision{e, share < 0.5})},
	}
}

// divisive returns the element that spreads the worst cases of a mixture most, the
// share of the mixture that has it, and that spread. The element is -1 if the sets agree.
func (s *separation) divisive(mixture []*sample, shares []float64) (element int, share, spread float64) {
	element = -1
	for word := range mixture[0].members {
		var differing uint64
		for _, other := range mixture {
			differing |= other.members[word] ^ mixture[0].members[word]
		}
		for ; differing != 0; differing &= differing - 1 {
			e := 64*word + bits.TrailingZeros64(differing)
			var x, size float64
			for j, sample := range mixture {
				if sample.has(e) {
					x += shares[j]
				}
			}
			for i := range s.objectives {
				o := &s.objectives[i]
				size += s.best.Weight(i) * (math.Abs(float64(s.sure[i][e])) + float64(o.Deviation[e]*o.Unit))
			}
			if v := x * (1 - x) * size; v > spread && !slices.ContainsFunc(s.decisions, func(d decision) bool { return d.element == e }) {
				element, share, spread = e, x, v
			}
		}
	}
	return element, share, spread
}
