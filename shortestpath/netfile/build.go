package netfile

import (
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/robust"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/draft"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/locate"
)

// build finishes the graph and the objectives.
func build(d *draft.Network, o Options, snapped map[string]locate.Spots) (*Network, error) {
	var names []string
	for _, c := range d.Costs {
		names = append(names, c.Name)
	}
	for _, name := range d.Measured {
		if !slices.Contains(names, name) {
			names, d.Costs = append(names, name), append(d.Costs, draft.Costs{Name: name, Values: draft.Values{Nominal: slices.Repeat([]float64{math.NaN()}, len(d.From))}})
		}
	}
	chosen, err := draft.Pick(d.Costs, names, d.Wanted)
	if err == nil {
		err = draft.CheckCount(len(chosen))
	}
	if err != nil {
		return nil, err
	}
	s := newStore(d, chosen)
	s.locator = locate.New(d, snapped)
	n := &Network{Graph: s.index(), Coordinates: Coordinates(d.System), Credit: d.Credit, Warnings: d.Warnings, Unused: d.Unused, store: s}
	for i, c := range chosen {
		chosen[i].Upward = c.Upward && !(c.Assumed && o.Deviation > 0) && !slices.Contains(d.Measured, c.Name)
		n.Units = append(n.Units, c.Unit)
		n.Objectives = append(n.Objectives, robust.Objective[Link]{Name: c.Name, Cost: cost(c, o.Deviation)})
	}
	if o.Deviation > 0 && !slices.ContainsFunc(chosen, func(c draft.Costs) bool { return c.Deviation == nil || c.Assumed }) {
		n.Warnings = append(n.Warnings, "the default deviation is not used: each objective has its own")
	}
	for _, name := range o.Maximize {
		i, err := n.Objective(name)
		if err != nil {
			return nil, err
		}
		if chosen[i].Upward {
			return nil, text.Invalidf("%s cannot be maximised: the files tell how far it may rise, not how far it may fall", text.Quote(chosen[i].Name))
		}
		n.Objectives[i].Maximize = true
	}
	return n, nil
}

// newStore gives each link an arc for each direction in which it is open. An
// undirected graph only needs the second if its costs differ.
func newStore(d *draft.Network, costs []draft.Costs) *store {
	s := &store{
		draft: d, nodes: make([]Node, len(d.Nodes)), from: d.From, to: d.To,
		links: int32(len(d.From)), directions: slices.Clone(d.Directions), bothWays: d.Undirected,
	}
	for i := range d.Nodes {
		s.nodes[i].node = &d.Nodes[i]
	}
	for link, way := range d.Directions {
		needless := way == draft.Both && (d.Undirected || d.From[link] == d.To[link])
		if needless && (d.Local == nil || d.Local[link]%draft.Both == 0) && !slices.ContainsFunc(costs, func(c draft.Costs) bool { return c.Differs(link) }) {
			s.directions[link] = draft.Forward
		} else if way&draft.Backward != 0 {
			s.backward, s.from, s.to = append(s.backward, int32(link)), append(s.from, d.To[link]), append(s.to, d.From[link])
		}
	}
	return s
}

// cost returns the objective's Cost function. share is Options.Deviation.
func cost(c draft.Costs, share float64) func(Link) (nominal, deviation float64) {
	return func(l Link) (float64, float64) {
		link, backward := l.place()
		v := &c.Values
		if backward && c.Back != nil {
			v = c.Back
		}
		switch nominal := v.Nominal[link]; {
		case math.IsNaN(nominal):
			return nominal, 0
		case share > 0 && (v.Deviation == nil || c.Assumed):
			return nominal, text.Product(math.Abs(nominal), share)
		case v.Deviation == nil:
			return nominal, 0
		default:
			return nominal, v.Deviation[link]
		}
	}
}
