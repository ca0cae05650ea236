// Package oracle is the one place that asks an oracle what it can do.
//
// Most of what an oracle can do only makes a solve faster, so a wrapper may hide
// it. The solvers read [Capabilities] and never look at an oracle's type.
package oracle

import (
	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/moco"
)

// Capabilities are an oracle with its optional parts. A part that it lacks is nil.
type Capabilities struct {
	moco.Oracle
	Scalar     moco.ScalarOracle
	Lister     moco.ListOracle
	Robust     moco.RobustOracle
	Bottleneck moco.BottleneckOracle
	Rerounder  model.Rerounder

	Concurrent bool // whether all of these take several queries at once
	Scans      bool // whether one row takes it as long as several
}

// A scanner reads all its sets for each query, as moco.FromSets does.
type scanner interface{ ScansAllSets() }

// Of returns the capabilities of o. Each part is that of the outermost layer that
// has it, where the layers are o and what it wraps.
func Of(o moco.Oracle) *Capabilities {
	c := &Capabilities{Oracle: o, Concurrent: concurrent(o)}
	for layer := o; layer != nil; layer = unwrap(layer) {
		for _, taken := range []bool{take(&c.Scalar, layer), take(&c.Lister, layer), take(&c.Robust, layer), take(&c.Bottleneck, layer)} {
			c.Concurrent = c.Concurrent && (!taken || concurrent(layer))
		}
		take(&c.Rerounder, layer)
		_, scans := layer.(scanner)
		c.Scans = c.Scans || scans
	}
	return c
}

// take sets a part that is still missing, and reports whether layer had it.
func take[T comparable](part *T, layer moco.Oracle) (taken bool) {
	if missing := *new(T); *part == missing {
		*part, taken = layer.(T)
	}
	return taken
}

func concurrent(o moco.Oracle) bool {
	c, ok := o.(moco.ConcurrentOracle)
	return ok && c.Concurrent()
}

func unwrap(o moco.Oracle) moco.Oracle {
	if w, ok := o.(moco.Wrapper); ok {
		return w.Unwrap()
	}
	return nil
}
