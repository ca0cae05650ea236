package weighted

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/robustmoco/robustmoco/internal/sets"
	"github.com/robustmoco/robustmoco/internal/solve/oracle"
)

// A bound on the biased row is one for a part only if its sets have their old sums, but for what was added.
func TestBiasAddsTheSameToEachSetOfAPart(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		const n = 6
		w := worker{table: &table{negative: rng.IntN(2) == 0}, oracle: &oracle.Capabilities{Kind: []sets.Kind{sets.General, sets.Signed}[rng.IntN(2)]}}
		for range n {
			if w.row = append(w.row, rng.Int64N(50)); w.negative {
				w.row[len(w.row)-1] -= 25
			}
		}
		var decisions []decision
		for _, e := range rng.Perm(n)[:rng.IntN(n)] {
			decisions = append(decisions, decision{e, rng.IntN(2) == 0})
		}
		before := slices.Clone(w.row)
		added := w.bias(decisions)
		for set := range 1 << n {
			var change int64
			for e := range n {
				change += int64(set>>e&1) * (w.row[e] - before[e])
			}
			follows := !slices.ContainsFunc(decisions, func(d decision) bool { return d.in != (set>>d.element&1 == 1) })
			if follows && change != added || change < added {
				t.Fatalf("%v made %v of %v and added %d, but %d to the set %b", decisions, w.row, before, added, change, set)
			}
		}
	}
}
