package weighted

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/internal/run"
	"github.com/robustmoco/robustmoco/internal/sets"
	"github.com/robustmoco/robustmoco/internal/solve/oracle"
	"github.com/robustmoco/robustmoco/internal/zones"
	"github.com/robustmoco/robustmoco/moco"
)

// A plane bounds the weighted worst case of every wanted set. Its row of costs is
// the weighted sum of the objectives, each in a scenario.
type plane struct {
	zones.Plane
	scenarios [][]model.Hit // by objective
	listed    bool          // whether it was raised past sets that the front covers
	rounded   bool          // whether the weights have fractions
}

// A table is the objectives in values, as rows to weigh.
type table struct {
	objectives []model.Objective
	sure       [][]int64        // by objective and element, what it adds in every scenario
	uncertain  []bool           // by objective, whether there is more to it
	thresholds func() [][]int64 // by objective, rising
	varying    int              // how many are uncertain
	cliques    [][]int          // by element, its own
	totals     []int64
	negative   bool    // whether any cost is
	precision  float64 // of the weights
}

// maxRow is about the most that the absolute values of a row add up to.
const maxRow = 1 << 52

// An oracle that did not ask for weighted sums may be slow on large costs.
const coarsePrecision, finePrecision = 1 << 10, 1 << 14

func newTable(objectives []model.Objective, oracle *oracle.Capabilities) *table {
	t := &table{objectives: objectives, precision: coarsePrecision}
	if oracle.Scalar != nil {
		t.precision = finePrecision
	}
	for i := range objectives {
		o := &objectives[i]
		sure := slices.Clone(o.Nominal)
		for e := range sure {
			if o.AllDeviate() {
				sure[e] += o.Deviation[e]
			}
			sure[e] *= o.Unit
			t.negative = t.negative || sure[e] < 0
		}
		t.sure, t.totals = append(t.sure, sure), append(t.totals, o.Total*o.Unit)
		if t.uncertain = append(t.uncertain, o.Varies()); o.Varies() {
			t.varying++
		}
	}
	t.thresholds, t.cliques = sync.OnceValue(t.listThresholds), make([][]int, len(t.sure[0]))
	all := make([]int, len(t.cliques))
	for e := range all {
		all[e], t.cliques[e] = e, all[e:e+1]
	}
	for _, clique := range oracle.Cliques {
		for _, e := range clique {
			t.cliques[e] = clique
		}
	}
	return t
}

func (t *table) clique(e int) []int { return t.cliques[e] }

func (t *table) listThresholds() (all [][]int64) {
	for i, o := range t.objectives {
		thresholds := []int64{0}
		if t.uncertain[i] {
			thresholds = append(thresholds, o.Deviation...)
			slices.Sort(thresholds)
			slices.Reverse(thresholds)
			thresholds = o.Thresholds(slices.Compact(thresholds))
			slices.Reverse(thresholds)
		}
		all = append(all, thresholds)
	}
	return all
}

// newPlane returns a plane without a floor, with weights in about the ratios
// shares[i]/scales[i].
func (t *table) newPlane(shares, scales []float64, scenarios [][]model.Hit) *plane {
	d, whole := zones.NewWholeDirection(shares, scales, t.totals, t.precision, maxRow)
	if !whole {
		d = zones.NewDirection(shares, scales, t.totals, maxRow)
	}
	return &plane{Plane: zones.Plane{Direction: d, Floor: math.MinInt64}, scenarios: scenarios, rounded: !whole}
}

// A worker makes one goroutine's oracle calls.
type worker struct {
	*table
	run           *run.Run
	oracle        *oracle.Capabilities
	atOnce        int64 // how many workers share the memory
	checker       sets.Checker
	calls         int       // how many it has made
	costs         [][]int64 // by objective and element, in the scenarios or the box at hand
	offsets       []int64   // by objective, what every set adds to those
	row           []int64   // their weighted sum
	share         []float64 // by element; all zero between uses
	hull          zones.Hull
	own           *run.View
	worst, buffer []int64
}

func (s *search) newWorker(atOnce int) *worker {
	n, k := len(s.sure[0]), len(s.sure)
	w := &worker{
		table: s.table, run: s.run, oracle: s.oracle, atOnce: int64(atOnce),
		checker: sets.NewChecker(n), row: make([]int64, n), share: make([]float64, n+1),
		offsets: make([]int64, k), worst: make([]int64, k), own: s.run.NewView(),
	}
	for range k {
		w.costs = append(w.costs, make([]int64, n))
	}
	return w
}

