package robust

import (
	"context"

	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/moco"
)

// A Price tells what protection against Gamma deviations costs.
type Price struct {
	Gamma     float64
	Solutions int // the size of the front
	// For each objective, Worst is the best worst case on the front, and Nominal
	// the nominal value of the first solution that has it. Premium is how much
	// worse that is than the best value without uncertainty, and never negative.
	Worst, Nominal, Premium []float64
}

// Sweep solves p without uncertainty and then for each of gammas, which takes the
// place of Gamma in every objective, and returns the price of each. It stops at
// the first error, which it returns with the prices before it.
func Sweep[E any](ctx context.Context, p moco.Problem[E], objectives []Objective[E], gammas []float64, s *Settings) ([]Price, error) {
	in, err := newInstance(ctx, p, objectives)
	if err != nil {
		return nil, err
	}
	return model.Sweep[Price, E](in.objectives, gammas, func(objectives []model.Objective) ([]Solution[E], error) {
		in.objectives = objectives
		solutions, _, err := in.solver(ctx, s.orDefault()).Collect()
		return solutions, err
	})
}
