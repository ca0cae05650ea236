// Package roads has the rules of the road: what the tags of OpenStreetMap allow a
// vehicle to do, whatever the format of the file that holds them.
package roads

import (
	"regexp"
	"strings"
)

// A Tag is a key with its value.
type Tag struct{ Key, Value string }

// Tags are those of one node, way or relation.
type Tags []Tag

// Get returns the value of the first of the keys that has one, or "".
func (t Tags) Get(keys ...string) string {
	const longest = 1020 // OpenStreetMap allows 255 characters
	for _, key := range keys {
		for _, tag := range t {
			if tag.Key == key && tag.Value != "" && len(tag.Value) <= longest {
				return tag.Value
			}
		}
	}
	return ""
}

// sided is Get for one direction. The most specific key decides, and only then the side.
func (t Tags) sided(side string, keys ...string) string {
	for _, key := range keys {
		for _, tag := range t {
			if rest, ok := strings.CutPrefix(tag.Key, key); ok && rest == side && tag.Value != "" {
				return t.Get(tag.Key)
			}
		}
		if value := t.Get(key); value != "" {
			return value
		}
	}
	return ""
}

var (
	ruleKey = regexp.MustCompile(`^(highway|route|junction|oneway|access|vehicle|motor_vehicle|motorcar|hgv|hazmat|foot|bicycle|service|smoothness|impassable|status|duration|` +
		`max(speed|weight|weightrating|axleload|height|width|length))(:|$)`)
	hstorePair = regexp.MustCompile(`"((?:[^"\\]|\\.)*)"\s*=>\s*"((?:[^"\\]|\\.)*)"|"((?:[^"\\]|\\.)*)"\s*:\s*"((?:[^"\\]|\\.)*)"`)
	listMarks  = strings.NewReplacer("[", "", "]", "", "'", "", `"`, "", ", ", ";", ",", ";")
)

// IsKey reports whether a column with that name holds a tag that bears on a route.
func IsKey(name string) bool { return ruleKey.MatchString(name) }

// IsBundle reports whether a column with that name holds several tags.
func IsBundle(name string) bool { return name == "other_tags" || name == "all_tags" || name == "tags" }

// AppendCell appends the tags in the cell of a column. A bundle is GDAL's hstore or a JSON
// object. A list, which OSMnx writes for ways that it has merged, becomes values
// with semicolons between them.
func (t Tags) AppendCell(column, cell string) Tags {
	if !IsBundle(column) {
		if strings.HasPrefix(cell, "[") {
			cell = listMarks.Replace(cell)
		}
		return append(t, Tag{column, cell})
	}
	for _, m := range hstorePair.FindAllStringSubmatch(cell, -1) {
		t = append(t, Tag{m[1] + m[3], strings.ReplaceAll(m[2]+m[4], `\"`, `"`)})
	}
	return t
}

// values yields the parts of a value between its semicolons.
func values(value string) func(yield func(string) bool) {
	return func(yield func(string) bool) {
		for part := range strings.SplitSeq(value, ";") {
			if !yield(strings.TrimSpace(part)) {
				return
			}
		}
	}
}
