// Package dimacs reads the files of the 9th DIMACS Implementation Challenge.
package dimacs

import (
	"maps"
	"slices"
	"strconv"

	"github.com/robustmoco/robustmoco/internal/input/table"
	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/detect"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/draft"
)

// A reader reads one .gr file. The first adds the arcs, and the others
// must repeat them.
type reader struct {
	*draft.Network
	f, primary  *detect.File
	problem     int            // the line of "p sp NODES ARCS"
	order, size int64          // NODES and ARCS
	arcs        int            // read so far
	base        int            // the index of the file's first objective
	lists       []table.Floats // of the file's objectives
	zero, last  bool           // whether the nodes 0 and NODES occur
}

// Read reads .gr files that list the same arcs.
func Read(d *draft.Network, files []*detect.File) error {
	for _, f := range files {
		r := &reader{Network: d, f: f, primary: files[0], problem: f.Line, base: len(d.Costs)}
		if err := r.read(); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) read() error {
	f := r.f
	words := text.Fields(nil, text.Trim(f.Text))
	var orderOK, sizeOK bool
	r.order, orderOK = text.Whole(words[2])
	r.size, sizeOK = text.Whole(words[3])
	switch {
	case string(words[1]) != "sp" || !orderOK || !sizeOK:
		return f.Errorf("", `want "p sp NODES ARCS", not %s`, text.Quote(f.Text))
	case r.size > int64(r.MaxLinks):
		return r.TooManyLinks(f.Input, f.Line)
	case f != r.primary && r.size != int64(len(r.From)):
		return f.Errorf("", "the file announces %d arcs, but %s has %d", r.size, r.primary.Name, len(r.From))
	}
	for f.Next() {
		switch words = text.Fields(words[:0], f.Text); {
		case len(words) == 0 || words[0][0] == 'c':
		case string(words[0]) != "a" || len(words) < 4:
			return f.Errorf("", `want "a FROM TO COST...", not %s`, text.Quote(f.Text))
		case int64(r.arcs) == r.size:
			return f.Errorf("", "there are more arcs than the %d that line %d announces", r.size, r.problem)
		default:
			if err := r.addArc(words[1:3], words[3:]); err != nil {
				return err
			}
		}
	}
	switch {
	case f.Input.Err() != nil:
		return f.Input.Err()
	case int64(r.arcs) < r.size:
		return f.ErrorAt(r.problem, "", "the file announces %d arcs but holds %d", r.size, r.arcs)
	case r.arcs == 0:
		return f.ErrorAt(0, "", "the file holds no arcs")
	}
	for i := range r.lists {
		r.Costs[r.base+i].Nominal = r.lists[i].Take()
	}
	return nil
}

// reserve makes room for what the file announces, within bounds, as it may overstate.
func (r *reader) reserve() {
	nodes, arcs := int(min(r.order, r.size/2, 1<<20)), int(min(r.size, 1<<22))
	if r.Memory.Check(100*nodes+8*arcs) != nil {
		return
	}
	byName := make(draft.Names, nodes)
	maps.Copy(byName, r.ByName)
	r.Nodes, r.ByName, r.From, r.To = slices.Grow(r.Nodes, nodes), byName, slices.Grow(r.From, arcs), slices.Grow(r.To, arcs)
}

func (r *reader) addArc(nodes, values [][]byte) error {
	f := r.f
	var ends [2]int32
	for i, column := range [2]string{"from", "to"} {
		id, number, err := r.NumberedNode(f.Input, column, nodes[i])
		if err != nil {
			return err
		}
		r.zero, r.last = r.zero || number == 0, r.last || number == r.order
		if number > r.order || r.zero && r.last {
			return f.Errorf(column, "with node %d there are more than the %d nodes that line %d announces", number, r.order, r.problem)
		}
		ends[i] = id
	}
	if f == r.primary {
		if r.arcs == 1<<14 {
			r.reserve()
		}
		if err := r.AddLink(f.Input, ends[0], ends[1]); err != nil {
			return err
		}
	} else if from, to := r.From[r.arcs], r.To[r.arcs]; ends != [2]int32{from, to} {
		return f.Errorf("", "arc %d goes from %s to %s, but in %s from %v to %v", r.arcs+1, nodes[0], nodes[1], r.primary.Name, r.Nodes[from].Name, r.Nodes[to].Name)
	}
	if r.arcs++; r.arcs == 1 {
		if r.base+len(values) > draft.MaxObjectives {
			return f.Errorf("", "%d objectives are more than the limit of %d", r.base+len(values), draft.MaxObjectives)
		}
		r.lists = make([]table.Floats, len(values))
		for range values {
			r.Costs = append(r.Costs, draft.Costs{Name: "cost" + strconv.Itoa(len(r.Costs)+1)})
		}
	}
	own := r.Costs[r.base:]
	if len(values) != len(own) {
		return f.Errorf("", "the arc has %d costs, but the first arc has %d", len(values), len(own))
	}
	for i := range own {
		x, err := text.PlainNumber(values[i])
		if err != nil {
			return f.Errorf(own[i].Name, "%w", err)
		}
		r.lists[i].Add(x)
	}
	return nil
}
