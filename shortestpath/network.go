package shortestpath

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/graph"

	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/robust"
	"github.com/robustmoco/robustmoco/shortestpath/internal/search"
)

// A Network is a graph with its objectives, prepared for many queries. A query
// takes time for the part of the graph that can matter to it, and reuses the
// buffers of earlier ones. A Network is safe for concurrent use. Make one with
// [NewNetwork].
type Network[E Link] struct {
	snapshot   *snapshot[E]
	objectives []model.Objective
	prepared   *search.Network
	via        []graph.Node
	closed     []bool // by link, or nil
}

// NewNetwork reads g and the costs of all its links, each of which must be an E.
// Later changes to either do not affect the network. Errors match
// [moco.ErrInvalid].
func NewNetwork[E Link](g graph.Graph, objectives []robust.Objective[E]) (*Network[E], error) {
	return newNetwork(context.Background(), g, objectives)
}

func newNetwork[E Link](ctx context.Context, g graph.Graph, objectives []robust.Objective[E]) (*Network[E], error) {
	s, err := newSnapshot[E](g)
	if err != nil {
		return nil, err
	}
	scaled, err := s.read(objectives)
	if err != nil {
		return nil, s.named(err)
	}
	prepared, scaled, err := search.NewNetwork(ctx, s.flat, scaled)
	if err != nil {
		return nil, s.named(err)
	}
	return &Network[E]{snapshot: s, objectives: scaled, prepared: prepared}, nil
}

// WithGamma returns the same network with other budgets: one Γ for all
// objectives, or one for each. It takes no time and leaves n as it is.
func (n *Network[E]) WithGamma(gamma ...float64) (*Network[E], error) {
	if err := n.check(); err != nil {
		return nil, err
	}
	objectives, err := model.WithGammas(n.objectives, gamma...)
	if err != nil {
		return nil, err
	}
	return n.with(objectives), nil
}

func (n *Network[E]) with(objectives []model.Objective) *Network[E] {
	changed := *n
	changed.objectives = objectives
	return &changed
}

// Resolution returns for each objective the step to which values are rounded, or
// zero if they are exact. A [Result] has the same, unless its own values have
// more digits than a float64 tells apart.
func (n *Network[E]) Resolution() []float64 {
	if n == nil {
		return nil
	}
	return model.Resolutions(n.objectives)
}

func (n *Network[E]) check() error {
	if n == nil || n.prepared == nil {
		return fmt.Errorf("%w: the network was not made by NewNetwork", moco.ErrInvalid)
	}
	return nil
}
