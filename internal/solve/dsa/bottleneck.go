package dsa

import (
	"errors"
	"fmt"
	"slices"

	"github.com/robustmoco/robustmoco/internal/run"
	"github.com/robustmoco/robustmoco/internal/solve/oracle"
	"github.com/robustmoco/robustmoco/moco"
)

// Bottleneck is the paper's bottleneck approach. A worst case never falls when
// the nominal sum or one of the ⌈Γ⌉ largest deviations rises, so a complete
// efficient set for those objectives contains the robust front.
func Bottleneck(r *run.Run, oracle *oracle.Capabilities) error {
	if oracle.Bottleneck == nil {
		return fmt.Errorf("%w: the bottleneck approach needs a moco.BottleneckOracle, or a moco.Wrapper around one", errors.ErrUnsupported)
	}
	var q moco.BottleneckQuery
	for _, o := range r.Objectives {
		q.Costs = append(q.Costs, o.Nominal)
		q.Bottlenecks = append(q.Bottlenecks, o.Deviation)
		q.Ranks = append(q.Ranks, o.Ranks())
	}
	return newWorker(r).call(func(memory int64, yield func([]int) bool) error {
		q.MemoryLimit = memory
		return oracle.Bottleneck.SolveBottleneck(r.Context(), q, yield)
	}, 1, func() error { return nil })
}

// maxAxes is the most axes on which boxes are likely to finish. Each one
// multiplies the oracle calls by three or four.
const maxAxes = 6

// Auto is Boxes, unless the grid has too many axes and Bottleneck is possible.
func Auto(r *run.Run, oracle *oracle.Capabilities, disabled Enhancement) error {
	if oracle.Bottleneck != nil && len(r.Objectives) > maxAxes {
		axes := slices.DeleteFunc(newGrid(r.Objectives, disabled).axes, func(a axis) bool { return a.levels == 1 })
		if len(axes) > maxAxes {
			return Bottleneck(r, oracle)
		}
	}
	return Boxes(r, oracle, disabled)
}
