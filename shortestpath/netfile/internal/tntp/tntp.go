// Package tntp reads the network and flow files of Transportation Networks for Research.
package tntp

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/robustmoco/robustmoco/internal/input/table"
	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/detect"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/draft"
)

// The columns of a TNTP network file. Their order is fixed; their names vary.
const (
	tntpFrom = iota
	tntpTo
	tntpCapacity
	tntpLength
	tntpTime
	tntpB
	tntpPower
	tntpSpeed
	tntpToll
)

var tntpNames = []string{"init_node", "term_node", "capacity", "length", "free_flow_time", "b", "power", "speed", "toll"}

// A reader reads the rows of a network file.
type reader struct {
	*draft.Network
	f         *detect.File
	firstThru int64
	wanted    []int                      // the columns to keep
	lists     [tntpToll + 1]table.Floats // by column, while reading
	byColumn  [tntpToll + 1][]float64    // and after
	header    []byte                     // the comment that names the columns, in lower case
	closed    map[int32]bool
	shut      int // the line of the first closed link
}

// Read reads a network file and, unless it is nil, its flow file.
func Read(d *draft.Network, f, flow *detect.File) error {
	r := &reader{Network: d, f: f, wanted: []int{tntpLength, tntpTime}}
	if flow != nil {
		r.wanted = append(r.wanted, tntpCapacity, tntpB, tntpPower)
	}
	count, countLine, err := announced(f, "NUMBER OF LINKS")
	if err != nil {
		return err
	}
	if count > int64(d.MaxLinks) {
		return d.TooManyLinks(f.Input, countLine)
	}
	if r.firstThru, _, err = announced(f, "FIRST THRU NODE"); err != nil {
		return err
	}
	if err := r.readRows(); err != nil {
		return err
	}
	for column := range r.lists {
		r.byColumn[column] = r.lists[column].Take()
	}
	if count >= 0 && count != int64(len(d.From)) {
		return f.ErrorAt(countLine, "", "the file announces %d links but holds %d", count, len(d.From))
	}
	if len(d.From) == 0 {
		return f.ErrorAt(0, "", "the file holds no links")
	}
	if len(r.closed) > 0 {
		d.Warnf(f.Name, "links with an infinite or empty time are closed: %d, the first on line %d", len(r.closed), r.shut)
		d.Directions = slices.Repeat([]draft.Direction{draft.Forward}, len(d.From))
		for link := range r.closed {
			d.Directions[link] = draft.Closed
		}
	}
	time := draft.Costs{Name: "time", Values: draft.Values{Nominal: r.byColumn[tntpTime]}, Upward: flow != nil}
	if flow != nil {
		if time.Deviation, err = r.readDelays(flow); err != nil {
			return err
		}
	}
	d.Costs = []draft.Costs{time, {Name: "length", Values: draft.Values{Nominal: r.byColumn[tntpLength]}}}
	if tolls := r.byColumn[tntpToll]; tolls != nil {
		d.Costs = append(d.Costs, draft.Costs{Name: "toll", Values: draft.Values{Nominal: tolls}})
	}
	return nil
}

// announced returns the number in a tag and its line, or -1 if the tag is absent.
func announced(f *detect.File, name string) (n int64, line int, err error) {
	t, ok := f.Metadata[name]
	if !ok {
		return -1, 0, nil
	}
	if n, err = strconv.ParseInt(t.Value, 10, 64); err != nil {
		return 0, 0, f.ErrorAt(t.Line, "", "<%s> is %s, which is not a count", name, text.Quote(t.Value))
	}
	return n, t.Line, nil
}

func (r *reader) readRows() error {
	f := r.f
	for f.Next() {
		line := table.WithoutSemicolon(f.Text)
		if !text.Filled(line) {
			continue
		}
		if line[0] == '~' {
			if lower := bytes.ToLower(line[1:]); f.Width == 0 && bytes.Contains(lower, []byte("capacity")) {
				r.header = lower
			}
			continue
		}
		r.cut(line)
		if f.Width == 0 {
			if err := r.layOut(); err != nil {
				return err
			}
		}
		if len(f.Cells) != f.Width {
			return f.Errorf("", "the row has %d values, but the first row has %d", len(f.Cells), f.Width)
		}
		if err := r.addRow(); err != nil {
			return err
		}
	}
	return f.Input.Err()
}

