package table

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/robustmoco/robustmoco/internal/input/text"
)

// MaxColumns is the most columns that a table may have.
const MaxColumns = 1024

// A Heading is what stands above a column.
type Heading struct {
	Name, Unit string
	Words      string // the name with an underscore between all its words, as in speed_kph for speedKph
	Was        string // the name in the file, if a Mapping gave it another
}

var (
	percentSuffix = regexp.MustCompile(`(_dev|_deviation)_?(%|pct|percent)$`)
	wordBreak     = regexp.MustCompile(`([a-z])([A-Z])|[-./@]`)
)

// ParseHeading splits a heading such as "Travel Time (min)".
func ParseHeading(s string) Heading {
	name, unit := text.NameAndUnit(s)
	if strings.Contains(name, "_dev") && percentSuffix.MatchString(name) {
		name, unit = percentSuffix.ReplaceAllString(name, "$1"), "%"
	}
	words, _ := text.NameAndUnit(wordBreak.ReplaceAllString(s, "${1}_$2"))
	return Heading{Name: name, Unit: unit, Words: words}
}

// A Mapping gives columns the names under which the readers look for them.
type Mapping []*Rename

// A Rename is one entry of a Mapping.
type Rename struct {
	To, From string
	Position int // from 1, if From is a number
	Used     bool
}

// NewMapping takes the name or position of the column for each new name.
func NewMapping(columns map[string]string) (m Mapping, err error) {
	for _, key := range slices.Sorted(maps.Keys(columns)) {
		r := &Rename{To: ParseHeading(key).Name, From: ParseHeading(columns[key]).Name}
		if n, err := strconv.Atoi(r.From); err == nil {
			r.Position = n
		}
		if r.To == "" || r.From == "" {
			return nil, text.Invalidf("Options.Columns has an empty name in %s", text.Quote(key+"="+columns[key]))
		}
		if slices.ContainsFunc(m, func(other *Rename) bool {
			return other.To == r.To || other.From == r.From && other.ofLinks() == r.ofLinks()
		}) {
			return nil, text.Invalidf("Options.Columns names %s or %s twice", text.Quote(r.To), text.Quote(r.From))
		}
		m = append(m, r)
	}
	return m, nil
}

func (r *Rename) ofLinks() bool {
	return !slices.Contains([]string{"node", "x", "y", "lon", "lat", "population", "population_dev"}, r.To)
}

// Split returns the entries for a file of links, and those for files of points.
func (m Mapping) Split() (links, points Mapping) {
	for _, r := range m {
		if r.ofLinks() {
			links = append(links, r)
		} else {
			points = append(points, r)
		}
	}
	return links, points
}

// Find returns the entry that gives a name, or nil.
func (m Mapping) Find(to string) *Rename {
	if i := slices.IndexFunc(m, func(r *Rename) bool { return r.To == to }); i >= 0 {
		return m[i]
	}
	return nil
}

// Apply renames the column at a position, or at 0 in a format without an order.
// It also returns the entry that did so. A column that loses its name to another
// is called file_NAME.
func (m Mapping) Apply(h Heading, position int) (Heading, *Rename) {
	for _, r := range m {
		if r.From == h.Name && (r.Position == 0 || position == 0) || r.Position == position && position > 0 {
			return Heading{Name: r.To, Unit: h.Unit, Was: h.Name}, r
		}
	}
	if m.Find(h.Name) != nil {
		h.Name = "file_" + h.Name
	}
	return h, nil
}

// Check fails if an entry has found no column among the names of a file.
func (m Mapping) Check(in *text.Input, names []string) error {
	for _, r := range m {
		if !r.Used {
			return in.ErrorAt(0, "", "there is no column %s to take as %s; %s", text.Quote(r.From), text.Quote(r.To), text.Suggest(r.From, len(names), func(i int) string { return names[i] }))
		}
	}
	return nil
}

