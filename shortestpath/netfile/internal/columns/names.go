package columns

import (
	"regexp"
	"slices"
	"strings"
)

// A role is what the name of a column says about it.
type role struct {
	base      string // the objective that it belongs to
	side      side
	spread    string // "dev" or "max" if it holds no nominal costs
	derived   bool   // whether it is computed from geometry
	displaced bool   // whether a derived one has taken its name
}

// A side is the direction of travel that a column is for.
type side int

const (
	either  side = iota
	ab           // forward, as in AequilibraE and TransCAD
	ba           // backward
	reverse      // backward, beside a column for either, as in pgRouting
)

func roleOf(name string) (r role) {
	name, r.spread = cutSpread(name)
	if name == "rcost" || name == "rev_cost" {
		name = "reverse_cost"
	}
	for s, word := range [...]string{ab: "ab", ba: "ba", reverse: "reverse"} {
		rest, found := strings.CutPrefix(name, word+"_")
		if !found {
			rest, found = strings.CutSuffix(name, "_"+word)
		}
		if found && word != "" && rest != "" {
			if name, r.side = rest, side(s); r.spread == "" {
				name, r.spread = cutSpread(name)
			}
			break
		}
	}
	r.base = name
	return r
}

// cutSpread splits a name that ends in _dev or _max.
func cutSpread(name string) (base, spread string) {
	if i := strings.LastIndexAny(name, "_-"); i > 0 && slices.Contains([]string{"dev", "deviation", "max"}, name[i+1:]) {
		return name[:i], name[i+1 : i+4]
	}
	return name, ""
}

// idNames are the columns that may hold a link's ID, the surest first.
var idNames = []string{
	"link_id", "edge_id", "linkid", "edgeid", "arc_id", "id", "@id", "gid", "osmid", "objectid", "fid", "ogc_fid", "osm_id", "way_id", "link", "#", ElementID,
}

// ElementID names the column for the ID of a GeoJSON feature or a GraphML edge.
const ElementID = "element id"

// A kind is what the name of a column says about adding it up along a route.
type kind int

const (
	cost     kind = iota
	property      // only if the table has no other numbers
	never         // unless the user asks
)

// These match a name whose words are set off by underscores. Long words also count
// where they are run together with others.
const (
	speeds  = `speeds?|veloci\w+|vitesse|geschwindigkeit|snelheid|(^|_)(spd|ffs|v_?max|v0|tempo_?limit)|km_?p?h|kph|(^|_)mph`
	lanes   = `(^|[^p])lanes|lane_?(count|num\w*)|(^|_)(lane|fahrstreifen|spuren|voies|carriles)`
	volumes = `volumes?|aadt|(^|_)(vol|flows?|aa?w?dt|dtv|traffic|traffic_?count|veh|vehicles|vph|pcu|pce|demand|voc)|trafficflow`
	noCosts = `(` + speeds + `|` + lanes + `|` + volumes + `)`
)

var (
	idName = regexp.MustCompile(`(^|_)(object|osm|link|edge|arc|way|node|row|global|seg|segment|road|street|route|zone|feature|from|to|source|target|start|end|uu|gu|[fgou])?_?ids?(_?\d*|_orig\w*)$|^id_|` +
		`^(#|key|index|level_\d|unnamed:_\d+|field_1|cat|link|edge|arc|segment|section|way|sensor|ref|from|to|source|target|no|nr)$|^(source|target)_osm$|^[uv]_original$|` +
		`^(from|to|start|end|init|term|source|target|[abftuv])_?(node|vertex)|^(link|edge|node|road|route|segment|zone)_?(no|nr|num|number)$`)
	endsNoCost = regexp.MustCompile(noCosts + `[_\d]*$`)
	hasNoCost  = regexp.MustCompile(noCosts + `(_|\d|$)|speed|^lanes`)
	hasCost    = regexp.MustCompile(`time|cost|length|dist|delay|risk|toll|fftt|duration|penalt|exposure|emission|fuel|energy|(^|_)(tt|t0|minutes|seconds|bumps|cameras|changes|lights|signals|accidents|crashes|noise)(_|$)`)
	rateUnit   = regexp.MustCompile(`^(km/?h|kph|mph|mi/h|m/s|knots|(veh\w*|pcu|pce|kfz)(/\w+)*)$`)
	// These describe a link, but their sum over a route seldom means anything.
	propertyName = regexp.MustCompile(`(^|_)(capacity|width|bearing)(_|$)|^max_?(weight|height|width|length|axleload)|` +
		`^(dir_flag|reversed|layer|z_order|link_type|facility_type|[xy]_?[12]|[xy]_?coord|(from|to|start|end)_(x|y|lon|lat))$`)
	// Only in a tool's export are these known to do so too.
	exportName = regexp.MustCompile(`^(b|power|alpha|beta|grade(_abs)?|level|priority|code|clazz|[xy]|lon|lat|vdf_.*|is_.*|.*_(type|class|code|flag|osm)|flags|class|fclass|bridge|tunnel)$`)
)

// kindOf judges a column by its name. The last word weighs most: toll_lanes are
// lanes, and free_flow_time is a time.
func (s *Set) kindOf(c *Column) kind {
	switch name := c.Words; {
	case slices.Contains(idNames, c.Name):
		return never
	case c.Was != "":
		return cost
	case idName.MatchString(name), (name == "u" || name == "v") && s.byName["osmid"] != nil, slices.Contains(directionNames, c.Name), rateUnit.MatchString(c.Unit),
		endsNoCost.MatchString(name) && !strings.Contains(name, "_at_") && !strings.HasSuffix(name, "free_flow"):
		return never
	case propertyName.MatchString(name) && !hasNoCost.MatchString(name) && !strings.HasSuffix(name, "cost"):
		return property
	case hasCost.MatchString(name) && !strings.HasSuffix(name, "_type") && !strings.HasPrefix(name, "is_"), name == "free_flow":
		return cost
	case hasNoCost.MatchString(name):
		return never
	case (!s.Strict || s.byName["reverse_cost"] != nil) && exportName.MatchString(name):
		return property
	}
	return cost
}
