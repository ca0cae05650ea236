package columns

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/internal/input/table"
	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/draft"
)

// An objective is the columns that give one cost.
type objective struct {
	name          string
	forward, back pair   // back is empty if the cost is the same both ways
	unmeasured    []bool // by row, whether the cost is left out; or nil
}

// A pair is a column of nominal costs with its NAME_dev or NAME_max, if any.
type pair struct{ nominal, spread *Column }

// Plan groups the columns into objectives and keeps the wanted ones. A reader
// that knows all columns ahead calls it to fail early.
func (s *Set) Plan() error {
	if s.objectives != nil {
		return nil
	}
	byRole := map[role]*Column{}
	for _, c := range s.all {
		r := role{base: c.base, side: c.side, spread: c.spread}
		if r.spread != "" {
			r.spread = "dev"
		}
		if other := byRole[r]; other != nil && c.spread != "" && (s.Strict || s.d.Wants(c.base)) {
			return s.in.Errorf(c.Name, "%s gives the deviations already; keep one of the two", text.Quote(other.Name))
		}
		byRole[r] = cmp.Or(byRole[r], c)
	}
	of := func(base string, side side, spread string) *Column {
		return byRole[role{base: base, side: side, spread: spread}]
	}
	paired := func(c *Column) pair { return pair{c, cmp.Or(of(c.base, c.side, "dev"), of(c.base, either, "dev"))} }
	var usual, others []*objective // others only count if they are named
	for _, c := range s.all {
		plain, sided := of(c.base, either, ""), of(c.base, ab, "") != nil && of(c.base, ba, "") != nil
		own := &objective{name: c.Name, forward: paired(c)}
		switch {
		case c.spread != "":
			others = append(others, &objective{name: c.Name, forward: pair{nominal: c}})
			if plain == nil && !sided && of(c.base, c.side, "") == nil {
				if err := s.orphan(c); err != nil {
					return err
				}
			}
		case c.side == either && of(c.base, reverse, "") != nil && !c.derived:
			own.back, usual = paired(of(c.base, reverse, "")), append(usual, own)
		case c.side == ab && sided && plain == nil:
			usual, others = append(usual, &objective{name: c.base, forward: paired(c), back: paired(of(c.base, ba, ""))}), append(others, own)
		case c.side == ba && sided && plain == nil, c.side == reverse && plain != nil, c.displaced, c.Name == ElementID:
			others = append(others, own)
		default:
			usual = append(usual, own)
		}
	}
	if s.d.Wanted == nil {
		if s.objectives = usual; len(usual) == 0 && s.d.Measured == nil {
			return s.in.Errorf("", "the links have no column of costs")
		}
		return nil
	}
	all := append(usual, others...)
	var names []string
	for _, o := range all {
		names = append(names, o.name)
	}
	var err error
	s.objectives, err = draft.Pick(all, names, slices.DeleteFunc(slices.Clone(s.d.Wanted), func(name string) bool {
		name = table.ParseHeading(name).Name
		return slices.Contains(s.d.Optional, name) && !slices.Contains(names, name)
	}))
	return err
}

// orphan deals with deviations whose nominal costs are not there.
func (s *Set) orphan(c *Column) error {
	switch {
	case s.Strict && s.d.Wanted == nil:
		return s.in.Errorf(c.Name, "there is no column %s for it to belong to", text.Quote(c.base))
	case (s.Strict || c.spread == "dev") && (s.d.Wanted == nil || !s.d.Wants(c.Name)):
		s.warnf("column %s is ignored: there is no column %s", text.Quote(c.Name), text.Quote(c.base))
	}
	return nil
}

// setCosts turns the objectives whose columns hold costs into those of the network.
func (s *Set) setCosts() error {
	kept := s.choose()
	if len(kept) == 0 && s.d.Wanted == nil && s.d.Measured == nil {
		last := s.objectives[len(s.objectives)-1].forward.nominal.numbers
		if fault := last.Fault(nil, false); fault != nil && s.Strict {
			return s.in.ErrorAt(fault.Line, fault.Column, "no column holds costs: %w", fault.Err)
		}
		return s.in.ErrorAt(0, "", "no column holds costs; Options.Objectives can name any of %s", quoteAll(s.Names()))
	}
	if err := draft.CheckCount(len(kept)); err != nil {
		return err
	}
	if err := s.d.Memory.Check(s.Len() * len(kept) * 16); err != nil {
		return s.in.Failure(err)
	}
	s.closeLinks(kept)
	var faults []*text.Error
	var columns []*table.Column
	for _, o := range kept {
		s.allowGaps(o)
		faults = append(faults, s.faults(o)...)
		for _, c := range []*Column{o.forward.nominal, o.forward.spread, o.back.nominal, o.back.spread} {
			if c != nil && !c.derived {
				columns = append(columns, c.numbers)
			}
		}
	}
	if err := cmp.Or(table.Earliest(faults...), s.CheckNotation(columns...)); err != nil {
		return err
	}
	for _, o := range kept {
		c := draft.Costs{Name: o.name, Unit: o.forward.nominal.Unit, Derived: o.forward.nominal.derived && o.forward.spread == nil}
		c.Upward = o.forward.spread != nil && o.forward.spread.spread == "max"
		var err error
		if c.Values, err = s.values(o, o.forward, draft.Forward); err == nil && o.back.nominal != nil {
			c.Back = new(draft.Values)
			*c.Back, err = s.values(o, o.back, draft.Backward)
		}
		if err != nil {
			return err
		}
		s.d.Costs = append(s.d.Costs, c)
	}
	for _, c := range s.all {
		if c.numeric && !slices.Contains(columns, c.numbers) && !s.hasJob(c) {
			s.d.Unused = append(s.d.Unused, c.Name)
		}
	}
	return nil
}

