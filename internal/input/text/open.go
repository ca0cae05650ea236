package text

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"fmt"
	"io"
	"regexp"

	"golang.org/x/text/encoding/unicode"

	"github.com/robustmoco/robustmoco/internal/input/memory"
)

// Limits bound what is read from one file.
type Limits struct {
	Bytes  int64 // unpacked
	Memory *memory.Guard
}

// Unpacked fails if n bytes are too many, or too many to have come from so few packed ones.
func (l Limits) Unpacked(n, packed int64) error {
	const maxRatio, grace = 100, 16 << 20
	switch {
	case n > l.Bytes:
		return fmt.Errorf("the file holds more than the limit of %d bytes", l.Bytes)
	case n > grace && n > maxRatio*packed:
		return fmt.Errorf("the file unpacks to more than the limit of %d times its size; if that is right, unpack it first", maxRatio)
	}
	return nil
}

// A Syntax is the way in which a file is written.
type Syntax int

// Only a file of Lines is read with [Input.Next].
const (
	Lines Syntax = iota
	XML
	JSON
	PBF
)

var (
	xmlStart   = regexp.MustCompile(`^\s*<(\?xml|!--|!DOCTYPE|(osm|graphml|kml|gpx|gexf)(\s+[\w:]+=|>\s*<))`)
	jsonStart  = regexp.MustCompile(`^\s*(\{\s*("|\}|$)|\[\s*\{)`)
	bzip2Start = regexp.MustCompile(`^BZh[1-9]1AY&SY`)
)

// Open unpacks and decodes src, as its first bytes call for.
func Open(name string, src io.Reader, limits Limits) (*Input, error) {
	const sample = 1024
	in := &Input{Name: name, Limits: limits}
	raw := &meter{r: src, limits: limits}
	raw.packed = raw
	r := bufio.NewReader(raw)
	// Most of Peek's errors can be dropped, because a meter repeats its own.
	if start, _ := r.Peek(10); bytes.HasPrefix(start, []byte("\x1f\x8b")) {
		unpacked, err := gzip.NewReader(r)
		if err != nil {
			return nil, in.Failure(err)
		}
		r = bufio.NewReader(&meter{r: unpacked, limits: limits, packed: raw})
	} else if bzip2Start.Match(start) {
		r = bufio.NewReader(&meter{r: bzip2.NewReader(r), limits: limits, packed: raw})
	}
	start, err := r.Peek(sample)
	if err != nil && err != io.EOF {
		return nil, in.Failure(err)
	}
	has := func(prefix string) bool { return bytes.HasPrefix(start, []byte(prefix)) }
	switch what := foreign(start); {
	case what != "":
		return nil, in.ErrorAt(0, "", "this is %s", what)
	case has("\x00\x00") && bytes.Contains(start[:min(len(start), 32)], []byte("OSMHeader")):
		in.Syntax, in.Stream = PBF, r
		return in, nil
	case has("\xff\xfe\x00\x00"), has("\x00\x00"):
		return nil, in.ErrorAt(0, "", "this is not text in UTF-8, UTF-16 or Windows-1252")
	case has("\xff\xfe"), len(start) >= 4 && start[1] == 0 && start[3] == 0:
		r, in.wide = bufio.NewReader(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(r)), true
	case has("\xfe\xff"), len(start) >= 4 && start[0] == 0 && start[2] == 0:
		r, in.wide = bufio.NewReader(unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Reader(r)), true
	}
	if start, _ = r.Peek(sample); has("\ufeff") {
		r.Discard(len("\ufeff"))
		start, _ = r.Peek(sample)
	}
	switch in.Stream = r; {
	case xmlStart.Match(start):
		in.Syntax = XML
	case jsonStart.Match(start):
		in.Syntax = JSON
	default:
		in.scanner = bufio.NewScanner(r)
		in.scanner.Buffer(make([]byte, 64<<10), MaxLine+len("\r\n"))
		in.scanner.Split(splitLines)
	}
	return in, nil
}

