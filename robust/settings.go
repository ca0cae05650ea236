package robust

import (
	"fmt"

	"github.com/robustmoco/robustmoco/internal/run"
	"github.com/robustmoco/robustmoco/internal/solve/counterpart"
	"github.com/robustmoco/robustmoco/internal/solve/dsa"
	"github.com/robustmoco/robustmoco/internal/solve/oracle"
	"github.com/robustmoco/robustmoco/internal/solve/weighted"
	"github.com/robustmoco/robustmoco/moco"
)

// Settings control a search. A nil *Settings is the same as the zero value,
// which asks for the whole exact front by the fastest means.
type Settings struct {
	// Algorithm chooses the method. All give the same exact front.
	Algorithm Algorithm

	// Limits is empty or holds, for each objective, the worst value that is
	// acceptable: an upper limit on the worst case, or a lower one where the
	// objective is maximised. An infinity of either sign leaves it free. A limit
	// holds for the costs as given, so a rounded worst case may seem to break it.
	Limits []float64

	// Epsilon, if positive, asks for an approximate front: for each point of the
	// exact front, a solution that is worse by at most a factor 1 + Epsilon in
	// every objective. It meets the limits exactly. Which solutions are returned
	// depends on the algorithm, but not on Workers. An Epsilon of 0.01 often
	// brings problems of thousands of elements within reach.
	Epsilon float64

	// Workers is the most goroutines that search at once. Zero means
	// runtime.GOMAXPROCS. More than one is used only by [Auto], [DSA] and
	// [Counterpart], and only with a [moco.ConcurrentOracle].
	Workers int

	// MemoryLimit is about the most bytes that the search and its solutions may
	// hold, not counting the input or garbage that awaits collection. The oracle
	// gets up to half of it. Zero means [moco.DefaultMemoryLimit].
	MemoryLimit int64

	// Progress, unless nil, is called up to ten times a second during the search
	// and once after it. Calls come one at a time, but while the search goes on
	// and from another goroutine than the caller's.
	Progress func(Stats)

	// Disable switches off enhancements of DSA, to measure what they gain. They
	// do not bear on what weighted sums have proved before.
	Disable Enhancement
}

// An Algorithm is a method of computing the robust front.
type Algorithm int

const (
	// Auto leaves the choice to the library. It uses Counterpart if the problem
	// allows that, for a large approximate front after weighted sums. Otherwise it
	// uses DSA, or Bottleneck if the problem allows that and has too many uncertain
	// objectives for DSA.
	Auto Algorithm = iota
	// DSA is the deterministic subproblems algorithm on boxes of thresholds: one
	// oracle call bounds many subproblems, and most are never solved. The calls
	// grow exponentially with the number of uncertain objectives. Weighted sums
	// come first: they prove a gap, and often a whole approximate front.
	DSA
	// DSAClassic is DSA as published: it visits the whole grid of thresholds.
	// Limits and Epsilon only filter its solutions.
	DSAClassic
	// Bottleneck is the published bottleneck approach: it filters the answer to
	// one sum-and-k-max problem, and suits a small Γ. It fails with
	// [errors.ErrUnsupported] unless the problem is a [moco.BottleneckOracle].
	// Limits and Epsilon only filter its solutions.
	Bottleneck
	// Counterpart lets the oracle minimise worst cases in its own model, the robust
	// counterpart, about once for each point of the front. It fails with
	// [errors.ErrUnsupported] unless the problem is a [moco.RobustOracle].
	Counterpart
)

// An Enhancement is a set of the paper's ways to solve fewer subproblems.
// Combine them with the | operator.
type Enhancement uint

const (
	// ReducedThresholds leaves out tied thresholds, every second one, and those
	// above the Γ-th largest deviation.
	ReducedThresholds Enhancement = 1 << iota
	// SolutionChecking leaves out an oracle call where the sets that earlier
	// calls returned show it to be needless.
	SolutionChecking
	// CommonOrder lets objectives share their thresholds if they have the same Γ
	// and their deviations put the elements in the same order: the paper's DSA-oi
	// and its partial form.
	CommonOrder
)

func (s *Settings) orDefault() *Settings {
	if s == nil {
		return new(Settings)
	}
	return s
}

// search runs the chosen algorithm.
func (s *Settings) search(r *run.Run, oracle *oracle.Capabilities) error {
	disabled := dsa.Enhancement(s.Disable)
	switch s.Algorithm {
	case Auto:
		if oracle.Robust != nil {
			return counterpart.Auto(r, oracle)
		}
		return weighted.Solve(r, oracle, func() error { return dsa.Auto(r, oracle, disabled) })
	case DSA:
		return weighted.Solve(r, oracle, func() error { return dsa.Boxes(r, oracle, disabled) })
	case DSAClassic:
		return dsa.Classic(r, oracle, disabled)
	case Bottleneck:
		return dsa.Bottleneck(r, oracle)
	case Counterpart:
		return counterpart.Search(r, oracle)
	}
	return fmt.Errorf("%w: unknown algorithm %d", moco.ErrInvalid, s.Algorithm)
}