// endPairs are the words for a link's two ends, the surest first.
var endPairs = [][2]string{
	{"from", "to"}, {"source", "target"}, {"u", "v"}, {"start", "end"}, {"init", "term"}, {"tail", "head"},
	{"origin", "destination"}, {"orig", "dest"}, {"src", "dst"}, {"src", "dest"}, {"source", "destination"}, {"source", "dest"},
	{"begin", "end"}, {"a", "b"}, {"i", "j"}, {"o", "d"}, {"f", "t"}, {"1", "2"},
}

var (
	squeeze = strings.NewReplacer("_", "", "-", "", ".", "")
	// endName matches the word for an end with what may stand around it.
	endName = regexp.MustCompile(`^(node|vertex)?([a-z]+?|[12])((?:node|vertex|junction)?(?:id|no)?)$`)
)

// Ends are the columns of a link's two nodes.
type Ends struct {
	From, To int  // -1 if there are none
	Plain    bool // whether they are from and to, or source and target
	Unsigned bool // whether their names tell the ends of a line rather than a direction
}

// FindEnds returns the columns that hold a link's two nodes.
func FindEnds(names []string) Ends {
	for _, pair := range endPairs[:2] {
		if from, to := slices.Index(names, pair[0]), slices.Index(names, pair[1]); from >= 0 && to >= 0 {
			return Ends{From: from, To: to, Plain: true}
		}
	}
	// "from_node_id" is surer than "start", which may be a time.
	qualified, bare := map[string]int{}, map[string]int{}
	for i, name := range slices.Backward(names) {
		switch m := endName.FindStringSubmatch(squeeze.Replace(name)); {
		case m == nil:
		case m[1]+m[3] != "":
			qualified[m[2]] = i
		case !strings.Contains("ft12", m[2]):
			bare[m[2]] = i
		}
	}
	for _, words := range []map[string]int{qualified, bare} {
		for _, pair := range endPairs {
			from, hasFrom := words[pair[0]]
			if to, hasTo := words[pair[1]]; hasFrom && hasTo {
				return Ends{From: from, To: to, Unsigned: pair[1] == "end" || pair[1] == "2"}
			}
		}
	}
	// One end that is plain, as a Mapping makes it, goes with any word for the other.
	for _, words := range []map[string]int{qualified, bare} {
		for _, pair := range endPairs {
			if to, ok := words[pair[1]]; ok && slices.Contains(names, "from") {
				return Ends{From: bare["from"], To: to}
			} else if from, ok := words[pair[0]]; ok && slices.Contains(names, "to") {
				return Ends{From: from, To: bare["to"]}
			}
		}
	}
	return Ends{From: -1, To: -1}
}

// A Layout is where a table of points has its values, with -1 for nowhere.
type Layout struct{ Node, X, Y, Shape, Population, Deviation int }

// FindLayout returns the columns of a table of points.
func FindLayout(names []string) Layout {
	l := Layout{
		Node:       text.FirstOf(names, "node", "node_id", "id", "name", "nodeid", "osmid", "n", "no"),
		X:          text.FirstOf(names, "lon", "lng", "long", "longitude", "x", "x_coord", "xcoord", "x_coordinate", "coord_x", "point_x", "easting"),
		Y:          text.FirstOf(names, "lat", "latitude", "y", "y_coord", "ycoord", "y_coordinate", "coord_y", "point_y", "northing"),
		Shape:      text.FirstOf(names, ShapeNames...),
		Population: text.FirstOf(names, "population", "pop", "people", "residents", "inhabitants", "persons"),
		Deviation:  -1,
	}
	if osmid := slices.Index(names, "osmid"); osmid >= 0 && names[l.Node] == "name" {
		l.Node = osmid
	}
	if l.Population >= 0 {
		name := names[l.Population]
		l.Deviation = text.FirstOf(names, name+"_dev", name+"_deviation", name+"_max", "population_dev", "deviation", "dev")
	}
	return l
}

// ShapeNames are the names of a column of geometry.
var ShapeNames = []string{"geometry", "wkt", "geom", "the_geom", "wkt_geom", "wkb_geometry", "shape"}

// IsPercent reports whether a unit is that.
func IsPercent(unit string) bool {
	return strings.Contains(unit, "%") || slices.Contains([]string{"pct", "percent", "per cent"}, unit)
}
