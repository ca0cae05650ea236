package geojson

import (
	"strconv"

	"github.com/robustmoco/robustmoco/internal/input/table"
	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/columns"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/draft"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geo"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/lines"
)

// ReadLinks reads the lines of in as a network. If they name their end nodes each is one
// link, and otherwise they are joined by their geometry.
func ReadLinks(d *draft.Network, in *text.Input) error {
	set := columns.NewSet(d, in)
	set.Features = true
	id, _ := set.Add(table.Heading{Name: columns.ElementID}) // the first cannot fail
	known := map[string]*columns.Column{}
	var ends [2]*columns.Column
	var names [2]draft.Texts
	var others int
	crs, err := Each(in, func(f *Feature) (err error) {
		if f.Kind != geo.Lines || len(f.Points) == 0 {
			others++
			return nil
		}
		row, start := set.Len(), len(d.Shapes.Points)
		if row == d.MaxLinks {
			return d.TooManyLinks(in, 0)
		}
		set.Begin(f.Number)
		d.Shapes.Points = append(d.Shapes.Points, f.Points...)
		d.Shapes.Put(row, start)
		if len(f.ID) == 0 {
			f.ID = strconv.AppendInt(nil, int64(f.Number), 10)
		}
		set.Put(id, f.ID)
		for _, p := range f.Properties {
			if known[p.Name] == nil && p.Name != "" {
				if known[p.Name], err = set.Named(p.Name); err != nil {
					return err
				}
			}
		}
		if row == 0 {
			ends = set.FindEnds()
			set.Ends = ends
		}
		for _, p := range f.Properties {
			c := known[p.Name]
			if c == nil {
				continue
			}
			set.Put(c, p.Value)
			for i := range ends {
				if c == ends[i] {
					names[i].Put(row, p.Value)
				}
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	if others > 0 && set.Len() > 0 {
		d.Warnf(in.Name, "features that are not lines are ignored: %d", others)
	}
	d.DeclareAll(geo.SystemOf(crs))
	d.Declare(geo.Degrees)
	mapped := ends[0] != nil && ends[0].Was != "" && ends[1].Was != ""
	if !mapped && (ends[0] == nil || !lines.NamesAgree(d, set.Len(), &names[0], &names[1])) {
		if ends[0] != nil {
			d.Warnf(in.Name, "%s and %s do not name the nodes at the ends of the lines, which are joined by their geometry", text.Quote(ends[0].Name), text.Quote(ends[1].Name))
		}
		return lines.Join(d, in, set)
	}
	for row := range set.Len() {
		from, hasFrom := d.Node(names[0].At(row))
		to, hasTo := d.Node(names[1].At(row))
		if !hasFrom || !hasTo {
			return set.Errorf(row, "", "it lacks %s or %s", text.Quote(ends[0].Was), text.Quote(ends[1].Was))
		}
		d.From, d.To = append(d.From, from), append(d.To, to)
	}
	if set.Default = draft.Both; !mapped {
		lines.Measure(d, in, set)
	}
	if err := lines.Finish(d, in, set); err != nil || mapped || d.Directed || d.Tagged || set.HasDirections() {
		return err
	}
	d.Warnf(in.Name, "lines are read as two-way, whatever %s and %s say; Options.Directed reads them as drawn", text.Quote(ends[0].Name), text.Quote(ends[1].Name))
	return nil
}
