package netfile

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/robustmoco/robustmoco/internal/input/memory"
	"github.com/robustmoco/robustmoco/internal/input/table"
	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/draft"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/exposure"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geo"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/roads"
)

// Options control reading. A nil *Options is the same as the zero value.
type Options struct {
	// Objectives names those to read, in the order wanted. Any column can be
	// named, and the others may then hold anything. Empty means all that look
	// like costs, in the order of the files.
	Objectives []string

	// Maximize names the objectives in which larger values are better. It is an
	// error if their deviations are known to be increases, as upper ends and
	// delays are.
	Maximize []string

	// Measured names objectives whose costs the caller will supply, by replacing
	// their Cost. The files need not have them: a cost that they lack is NaN.
	// Those that are neither in the files nor in Objectives come last.
	Measured []string

	// Deviation gives each objective for which the files have no deviations this
	// share of each cost's size: 0.2 for 20 %. It replaces the defaults of a map.
	Deviation float64

	// Undirected lets each open link be used both ways.
	Undirected bool

	// Directed lets each link of a table, GeoJSON or GraphML be used only from
	// its first node to its second, whatever the file says.
	Directed bool

	// Columns tells which column or property holds what, if its name does not.
	// A value is a name, or a table's position counted from 1. The keys are from,
	// to, direction, id and geometry for links; node, x, y (or lon, lat),
	// population and population_dev for points; and NAME, NAME_dev and NAME_max
	// for an objective.
	Columns map[string]string

	// Coordinates says what they are, if the files do not or are wrong.
	Coordinates Coordinates

	// From, To and Places are those that will be given to [Network.Locate] or
	// [Network.Stops]. Where links have shapes, each gets a node at the nearest
	// point of a usable road. Other places can only go to where lines end or meet.
	// List Places trip by trip: where more than 16 lie on one link, only those that
	// follow each other are joined along it.
	From, To string
	Places   []string

	// Vehicle, unless nil, is what the roads must be fit for. Otherwise it is a car.
	Vehicle *Vehicle

	// Hazmat closes the roads whose tags ban dangerous goods.
	Hazmat bool

	// TunnelCode is that of the dangerous goods under ADR, such as "D" or "C/E", or
	// "-" for none. Of two letters the stricter counts. Empty means the strictest.
	TunnelCode string

	// IgnoreTurns leaves out the turn restrictions of a map.
	IgnoreTurns bool

	// IgnoreTags reads the tags of OpenStreetMap in a table, GeoJSON or GraphML like
	// any other columns, as a network for walkers or cyclists needs it.
	IgnoreTags bool

	// Exposure, unless nil, adds the objective exposure. It comes last if
	// Objectives does not name it.
	Exposure *Exposure

	// MaxLinks is the most links to accept. Zero means 250 million, and no more
	// than a billion are ever accepted.
	MaxLinks int

	// MaxBytes is the largest size to accept for a file, unpacked. Zero means 16 GiB.
	MaxBytes int64

	// MaxMemory is how many bytes the heap of the process may grow by while it
	// reads. Beyond that the error matches [moco.ErrMemoryLimit]. Zero means a
	// third of what Linux has left for the process, and elsewhere no limit but
	// the address space.
	MaxMemory int64
}

// A Vehicle has weights in tonnes and sizes in metres. Zero leaves one open, so that
// no limit on it applies. Unless it weighs 3.5 t or less, it follows the tags for lorries.
type Vehicle struct {
	Weight, Axle          float64 // in all, and on its heaviest axle
	Height, Width, Length float64
}

// Exposure makes an objective of the people within a radius of each link. A place
// counts once for each link that it is near.
type Exposure struct {
	// Population is a table or GeoJSON of points, each with a population and
	// perhaps a population_dev. Without a Reader, people are estimated from the
	// buildings of an OpenStreetMap file.
	Population Source

	// Radius is in metres, or in the unit of planar coordinates. It must be above 0.
	Radius float64
}

