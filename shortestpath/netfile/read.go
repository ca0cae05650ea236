package netfile

import (
	"cmp"
	"io"
	"os"
	"slices"

	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/csv"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/detect"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/dimacs"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/draft"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/exposure"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geo"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geojson"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/graphml"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/locate"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/osm"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/points"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/tntp"
)

// A Source is the content of one file.
type Source struct {
	Name   string // for messages only; the content tells the format
	Reader io.Reader
}

// ReadFiles opens the named files and reads them with [Read].
func ReadFiles(paths []string, o *Options) (*Network, error) {
	sources := make([]Source, len(paths))
	for i, path := range paths {
		f, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer f.Close()
		sources[i] = Source{path, f}
	}
	return Read(sources, o)
}

// Read reads one network. One of the sources has its links, or several DIMACS
// files do. The others add coordinates, a TNTP network's flows, or the geometry
// and settings of GMNS. A fault in a source is a *[ParseError].
func Read(sources []Source, o *Options) (*Network, error) {
	r, err := newReader(o)
	if err == nil {
		err = r.read(sources)
	}
	var n *Network
	if err == nil {
		n, err = build(r.d, r.Options, r.snapped)
	}
	if e, ok := err.(*text.Error); ok {
		return nil, (*ParseError)(e)
	}
	return n, err
}

// A reader hands the files to the readers of their formats.
type reader struct {
	Options
	d         *draft.Network
	opened    []*detect.File
	buildings []exposure.Place
	snapped   map[string]locate.Spots
}

func (r *reader) read(sources []Source) error {
	for i, src := range sources {
		if _, err := r.open(src, detect.Request{Last: i == len(sources)-1}); err != nil {
			return err
		}
	}
	files, err := detect.Sort(r.opened)
	if err != nil {
		return err
	}
	name := files.Links[0].Name
	for _, f := range files.Extra {
		if f.Format == detect.Config { // it tells what the coordinates are
			err = cmp.Or(err, csv.ReadConfig(r.d, f))
		}
	}
	if err == nil {
		err = r.readLinks(files)
	}
	if err == nil {
		err = r.checkRules(files.Links[0])
	}
	if err == nil {
		err = r.readCoordinates(files)
	}
	if err != nil {
		return err
	}
	r.snapped = locate.Snap(r.d)
	if locate.CloseShortCuts(r.d); r.Exposure != nil {
		if err := r.addExposure(files.Links[0]); err != nil {
			return err
		}
	}
	last := r.opened[len(r.opened)-1]
	if err := r.d.Mapping.Check(last.Input, last.Names); err != nil {
		return err
	}
	for _, f := range r.opened {
		if f.Legacy > 0 {
			r.d.Warnf(f.Name, "line %d is not UTF-8 and is read as Windows-1252; if names look wrong, save the file as UTF-8", f.Legacy)
		}
	}
	r.d.WarnOfMissingValues(name)
	if err := r.d.Memory.Check(32*len(r.d.From) + 48*len(r.d.Nodes)); err != nil { // for the graph
		return files.Links[0].Failure(err)
	}
	return nil
}

func (r *reader) open(src Source, request detect.Request) (*detect.File, error) {
	request.Limits, request.Mapping = text.Limits{Bytes: r.MaxBytes, Memory: r.d.Memory}, r.d.Mapping
	request.HaveLinks = request.Population || slices.ContainsFunc(r.opened, (*detect.File).IsLinks)
	request.Last = request.Last && !request.HaveLinks
	f, err := detect.Open(cmp.Or(src.Name, "input"), src.Reader, request)
	if err != nil {
		return nil, err
	}
	if f.Title > 0 && f.Format != detect.TNTPNet {
		r.d.Warnf(f.Name, "the text above the header on line %d is ignored", f.Line)
	}
	r.opened = append(r.opened, f)
	return f, nil
}