// Convert tells how to get GeoJSON from a format that GDAL reads.
const Convert = "convert it with GDAL: ogr2ogr -t_srs EPSG:4326 roads.geojson FILE"

// foreign names a format that is not read, with a way to convert it.
func foreign(start []byte) string {
	has := func(prefix string) bool { return bytes.HasPrefix(start, []byte(prefix)) }
	holds := func(part string) bool { return bytes.Contains(start, []byte(part)) }
	const saveAsCSV = "save the sheet as CSV, or run: ogr2ogr links.csv FILE"
	switch zip := has("PK\x03\x04"); {
	case has("\x00\x00\x27\x0a"):
		return "a Shapefile; " + Convert
	case has("SQLite format 3\x00") && (holds("GPKG") || holds("GP1")):
		return "a GeoPackage; " + Convert + " LAYER"
	case has("SQLite format 3\x00"):
		return "an SQLite database, such as a GeoPackage or an AequilibraE project; export its links with GDAL: ogr2ogr -lco GEOMETRY=AS_WKT links.csv FILE TABLE"
	case has("fgb\x03"):
		return "FlatGeobuf; " + Convert
	case has("PAR1") && len(start) > 4 && start[4] == 0x15:
		return "Parquet; " + Convert
	case has("\x03") && len(start) > 32 && start[2] <= 12 && start[1]*start[3] != 0:
		return "a dBASE table, as of a Shapefile; " + Convert + ", with the .shp as FILE"
	case has("\xff\xe0\x04o5"):
		return "o5m; convert it with: osmium cat FILE -o map.osm.pbf"
	case zip && (holds("[Content_Types].xml") || holds("xl/") || holds("docProps/") || holds("_rels/")):
		return "an Excel workbook (XLSX); " + saveAsCSV
	case has("\xd0\xcf\x11\xe0"), zip && holds("opendocument.spreadsheet"):
		return "a workbook (XLS or ODS); " + saveAsCSV
	case zip && (holds(".shp") || holds(".dbf") || holds(".prj") || holds(".cpg")):
		return "a Shapefile in a zip archive; unpack it and " + Convert
	case zip:
		return "a workbook (XLSX) or a zip archive; save it as CSV or unpack it"
	case has("\xfd7zX"), has("\x28\xb5\x2f\xfd"), has("7z\xbc\xaf"):
		return "packed with something other than gzip or bzip2; unpack it first"
	}
	return ""
}

// A meter counts what is read and fails, for good, beyond the limits.
type meter struct {
	r          io.Reader
	limits     Limits
	packed     *meter // what r unpacks, or the meter itself
	n, checked int64  // bytes read, in all and when memory was last checked
	err        error
}

func (m *meter) Read(p []byte) (n int, err error) {
	if m.err != nil {
		return 0, m.err
	}
	n, m.err = m.r.Read(p)
	m.n += int64(n)
	if err = m.limits.Unpacked(m.n, m.packed.n); err == nil && m.n-m.checked > 64<<10 {
		m.checked, err = m.n, m.limits.Memory.Check(0)
	}
	if err != nil {
		m.err = err
	}
	return n, m.err
}

// A Bounded reader fails once too much is read for one item, so that a decoder
// cannot be made to hold a whole file.
type Bounded struct {
	R    io.Reader
	Item string // what is bounded, such as "a feature"
	Most int
	n    int
	err  error // the last, which a decoder may not pass on
}

// Reset begins the next item.
func (b *Bounded) Reset() { b.n = 0 }

func (b *Bounded) Read(p []byte) (n int, err error) {
	if b.n > b.Most {
		b.err = fmt.Errorf("%s is longer than the limit of %d MiB", b.Item, b.Most>>20)
		return 0, b.err
	}
	n, b.err = b.R.Read(p[:min(len(p), 64<<10)])
	b.n += n
	return n, b.err
}
