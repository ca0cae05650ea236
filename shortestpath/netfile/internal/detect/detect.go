// Package detect tells the format of a file by its content.
package detect

import (
	"bytes"
	"cmp"
	"io"
	"regexp"
	"strings"

	"github.com/robustmoco/robustmoco/internal/input/table"
	"github.com/robustmoco/robustmoco/internal/input/text"
)

// A Format is a kind of file.
type Format int

// The formats.
const (
	LinkTable Format = iota
	TNTPNet
	TNTPFlow
	DIMACS
	GraphML
	OSM
	GeoJSON
	NodeTable
	DIMACSNodes
	ShapeTable // GMNS's geometry.csv
	Config     // and its config.csv
)

// A Request is what is known of a file before it is opened.
type Request struct {
	Limits     text.Limits
	Mapping    table.Mapping
	Population bool // whether it must hold places with people
	HaveLinks  bool // whether an earlier file is the network
	Last       bool // whether no later file can be
}

// A File is an input of known format, read up to where its rows begin.
type File struct {
	table.Table
	Request
	Format   Format
	Elements *text.Elements // of XML, at its root
	Metadata map[string]Tag // TNTP's
	Title    int            // the first line above the header that holds text
	Bare     bool           // whether the columns are guessed, as there is no header

	separators []byte
	renames    []*table.Rename // that the header calls for
	alone      bool            // whether there is nothing but the current line
}

// A Tag is the value of a line such as "<NUMBER OF LINKS> 76".
type Tag struct {
	Value string
	Line  int
}

// Open reads r as far as it takes to know its format.
func Open(name string, r io.Reader, request Request) (*File, error) {
	if r == nil {
		return nil, text.Invalidf("%s has no Reader", name)
	}
	in, err := text.Open(name, r, request.Limits)
	if err != nil {
		return nil, err
	}
	f := &File{Table: table.Table{Input: in}, Request: request, Metadata: map[string]Tag{}, separators: []byte(",;\t| ")}
	switch in.Syntax {
	case text.PBF:
		f.Format = OSM
	case text.JSON:
		f.Format = GeoJSON
	case text.XML:
		err = f.readRoot()
	default:
		err = f.readLines()
	}
	return f, err
}

func (f *File) readRoot() error {
	if f.Elements = text.NewElements(f.Input); !f.Elements.Next() {
		return cmp.Or[error](f.Elements.Err(), f.ErrorAt(0, "", "the XML has no elements"))
	}
	switch root := f.Elements.Tag(); root {
	case "graphml":
		f.Format = GraphML
	case "osm":
		f.Format = OSM
	case "kml", "gpx":
		return f.ErrorAt(0, "", "this is %s; %s", strings.ToUpper(root), text.Convert)
	case "FeatureCollection":
		return f.ErrorAt(0, "", "this is GML; %s", text.Convert)
	case "gexf":
		return f.ErrorAt(0, "", "this is GEXF; export it from Gephi or NetworkX as GraphML")
	default:
		return f.ErrorAt(0, "", "this is XML that begins with %s; only GraphML and OpenStreetMap are read, so export the links as CSV", text.Quote("<"+root+">"))
	}
	return nil
}

var (
	tagLine      = regexp.MustCompile(`^<([A-Za-z ]+)>(.*)$`)
	knownTagLine = regexp.MustCompile(`^<(?i:NUMBER OF [A-Z]+|FIRST THRU NODE|END OF METADATA)>`)
	commentLine  = regexp.MustCompile(`^(c(\s|$)|[#~%]|//)`)
	problemLine  = regexp.MustCompile(`^p\s+(\w+\s+\d+|(aux\s+sp\s+co))\s+\d+`)
	arcLine      = regexp.MustCompile(`^a\s+\d+\s+\d+\s+\S`)
)

