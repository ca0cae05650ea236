package roads

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A Road is what a way is to a vehicle. Its arrays go by direction: forward, then backward.
type Road struct {
	Barred   [2]Rule // the rules that close it
	Local    [2]bool // whether it may only begin or end a route
	Speed    [2]float64
	Duration float64 // in seconds, if that is tagged in the place of a speed
	Delay    float64 // the deviation of time, as a share of it
}

// Seconds returns the time for the whole road, which has the given length.
func (r *Road) Seconds(side int, metres float64) float64 {
	return cmp.Or(r.Duration, metres/(r.Speed[side]/3.6))
}

// A class is what is assumed of a kind of road.
type class struct {
	speed float64 // in km/h, if no limit is tagged
	delay float64
}

// classes are the values of highway that a car may use. The manual has this table.
var classes = map[string]class{
	"motorway": {110, 0.5}, "motorway_link": {60, 0.5},
	"trunk": {80, 0.6}, "trunk_link": {50, 0.6},
	"primary": {50, 0.8}, "primary_link": {40, 0.8},
	"secondary": {50, 0.6}, "secondary_link": {40, 0.6},
	"tertiary": {40, 0.4}, "tertiary_link": {30, 0.4},
	"unclassified":  {40, 0.3},
	"residential":   {30, 0.2},
	"living_street": {10, 0.2},
	"service":       {15, 0.2},
}

var ferry = class{10, 0.5}

// paths are the usual values of highway that are no road for a car.
var paths = strings.Fields("footway path steps pedestrian cycleway bridleway track corridor platform construction proposed elevator raceway busway bus_guideway")

// IsHighway reports whether a value is one that OpenStreetMap has for the key highway.
func IsHighway(value string) bool {
	value, _, _ = strings.Cut(value, ";")
	_, ok := classes[value]
	return ok || slices.Contains(paths, value)
}

var sides = [2]string{":forward", ":backward"}

// Way returns what a way is to the vehicle, or false if it is no road or ferry.
func (p *Profile) Way(t Tags) (r Road, ok bool) {
	var kind class
	for value := range values(t.Get("highway")) {
		if c, known := classes[value]; known && (!ok || c.speed < kind.speed) {
			kind, ok = c, true
		}
	}
	if route := t.Get("route"); !ok && (route == "ferry" || route == "shuttle_train") {
		// One that names only walkers or cyclists is for them.
		if kind, ok = ferry, t.Get(p.modes()[:len(p.modes())-1]...) != "" || t.Get("foot", "bicycle") == ""; ok {
			r.Duration = seconds(t.Get("duration"))
		}
	}
	if !ok {
		return r, false
	}
	r.Delay = kind.delay
	closed := t.Get("impassable") == "yes" || t.Get("smoothness") == "impassable" || t.Get("status") == "impassable"
	for i, wrong := range p.wrongWay(t) {
		r.Speed[i] = cmp.Or(p.speed(t, sides[i]), kind.speed)
		v := p.judge(t, sides[i], t.Get("service") != "emergency_access")
		if r.Barred[i], r.Local[i] = v.barred, v.local; wrong {
			r.Barred[i] |= OneWay
		}
		if closed {
			r.Barred[i] |= Access
		}
	}
	return r, true
}

// wrongWay tells for each direction whether it is against a one-way street.
func (p *Profile) wrongWay(t Tags) [2]bool {
	var keys []string
	for _, mode := range p.modes()[:len(p.modes())-1] {
		keys = append(keys, "oneway:"+mode)
	}
	switch strings.TrimSuffix(strings.ToLower(t.Get(append(keys, "oneway")...)), ".0") {
	case "yes", "true", "1":
		return [2]bool{false, true}
	case "-1", "reverse":
		return [2]bool{true, false}
	case "reversible": // by the time of day
		return [2]bool{true, true}
	case "no", "false", "0", "alternating":
		return [2]bool{}
	}
	junction := t.Get("junction")
	return [2]bool{false, junction == "roundabout" || junction == "circular" || t.Get("highway") == "motorway"}
}

// passable are the barriers that open, or that a vehicle can drive through. Any other
// stops it, unless an access tag lets it pass.
var passable = strings.Fields("no gate lift_gate swing_gate sliding_gate bump_gate hampshire_gate cattle_grid toll_booth border_control " +
	"checkpoint sally_port entrance arch height_restrictor kerb")

// Node returns the rules that keep the vehicle from passing a node.
func (p *Profile) Node(t Tags) Rule {
	barrier := t.Get("barrier")
	if barrier == "" && !slices.ContainsFunc(t, func(tag Tag) bool { return IsKey(tag.Key) && tag.Key != "highway" }) {
		return 0
	}
	open := barrier == "" || slices.Contains(passable, barrier) && t.Get("locked") != "yes" && t.Get("kerb") != "raised"
	v := p.judge(t, "", open)
	if v.local {
		p.Ignore("gates for destination traffic")
	}
	if v.barred&Access != 0 && barrier != "" {
		return v.barred&^Access | Barrier
	}
	return v.barred
}

var (
	speedValue = regexp.MustCompile(`^(?:[A-Z]{2}:zone:?)?(\d{1,3}(?:\.\d{1,3})?) ?(mph|knots|km/h|kmh|kph)?$`)
	speedUnits = map[string]float64{"mph": 1.609344, "knots": 1.852}
	// zones are the usual limits where a tag gives only their kind, as in DE:urban.
	zones = map[string]float64{"urban": 50, "rural": 80, "living_street": 10, "walk": 6, "bicycle_road": 30}
)

// speed returns the limit in km/h for one direction, or 0 if none is tagged. Of
// several it takes the lowest.
func (p *Profile) speed(t Tags, side string) (lowest float64) {
	keys := []string{"maxspeed:hgv", "maxspeed"}
	if !p.Lorry() {
		keys = keys[1:]
	}
	limits := t.sided(side, keys...)
	if p.Hazmat {
		limits += ";" + t.sided(side, "maxspeed:hazmat")
	}
	for value := range values(limits) {
		speed := zones[value[strings.LastIndexByte(value, ':')+1:]]
		if m := speedValue.FindStringSubmatch(value); m != nil {
			speed, _ = strconv.ParseFloat(m[1], 64) // the pattern only matches numbers
			speed *= cmp.Or(speedUnits[m[2]], 1)
		}
		if speed >= 1 && (lowest == 0 || speed < lowest) {
			lowest = speed
		}
	}
	return lowest
}

var duration = regexp.MustCompile(`^(?:(\d{1,3}):)?(\d{1,4})(?::(\d\d))?$|^PT(?:(\d{1,3})H)?(?:(\d{1,4})M)?(?:(\d{1,4})S)?$`)

// seconds reads a duration such as 20, 00:20, 00:20:00 or PT20M, and gives 0 for any other.
func seconds(value string) (total float64) {
	for i, part := range duration.FindStringSubmatch(value) {
		if n, err := strconv.Atoi(part); i > 0 && err == nil {
			total += float64(n * []int{1, 3600, 60}[i%3])
		}
	}
	return total
}