func (r *reader) readLinks(files detect.Files) (err error) {
	f := files.Links[0]
	switch f.Format {
	case detect.TNTPNet:
		return tntp.Read(r.d, f, files.Flow)
	case detect.DIMACS:
		return dimacs.Read(r.d, files.Links)
	case detect.GeoJSON:
		return geojson.ReadLinks(r.d, f.Input)
	case detect.GraphML:
		return graphml.Read(r.d, f.Elements)
	case detect.OSM:
		o := osm.Options{IgnoreTurns: r.IgnoreTurns, Buildings: r.Exposure != nil && r.Exposure.Population.Reader == nil}
		r.buildings, err = osm.Read(r.d, f.Input, f.Elements, o)
		return err
	}
	return csv.ReadLinks(r.d, f)
}

// checkRules tells what has become of the rules of the road.
func (r *reader) checkRules(f *detect.File) error {
	d, p := r.d, r.d.Profile
	switch {
	case !d.Tagged && p.Hazmat:
		return f.ErrorAt(0, "", "Options.Hazmat needs the tags of an OpenStreetMap file")
	case !d.Tagged && p.Vehicle != nil:
		return f.ErrorAt(0, "", "Options.Vehicle needs the tags of an OpenStreetMap file")
	case !d.Tagged:
		return nil
	case p.Hazmat && !p.Banned:
		d.Warnf(f.Name, "no road of the map has a hazmat tag that closes it")
	}
	if f.Format != detect.OSM && (p.Hazmat || p.Vehicle != nil) {
		d.Warnf(f.Name, "only a map in XML or PBF has turn restrictions and barriers, so routes may break those")
	}
	if ignored := p.Ignored(); ignored != "" {
		d.Warnf(f.Name, "not honoured: %s", ignored)
	}
	return nil
}

func (r *reader) readCoordinates(files detect.Files) (err error) {
	d, name := r.d, files.Links[0].Name
	var nodes string // a file of them
	for _, f := range files.Extra {
		switch f.Format {
		case detect.Config:
		case detect.ShapeTable:
			err = csv.ReadShapes(d, f)
		case detect.DIMACSNodes:
			err, nodes = dimacs.ReadCoordinates(d, f), cmp.Or(nodes, f.Name)
		default:
			err, nodes = points.ReadNodes(d, f), cmp.Or(nodes, f.Name)
		}
		if err != nil {
			return err
		}
	}
	d.Place(name)
	if d.SettleSystem(cmp.Or(nodes, name)); r.Coordinates == Degrees && d.System == geo.Planar {
		return text.Invalidf("Options.Coordinates says degrees, but some are beyond 180 or 90")
	}
	if nodes != "" {
		d.WarnOfUnplaced(nodes)
	}
	return d.Measure(name)
}

func (r *reader) addExposure(links *detect.File) error {
	d, places, deviates, name := r.d, r.buildings, true, links.Name
	switch source := r.Exposure.Population; {
	case slices.ContainsFunc(d.Costs, func(c draft.Costs) bool { return c.Name == exposure.Name }):
		return links.ErrorAt(0, exposure.Name, "Options.Exposure gives an objective of the same name; rename this one with Options.Columns")
	case source.Reader != nil:
		f, err := r.open(source, detect.Request{Population: true})
		if err != nil {
			return err
		}
		if name = f.Name; f.Format != detect.NodeTable && f.Format != detect.GeoJSON {
			return f.ErrorAt(0, "", "a population must be a table or GeoJSON")
		}
		if places, deviates, err = points.ReadPopulation(d, f); err != nil {
			return err
		}
	case len(places) == 0:
		return links.ErrorAt(0, "", "there are no OpenStreetMap buildings to count people in; give Options.Exposure a file of points")
	}
	c, near, err := exposure.Costs(d, places, r.Exposure.Radius)
	if err != nil {
		return err
	}
	if c.Assumed = r.Exposure.Population.Reader == nil; !deviates {
		c.Deviation, c.Upward = nil, false
	}
	if d.Costs = append(d.Costs, c); near == 0 {
		d.Warnf(name, "no place is within %v of a link, so exposure is 0 throughout; check the order and the unit of the coordinates", r.Exposure.Radius)
	} else if d.System != geo.Degrees {
		d.Warnf(name, "the coordinates are taken as planar, so the radius of %v is in their unit", r.Exposure.Radius)
	}
	return nil
}
