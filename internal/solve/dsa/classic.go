package dsa

import (
	"github.com/robustmoco/robustmoco/internal/run"
	"github.com/robustmoco/robustmoco/moco"
)

// Classic is DSA as published: it visits the whole grid in nested loops, one for
// each axis, and tells the oracle nothing but the costs. With a single axis it
// is the paper's DSA-oi.
func Classic(r *run.Run, oracle moco.Oracle, disabled Enhancement) error {
	g := newGrid(r.Objectives, disabled)
	c := newWorker(r)
	rows := newRowCache(r)
	cell := make([]span, len(g.axes))
	// peaks[a] is, by objective, the largest deviation in the answer to the cell
	// that lies one level before the current one on axis a.
	peaks := make([][]int64, len(g.axes))
	for moved := 0; moved >= 0; moved = g.advance(cell) {
		peak := peaks[moved]
		if peak != nil && disabled&SolutionChecking == 0 && g.unaffected(peak, moved, cell) {
			r.Skipped.Add(1)
			if err := r.Poll(); err != nil {
				return err
			}
		} else {
			peak = make([]int64, len(r.Objectives))
			q := g.query(rows, cell)
			q.Keys = nil
			err := c.call(c.asking(oracle, q), 1, func() error {
				for i, p := range c.profiles {
					if len(p.Deviations) > 0 {
						peak[i] = max(peak[i], p.Deviations[0])
					}
				}
				return nil
			})
			if err != nil {
				return err
			}
		}
		for a := moved; a < len(peaks); a++ {
			peaks[a] = peak
		}
	}
	return nil
}

// advance steps to the next cell and returns the outermost axis that moved, or
// -1 after the last cell.
func (g *grid) advance(cell []span) int {
	for a := len(cell) - 1; a >= 0; a-- {
		if next := cell[a].first + 1; next < g.axes[a].levels {
			cell[a] = span{next, next}
			return a
		}
		cell[a] = span{}
	}
	return -1
}

// unaffected is the paper's solution checking. Lowering a threshold makes no
// element cheaper, so an answer stays complete if none of its elements gets
// dearer, that is, if none deviates by more than the new threshold.
func (g *grid) unaffected(peak []int64, axis int, cell []span) bool {
	for _, i := range g.axes[axis].members {
		if peak[i] > g.window(i, cell).Hi {
			return false
		}
	}
	return true
}