// readLines reads until a line gives the format away. A comment or a title can
// look like such a line, so the lines after it must bear it out.
func (f *File) readLines() error {
	const (
		patience = 1000 // lines that are neither blank nor DIMACS comments
		earlyArc = `a DIMACS arc comes before the line "p sp NODES ARCS"`
	)
	var first []byte
	var arc int // the first line that looks like a DIMACS arc
	for seen := 0; seen < patience && f.Next(); {
		line := bytes.Clone(text.Trim(f.Text))
		if !text.Filled(line) {
			continue
		}
		if first == nil {
			first = line
		}
		dimacsComment := line[0] == 'c' && (len(line) == 1 || line[1] <= ' ')
		if !dimacsComment {
			seen++
		}
		if m := table.SeparatorLine.FindSubmatch(f.Text); m != nil {
			f.separators = []byte{m[1][0]}
			continue
		}
		tntp := f.countsLinks()
		tag, problem, comment := tagLine.FindSubmatch(line), problemLine.FindSubmatch(line), commentLine.Match(line)
		switch {
		case tag != nil:
			f.Metadata[strings.ToUpper(string(tag[1]))] = Tag{string(text.Trim(tag[2])), f.Line}
		case tntp && line[0] == '~' && !f.headerFollows(), tntp && !comment && !f.isHeader(line, false):
			f.Format, f.Names = TNTPNet, nil
			f.Back()
			return nil
		case f.readHeader() && !f.superseded():
			return f.accept()
		case problem != nil && !f.headerFollows():
			if f.Format, f.Names = DIMACS, nil; problem[2] != nil {
				f.Format = DIMACSNodes
			} else if arc > 0 {
				return f.ErrorAt(arc, "", earlyArc)
			}
			return nil
		case !comment && f.readByPosition():
			return f.accept()
		case seen <= 10 && !f.Population && f.readBareNodes():
			f.Title = 0 // if there is one, it is the header
			return nil
		case !dimacsComment && text.Filled(bytes.Trim(line, ",;\t| ")):
			if f.Title = cmp.Or(f.Title, f.Line); arc == 0 && arcLine.Match(line) {
				arc = f.Line
			}
		}
	}
	switch {
	case f.Input.Err() != nil:
		return f.Input.Err()
	case first == nil:
		return f.ErrorAt(0, "", "the file is empty")
	case arc > 0:
		return f.ErrorAt(arc, "", earlyArc)
	case len(f.Metadata) > 0:
		return f.ErrorAt(0, "", "the TNTP metadata must be followed by <END OF METADATA> and the links")
	case f.Population:
		return f.ErrorAt(0, "", "found no header with the columns lon, lat and population; name others with Options.Columns x=NAME,y=NAME,population=NAME; the file begins with %s", text.Quote(first))
	case bytes.HasPrefix(first, []byte("graph [")) || bytes.HasPrefix(bytes.ToLower(first), []byte("*vertices")):
		return f.ErrorAt(0, "", "this is GML or Pajek; export it from NetworkX or Gephi as GraphML")
	}
	if f.HaveLinks {
		return f.ErrorAt(0, "", "found no header with the columns node, x and y, or with points in WKT; "+
			"name the columns with Options.Columns node=NAME,x=NAME,y=NAME, or count them with node=1,x=2,y=3; the file begins with %s", text.Quote(first))
	}
	if links, _ := f.Mapping.Split(); !f.byPosition() {
		var widest [][]byte
		for _, separator := range f.separators[:max(1, len(f.separators)-1)] {
			if cells := table.SplitLine(first, separator); len(cells) > len(widest) {
				widest = cells
			}
		}
		if len(widest) > 1 {
			f.name(parseHeadings(widest), links)
			if err := cmp.Or(f.accept(), links.Check(f.Input, f.name(parseHeadings(widest), nil))); err != nil && len(links) > 0 {
				return err
			}
		}
	}
	return f.ErrorAt(0, "", "found no header with the columns from and to (or the like, or node, x and y), and no other format that is read; "+
		"name the columns with Options.Columns from=NAME,to=NAME, or count them with from=1,to=2; the file begins with %s", text.Quote(first))
}

// countsLinks reports whether TNTP metadata have ended that are not those of a
// file of nodes, which counts these alone.
func (f *File) countsLinks() bool {
	has := func(tag string) bool { return f.Metadata[tag].Line > 0 }
	return has("END OF METADATA") && !(has("NUMBER OF NODES") && len(f.Metadata) == 2 && !f.Last)
}

// headerFollows reports whether a header comes before the next row with a number.
func (f *File) headerFollows() bool {
	for line := range f.Following {
		if commentLine.Match(line) {
			continue
		}
		if header := f.isHeader(line, false); header || hasNumber(line, ' ') {
			return header
		}
	}
	return false
}

// superseded reports whether what looks like a header is a comment or a title:
// whether another line gives a format away before a row with a number comes.
func (f *File) superseded() bool {
	inComment := commentLine.Match(text.Trim(f.Text))
	for line := range f.Following {
		comment := commentLine.Match(line)
		switch {
		case problemLine.Match(line) && (inComment || bytes.IndexByte(line, f.Separator) < 0), knownTagLine.Match(line):
			return true
		case !comment && hasNumber(line, f.Separator):
			return false
		case (inComment || !comment) && f.isHeader(line, !inComment):
			return true
		}
	}
	return false
}