// inScenarios sets the worker's row to the costs of p. A set's sum over it is at
// most its weighted worst case plus the excess that it returns.
func (w *worker) inScenarios(p *plane) (excess int64) {
	excess = w.weigh(p, w.sure)
	for i, scenario := range p.scenarios {
		for _, h := range scenario {
			whole, part := math.Modf(h.Value)
			if v := p.Times(i, int64(whole)) + int64(p.Weight(i)*part*(1-1e-12)); h.Element < len(w.row) {
				w.row[h.Element] += v
			} else {
				excess -= v
			}
		}
	}
	return excess
}

// weigh sets the worker's row to the weighted sum of costs, and returns the most
// by which a set's sum over it may be too high.
func (w *worker) weigh(p *plane, costs [][]int64) (excess int64) {
	clear(w.row)
	for i, row := range costs {
		p.Add(w.row, i, row)
	}
	if p.rounded && w.negative {
		// Rounding down could make a cycle of a graph negative.
		for e := range w.row {
			w.row[e] += int64(len(costs))
		}
		excess = int64(len(costs) * len(w.row))
	}
	return excess
}

// limited reports whether an objective only serves a limit.
func (w *worker) limited() bool { return w.run.Goals < len(w.sure) }

// worstOf returns the worst case of a set, valid until the next call.
func (w *worker) worstOf(set []int) []int64 {
	w.buffer = slices.Grow(w.buffer, len(set))
	for i := range w.objectives {
		w.worst[i] = w.objectives[i].WorstOf(set, w.buffer)
	}
	return w.worst
}

// call makes one oracle call, given its memory limit.
func (w *worker) call(ask func(memory int64) error) error {
	w.run.WeightedSums.Add(1)
	w.calls++
	return w.run.Lend(w.atOnce, ask)
}

// errEnumerates means that an oracle goes through its sets whatever it is asked,
// so that weighted sums would only add to its work.
var errEnumerates = errors.New("the oracle enumerates")

// minimize returns a set that is within about slack of the least sum over w.row,
// and a bound on that sum. With an error the set is feasible or nil.
func (w *worker) minimize(slack int64) (set []int, bound int64, err error) {
	err = w.call(func(memory int64) (err error) {
		if w.oracle.Scalar == nil {
			set, bound, err = w.minimizeBySolve(memory)
			return err
		}
		set, bound, err = w.oracle.Scalar.SolveScalar(w.run.Context(), moco.ScalarQuery{Costs: w.row, Slack: slack, MemoryLimit: memory})
		if bad := run.CheckSet(w.checker, set); bad != nil {
			set, err = nil, bad
		} else if errors.Is(err, moco.ErrInfeasible) {
			set, err = nil, errNoSet
		} else if err == nil && bound > sets.Sum(w.row, set) {
			err = fmt.Errorf("moco: the oracle's bound, %d, is above the cost of its own set %v", bound, set)
		}
		// No set costs less than this, and so sums with the bound cannot overflow.
		bound = max(bound, -1<<53)
		return err
	})
	return set, bound, err
}

// errNoSet is an oracle's proof that the problem is infeasible.
var errNoSet = errors.New("moco: the oracle found no feasible set, although it had found one before")

// minimizeBySolve puts the row in the place of each objective, as an oracle may
// know only one number of them.
func (w *worker) minimizeBySolve(memory int64) (best []int, least int64, err error) {
	least = math.MaxInt64
	q := moco.Query{Costs: slices.Repeat([][]int64{w.row}, len(w.sure)), MemoryLimit: memory}
	q.Covered = func(bound []int64) bool { return len(bound) == len(q.Costs) && slices.Max(bound) >= least }
	q.Known = func(yield func([]int64) bool) {
		for i := 0; i < len(q.Costs) && best != nil; i++ {
			point := slices.Repeat([]int64{-1 << 53}, len(q.Costs))
			if point[i] = least; !yield(point) {
				return
			}
		}
	}
	var stopped error
	yields := 0
	err = w.oracle.Solve(w.run.Context(), q, func(set []int) bool {
		if stopped = cmp.Or(stopped, run.CheckSet(w.checker, set)); stopped != nil {
			return false
		}
		if cost := sets.Sum(w.row, set); cost < least {
			best, least = append(make([]int, 0, len(set)), set...), cost
		}
		if yields++; yields > 2*len(w.row)+4096 {
			stopped = errEnumerates
		}
		return stopped == nil && w.run.Poll() == nil
	})
	if err = cmp.Or(stopped, err); err == nil && best == nil {
		err = errNoSet
	}
	return best, least, err
}
