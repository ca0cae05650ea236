package sheet

import (
	"regexp"
	"slices"
	"strings"

	"github.com/robustmoco/robustmoco/internal/input/table"
	"github.com/robustmoco/robustmoco/internal/input/text"
)

var (
	timeName = regexp.MustCompile(`^(t|when|unnamed:_0|(\w+_)?(time_?stamp|tstamp|date_?time|date|day|week|month|year|hour|period)|` +
		`((start|end|obs|observation|measurement|local|utc)_)?time|ts|scenario|observation|obs|sample|step|epoch|interval|slot|minute)(_?(id|index|no|utc|local))?$`)
	idNames = strings.Fields("link_id linkid link edge_id edgeid edge arc_id arc segment_id segmentid segment tmc_code tmc way_id osm_id osmid road_id " +
		"sensor_id sensor element item asset symbol ticker variable id fid road name")
	valueNames = strings.Fields("value val values cost travel_time traveltime travel_time_seconds travel_time_minutes tt duration seconds minutes price return")
)

// A layout is where a long table has its parts.
type layout struct {
	keys  []int // the ID, or two nodes
	times []int
	value int
}

// findLayout returns the layout of a long table, or false for a wide one. Its column of values may
// be called wanted. A column called time holds them if another tells the time.
func findLayout(headings []string, wanted string) (l layout, ok bool) {
	if len(headings) > 64 {
		return l, false
	}
	names := make([]string, len(headings))
	for i, h := range headings {
		names[i] = table.ParseHeading(h).Name
	}
	l.value = text.FirstOf(names, valueNames...)
	if id := text.FirstOf(names, idNames[:len(idNames)-2]...); id >= 0 {
		l.keys = []int{id}
	} else if ends := table.FindEnds(names); ends.From >= 0 && (len(names[ends.From]) > 1 || names[ends.From] == "u" || l.value >= 0) {
		l.keys = []int{ends.From, ends.To}
	} else if id := text.FirstOf(names, idNames...); id >= 0 {
		l.keys = []int{id}
	}
	var others []int
	for i, name := range names {
		if name != "" && timeName.MatchString(name) {
			l.times = append(l.times, i)
		} else if name != "" && !slices.Contains(l.keys, i) {
			others = append(others, i)
		}
	}
	own := slices.Index(names, table.ParseHeading(wanted).Name)
	switch {
	case wanted != "" && slices.Contains(others, own):
		l.value = own
	case l.value >= 0:
	case len(others) == 1:
		l.value = others[0]
	case len(l.times) > 1 && (len(others) == 0 || own >= 0) && slices.Contains(names, "time"):
		l.value = slices.Index(names, "time")
		l.times = slices.DeleteFunc(l.times, func(i int) bool { return i == l.value })
	}
	return l, l.keys != nil && l.value >= 0
}

// isLabel reports whether a column of a wide table tells the time.
func isLabel(column int, heading string) bool {
	name := table.ParseHeading(heading).Name
	return timeName.MatchString(name) && (column == 0 || len(name) > 2) || column == 0 && (name == "" || name == "id" || name == "index")
}