// cut splits a row at its spaces and tabs. Two tabs that meet are only taken for
// an empty cell if that is what it takes to fill the row.
func (r *reader) cut(line []byte) {
	const usualWidth = 10
	f := r.f
	f.Cells = text.Fields(f.Cells[:0], line)
	if want := cmp.Or(f.Width, usualWidth); len(f.Cells) == want-1 && bytes.Count(line, []byte("\t")) == want-1 {
		f.Cells = f.Cells[:0]
		for cell := range bytes.SplitSeq(line, []byte("\t")) {
			f.Cells = append(f.Cells, text.Trim(cell))
		}
	}
}

// layOut learns the columns from the header and the first row.
func (r *reader) layOut() error {
	f := r.f
	if f.Width = len(f.Cells); f.Width <= slices.Max(r.wanted) {
		return f.Errorf("", "the row has %d values, too few for %s", f.Width, strings.Join(tntpNames[:slices.Max(r.wanted)+1], ", "))
	}
	// Where the header uses the standard names, they must be in the standard places.
	if names := strings.Fields(string(r.header)); slices.Contains(names, tntpNames[tntpTime]) {
		for want, name := range tntpNames {
			if at := slices.Index(names, name); at >= 0 && at != want {
				return f.ErrorAt(0, name, "it is column %d, but TNTP has it as column %d", at+1, want+1)
			}
		}
	}
	if f.Width > tntpToll && (r.header == nil || bytes.Contains(r.header, []byte("toll"))) {
		r.wanted = append(r.wanted, tntpToll)
	}
	return nil
}

func (r *reader) addRow() error {
	f := r.f
	var ends [2]int32
	for column := range ends {
		id, number, err := r.NumberedNode(f.Input, tntpNames[column], f.Cells[column])
		if err != nil {
			return err
		}
		ends[column], r.Nodes[id].Terminal = id, number < r.firstThru
	}
	time := f.Cells[tntpTime]
	closed := !text.Filled(time) || bytes.EqualFold(time, []byte("inf")) || bytes.EqualFold(time, []byte("infinity"))
	if closed {
		if r.closed == nil {
			r.closed, r.shut = map[int32]bool{}, f.Line
		}
		r.closed[int32(len(r.From))] = true
	}
	for _, column := range r.wanted {
		x, err := text.PlainNumber(f.Cells[column])
		if err != nil && !closed {
			return f.Errorf(tntpNames[column], "%w", err)
		}
		r.lists[column].Add(x)
	}
	return r.AddLink(f.Input, ends[tntpFrom], ends[tntpTo])
}

// readDelays returns each link's BPR delay at its volume in the flow file.
// Parallel links take the volumes of their two nodes in turn.
func (r *reader) readDelays(flow *detect.File) ([]float64, error) {
	const volumeColumn = 2
	// waiting is the first link between two nodes that has no volume yet.
	waiting, following := map[[2]int32]int32{}, make([]int32, len(r.From))
	for l := int32(len(r.From)) - 1; l >= 0; l-- {
		pair := [2]int32{r.From[l], r.To[l]}
		following[l], waiting[pair] = waiting[pair], l+1
	}
	delays := make([]float64, len(r.From))
	given := make([]bool, len(r.From))
	for flow.Separator = ' '; flow.NextRow(); {
		from, fromOK := r.ByName[string(flow.Cells[0])]
		to, toOK := r.ByName[string(flow.Cells[1])]
		l := waiting[[2]int32{from, to}] - 1
		if !fromOK || !toOK || l < 0 {
			return nil, flow.Errorf("", "%s has no link from %s to %s, or fewer than this file", r.f.Name, text.Quote(flow.Cells[0]), text.Quote(flow.Cells[1]))
		}
		waiting[[2]int32{from, to}], given[l] = following[l], true
		volume, err := text.PlainNumber(flow.Cells[volumeColumn])
		if err != nil {
			return nil, flow.CellError(volumeColumn, "%w", err)
		}
		if volume == 0 || r.closed[l] {
			continue
		}
		v := func(column int) float64 { return r.byColumn[column][l] }
		delays[l] = v(tntpTime) * v(tntpB) * math.Pow(volume/v(tntpCapacity), v(tntpPower))
		if volume < 0 || delays[l] < 0 || !text.Finite(delays[l]) {
			return nil, flow.CellError(volumeColumn, "a volume of %v has no BPR delay with time %v, capacity %v, b %v and power %v", volume, v(tntpTime), v(tntpCapacity), v(tntpB), v(tntpPower))
		}
	}
	if flow.Err() != nil {
		return nil, flow.Err()
	}
	for l, ok := range given {
		if !ok && !r.closed[int32(l)] {
			return nil, flow.ErrorAt(0, "", "there is no volume for link %d, from %v to %v", l+1, r.Nodes[r.From[l]].Name, r.Nodes[r.To[l]].Name)
		}
	}
	return delays, nil
}
