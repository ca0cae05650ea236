package shortestpath_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/shortestpath"
	"github.com/robustmoco/robustmoco/shortestpath/netfile"
)

// The property tests contract half of their graphs. This one is large enough for deep shortcuts.
func TestContract(t *testing.T) {
	file := must(netfile.Read([]netfile.Source{{Reader: roadNetwork(24)}}, nil))(t)
	whole := must(must(shortestpath.NewNetwork(file.Graph, file.Objectives))(t).WithGamma(3))(t)
	core := -1
	contracted := must(whole.ContractWith(t.Context(), &shortestpath.ContractSettings{Progress: func(left int) { core = left }}))(t)
	if nodes := len(slices.Collect(file.Nodes())); core < 0 || core > nodes*3/4 {
		t.Errorf("%d of %d nodes are left", core, nodes)
	}
	for _, gamma := range []float64{0, 1.5, 3, 7} {
		_, got := randomQueries(t, file, must(contracted.WithGamma(gamma))(t), 40)
		_, want := randomQueries(t, file, must(whole.WithGamma(gamma))(t), 40)
		if len(want) < 100 || !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("Γ = %v: %d points, which differ from the %d on the whole graph", gamma, len(got), len(want))
		}
	}

	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, c := range []struct {
		ctx    context.Context
		memory int64
		want   error
	}{{cancelled, 0, context.Canceled}, {t.Context(), 1000, moco.ErrMemoryLimit}, {t.Context(), -1, moco.ErrInvalid}} {
		if n, err := whole.ContractWith(c.ctx, &shortestpath.ContractSettings{MemoryLimit: c.memory}); n != nil || !errors.Is(err, c.want) {
			t.Errorf("the error is %v, want %v", err, c.want)
		}
	}
}
