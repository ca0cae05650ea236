package shortestpath

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/robustmoco/robustmoco/moco"
)

// Contract returns a network that answers the same queries sooner, with the same exact fronts
// and with paths in your own links. It takes the nodes that offer little choice out of the
// search, which repays its time after some tens or hundreds of queries on a road network.
// It leaves n as it is, and shares its memory.
//
// The result serves any Γ up to that of n, so contract at the largest that you will ask for. Every
// method works on it, and goes back to the whole graph where it must: for a larger Γ, for
// [Network.SolveAll], [Network.Via], [Network.Without] and [AnyOf], for algorithms other than
// [Auto] and [LSA], and for a limit that only finer numbers can decide. A network with a Γ above
// 32, or with a negative cycle, is returned as it is.
//
// The error is that of ctx, or matches [moco.ErrMemoryLimit] beyond [moco.DefaultMemoryLimit].
func (n *Network[E]) Contract(ctx context.Context) (*Network[E], error) {
	return n.ContractWith(ctx, nil)
}

// ContractSettings control a contraction. A nil *ContractSettings is the same as the zero value.
type ContractSettings struct {
	// MemoryLimit is the most bytes to add to those of the network. Zero means
	// [moco.DefaultMemoryLimit].
	MemoryLimit int64
	// Progress, unless nil, is told how many nodes are left in the search, up to ten times a
	// second and once at the end.
	Progress func(left int)
}

// ContractWith is [Network.Contract] with settings.
func (n *Network[E]) ContractWith(ctx context.Context, s *ContractSettings) (*Network[E], error) {
	if s = cmp.Or(s, new(ContractSettings)); s.MemoryLimit < 0 {
		return nil, fmt.Errorf("%w: memory limit %d is negative", moco.ErrInvalid, s.MemoryLimit)
	}
	if err := cmp.Or(n.check(), ctx.Err()); err != nil {
		return nil, err
	}
	limit, told, last := cmp.Or(s.MemoryLimit, moco.DefaultMemoryLimit), time.Now(), n.snapshot.flat.Nodes()
	prepared, err := n.prepared.Contract(ctx, n.objectives, func(left int, bytes int64) error {
		if last = left; s.Progress != nil && time.Since(told) > 100*time.Millisecond {
			s.Progress(left)
			told = time.Now()
		}
		if bytes > limit {
			return fmt.Errorf("%w (%d bytes): raise it, or search the network as it is", moco.ErrMemoryLimit, limit)
		}
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	if s.Progress != nil {
		s.Progress(last)
	}
	contracted := *n
	contracted.prepared = prepared
	return &contracted, nil
}
