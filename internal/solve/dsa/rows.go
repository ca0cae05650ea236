package dsa

import (
	"sync"

	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/internal/run"
	"github.com/robustmoco/robustmoco/moco"
)

// rowCache shares the cost rows of subproblems, and what the oracle keeps under
// their keys, among boxes and workers.
type rowCache struct {
	capacity int

	mu   sync.Mutex
	rows map[rowID]*row
}

type rowID struct {
	objective int
	window    model.Window
}

type row struct {
	once  sync.Once
	costs []int64
	key   moco.Key
}

// newRowCache returns a cache that stays within an eighth of the run's memory.
func newRowCache(r *run.Run) *rowCache {
	perRow := 3*8*int64(len(r.Objectives[0].Nominal)) + 256 // the costs and twice as much for the oracle
	return &rowCache{capacity: int(min(r.Room()/8/perRow, 1<<20)), rows: make(map[rowID]*row)}
}

func (c *rowCache) get(objective int, o *model.Objective, w model.Window) *row {
	id := rowID{objective, w}
	c.mu.Lock()
	r := c.rows[id]
	if r == nil {
		if len(c.rows) >= c.capacity {
			clear(c.rows)
		}
		r = new(row)
		c.rows[id] = r
	}
	c.mu.Unlock()
	r.once.Do(func() {
		r.costs = make([]int64, len(o.Nominal))
		for e, c := range o.Nominal {
			r.costs[e] = c + w.Surcharge(o.Deviation[e])
		}
	})
	return r
}