// hasJob reports whether a column has given the links their ends, direction or shape.
func (s *Set) hasJob(c *Column) bool {
	return c.cells != nil && c.cells == s.directions || c == s.shape && len(s.d.Shapes.Points) > 0 || slices.Contains(s.Ends[:], c) || c.Name == ElementID
}

// choose returns the objectives to read, and warns of the columns that it passes
// over for what they hold.
func (s *Set) choose() (kept []*objective) {
	if s.d.Wanted != nil {
		return s.objectives
	}
	var spare []*objective
	var gaps []string
	for _, o := range s.objectives {
		c := o.forward.nominal
		switch kind := s.kindOf(c); {
		case c.derived || o.forward.spread != nil || slices.ContainsFunc(s.d.Named, func(name string) bool { return table.ParseHeading(name).Name == o.name }):
			kept = append(kept, o)
		case s.hasJob(c) || kind == never:
		case c.numbers.IsText():
			if s.Strict && (c.numbers.Words == 0 || !slices.Contains(streetNames, c.Name)) {
				s.warnf("column %s is ignored: it %s", text.Quote(c.Name), map[bool]string{true: "holds text", false: "is empty"}[c.numbers.Words > 0])
			}
		case kind == property:
			spare = append(spare, o)
		case !s.Strict && table.Earliest(s.faults(o)...) != nil:
			gaps = append(gaps, o.name)
		default:
			kept = append(kept, o)
		}
	}
	if gaps != nil {
		s.warnf("columns in which some links have no number are ignored: %s", quoteAll(gaps))
	}
	if kept == nil && spare != nil && s.Strict && s.d.Measured == nil {
		var names []string
		for _, o := range spare {
			names = append(names, o.name)
		}
		s.warnf("no column has the name of a cost, so the objectives are %s", quoteAll(names))
		return spare
	}
	return kept
}

// needed returns the test for rows that must have a value in a pair of o.
func (s *Set) needed(o *objective, way draft.Direction) func(row int) bool {
	if o.back.nominal == nil {
		way = draft.Both
	}
	return func(row int) bool { return s.d.Direction(row)&way != 0 && (o.unmeasured == nil || !o.unmeasured[row]) }
}

// allowGaps leaves empty cells to the caller who has measured the costs, and the
// empty lengths of a GMNS table to the coordinates, which may be in a later file.
func (s *Set) allowGaps(o *objective) {
	c, measured := o.forward.nominal, slices.Contains(s.d.Measured, o.name)
	gmns := o.name == "length" && o.forward.spread == nil && o.back.nominal == nil && !s.Strict && s.byName["link_id"] != nil
	if c.derived || !measured && !gmns {
		return
	}
	needed := s.needed(o, draft.Both)
	if fault := c.numbers.Fault(needed, false); fault != nil {
		o.unmeasured = make([]bool, s.Len())
		for row, x := range c.take() {
			o.unmeasured[row] = math.IsNaN(x) && needed(row)
		}
		if !measured {
			fault.Err = errors.New("the link has no length; add the file of nodes or of geometry to have it measured")
			s.d.Unmeasured = draft.Unmeasured{Links: o.unmeasured, Err: fault}
		}
	}
}

// faults returns the first cell that is no number in each column of o, or nil.
func (s *Set) faults(o *objective) (faults []*text.Error) {
	for way, p := range []pair{draft.Forward: o.forward, draft.Backward: o.back} {
		needed := s.needed(o, draft.Direction(way))
		if p.nominal != nil && !p.nominal.derived {
			fault := p.nominal.numbers.Fault(needed, false)
			if fault != nil && p.spread == nil && s.d.Wanted == nil {
				fault.Err = fmt.Errorf("%w (if this column holds no costs, name the objectives)", fault.Err)
			}
			faults = append(faults, fault)
		}
		if p.spread != nil {
			faults = append(faults, p.spread.numbers.Fault(needed, false))
		}
	}
	return faults
}

// values returns the costs in a pair of o, in the unit of its forward column. A
// row that is closed that way costs 0.
func (s *Set) values(o *objective, p pair, way draft.Direction) (v draft.Values, err error) {
	needed := s.needed(o, way)
	if v.Nominal, err = s.inUnitOf(o.forward.nominal, p.nominal, needed); err != nil {
		return v, err
	}
	for row, lacking := range o.unmeasured {
		if lacking {
			v.Nominal[row] = math.NaN()
		}
	}
	if p.spread == nil {
		return v, nil
	}
	share := table.IsPercent(p.spread.Unit) && !table.IsPercent(p.nominal.Unit)
	unit := o.forward.nominal
	if share {
		if unit = p.spread; unit.spread == "max" {
			return v, s.in.ErrorAt(0, unit.Name, "an upper end in percent is ambiguous; give the deviation, as in %s", text.Quote(unit.base+"_dev (%)"))
		}
	}
	if v.Deviation, err = s.inUnitOf(unit, p.spread, needed); err != nil {
		return v, err
	}
	for row, x := range v.Deviation {
		switch nominal := v.Nominal[row]; {
		case math.IsNaN(nominal):
		case math.IsInf(x, 0):
			return v, s.Errorf(row, p.spread.Name, "the deviation is infinite; to close a link, make its cost inf")
		case p.spread.spread == "max" && x < nominal:
			return v, s.Errorf(row, p.spread.Name, `the upper end "%v" is below the nominal cost "%v"`, x, nominal)
		case p.spread.spread == "max":
			v.Deviation[row] = text.Difference(x, nominal)
		case x < 0:
			return v, s.Errorf(row, p.spread.Name, `the deviation "%v" is negative`, x)
		case share:
			v.Deviation[row] = text.Product(math.Abs(nominal), text.Product(x, 0.01))
		}
	}
	return v, nil
}
