package netfile

import (
	"cmp"
	"slices"

	"github.com/robustmoco/robustmoco/internal/input/memory"
	"github.com/robustmoco/robustmoco/internal/input/table"
	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/draft"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/exposure"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geo"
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

	// From and To are the places that will be given to [Network.Locate]. A map or
	// GeoJSON has nodes only where lines end or meet, and at these two places.
	From, To string

	// Hazmat closes the roads of a map whose tags ban dangerous goods.
	Hazmat bool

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
	r.MaxBytes = cmp.Or(r.MaxBytes, 16<<30)
	mapping, err := table.NewMapping(r.Columns)
	r.d = &draft.Network{ByName: map[string]int32{}, System: geo.System(r.Coordinates), Request: draft.Request{
		Named: slices.Concat(r.Maximize, r.Measured), Mapping: mapping, Directed: r.Directed, Undirected: r.Undirected, Origin: r.From, Destination: r.To,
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