// Coordinates are a kind of positions. The zero value stands for unknown.
type Coordinates int

// The kinds of coordinates.
const (
	Degrees = Coordinates(geo.Degrees) // x is the longitude and y the latitude
	Planar  = Coordinates(geo.Planar)  // projected, or those of a drawing
)

var tunnelCode = regexp.MustCompile(`^(?:([B-E])(?:/[C-E]|\d+[C-E])?|-|NONE)$`)

// profile returns the vehicle with its load.
func (o *Options) profile() (*roads.Profile, error) {
	p := &roads.Profile{Vehicle: (*roads.Vehicle)(o.Vehicle), Hazmat: o.Hazmat || o.TunnelCode != "", Tunnel: 'A'}
	if v := o.Vehicle; v != nil && slices.ContainsFunc([]float64{v.Weight, v.Axle, v.Height, v.Width, v.Length}, func(x float64) bool { return x < 0 || !text.Finite(x) }) {
		return nil, text.Invalidf("a measure of the vehicle is negative or not finite")
	}
	if o.TunnelCode != "" {
		m := tunnelCode.FindStringSubmatch(strings.ToUpper(strings.Trim(o.TunnelCode, "() ")))
		if m == nil {
			return nil, text.Invalidf("%s is no tunnel code; give B, C, D or E, a pair such as D/E, or - for none", text.Quote(o.TunnelCode))
		}
		p.Tunnel = (m[1] + "F")[0]
	}
	return p, nil
}

// newReader checks the options and fills in their defaults.
func newReader(o *Options) (*reader, error) {
	r := new(reader)
	if o != nil {
		r.Options = *o
	}
	switch {
	case !text.Finite(r.Deviation) || r.Deviation < 0:
		return nil, text.Invalidf("the default deviation %v is negative or not finite", r.Deviation)
	case r.MaxLinks < 0 || r.MaxBytes < 0:
		return nil, text.Invalidf("a limit on links or bytes is negative")
	case r.MaxMemory < 0:
		return nil, text.Invalidf("the limit on memory is negative")
	case r.Directed && r.Undirected:
		return nil, text.Invalidf("links cannot be both directed and undirected")
	case r.Coordinates < 0 || r.Coordinates > Planar:
		return nil, text.Invalidf("%d is no kind of coordinates", r.Coordinates)
	case r.Exposure != nil && !(r.Exposure.Radius > 0 && text.Finite(r.Exposure.Radius)):
		return nil, text.Invalidf("the radius %v is not above 0 and finite", r.Exposure.Radius)
	}
	profile, err := r.profile()
	if err != nil {
		return nil, err
	}
	r.MaxBytes = cmp.Or(r.MaxBytes, 16<<30)
	mapping, err := table.NewMapping(r.Columns)
	r.d = &draft.Network{ByName: map[string]int32{}, Beside: map[int32]int32{}, System: geo.System(r.Coordinates), Request: draft.Request{
		Named: slices.Concat(r.Maximize, r.Measured), Mapping: mapping, Directed: r.Directed, Undirected: r.Undirected,
		Places: append([]string{r.From, r.To}, r.Places...), Profile: profile, IgnoreTags: r.IgnoreTags,
		MaxLinks: min(cmp.Or(r.MaxLinks, 250e6), 1e9), // node IDs must fit an int32
		Memory:   memory.NewGuard(r.MaxMemory),
	}}
	for _, name := range r.Measured {
		r.d.Measured = append(r.d.Measured, table.ParseHeading(name).Name)
	}
	if len(r.Objectives) == 0 {
		return r, err
	}
	r.d.Optional = r.d.Measured
	if r.Exposure != nil {
		r.d.Optional = append(slices.Clip(r.d.Optional), exposure.Name)
	}
	r.d.Wanted = slices.Clone(r.Objectives)
	for _, name := range r.d.Optional {
		if !r.d.Wants(name) {
			r.d.Wanted = append(r.d.Wanted, name)
		}
	}
	return r, err
}
