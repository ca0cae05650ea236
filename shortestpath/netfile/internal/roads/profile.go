package roads

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// A Profile is a vehicle with its load. The zero Profile is a car.
type Profile struct {
	Vehicle *Vehicle
	Hazmat  bool
	Tunnel  byte // the lowest category of tunnel that bans the load, from 'A' to 'E', or 'F' for none

	Banned  bool           // whether any tag has banned the load
	ignored map[string]int // by kind, what could not be honoured
}

// A Vehicle has its weights in tonnes and its sizes in metres, or 0 where they are unknown.
type Vehicle struct{ Weight, Axle, Height, Width, Length float64 }

// Lorry reports whether the vehicle is a heavy goods vehicle.
func (p *Profile) Lorry() bool {
	return p.Vehicle != nil && (p.Vehicle.Weight == 0 || p.Vehicle.Weight > 3.5)
}

// modes returns the keys of access that apply, the most specific first.
func (p *Profile) modes() []string {
	if p.Lorry() {
		return lorryModes
	}
	return carModes
}

var (
	lorryModes = []string{"hgv", "motor_vehicle", "vehicle", "access"}
	carModes   = []string{"motorcar", "motor_vehicle", "vehicle", "access"}
)

// A Rule is a set of the reasons for which a vehicle may not pass.
type Rule uint16

// The rules.
const (
	OneWay Rule = 1 << iota
	Access
	Barrier
	Weight
	Axle
	Height
	Width
	Length
	Hazmat
	Tunnel
	Destination
	Turn
	Centroid
)

// Names words the rules.
func (r Rule) Names() (names []string) {
	for i, name := range []string{
		"a one-way street", "a road that is closed to this vehicle", "a barrier", "a weight limit", "an axle limit", "a height limit", "a width limit",
		"a length limit", "a ban on dangerous goods", "a tunnel's category", "a road for destination traffic", "a turn restriction", "a zone's centroid",
	} {
		if r>>i&1 != 0 {
			names = append(names, name)
		}
	}
	return names
}

// Ignore counts something that a map says and that is not honoured.
func (p *Profile) Ignore(kind string) {
	if p.ignored == nil {
		p.ignored = map[string]int{}
	}
	p.ignored[kind]++
}

// Ignored says in one line what has not been honoured, or is empty.
func (p *Profile) Ignored() string {
	var parts []string
	for _, kind := range slices.Sorted(maps.Keys(p.ignored)) {
		parts = append(parts, fmt.Sprintf("%s (%d)", kind, p.ignored[kind]))
	}
	return strings.Join(parts, ", ")
}

// A verdict is what some tags say about passing in one direction.
type verdict struct {
	barred Rule
	local  bool
}

// add takes in the value of an access tag. Of several values, the most open counts.
func (v *verdict) add(value string, rule Rule) {
	local := false
	for part := range values(value) {
		switch part {
		case "no", "private", "restricted", "agricultural", "forestry", "military", "emergency", "psv", "bus", "taxi", "permit":
		case "destination", "delivery", "customers":
			local = true
		default:
			return
		}
	}
	if v.local = v.local || local; !local {
		v.barred |= rule
	}
}

// judge applies the tags for access, size and load. Open tells what holds without any.
func (p *Profile) judge(t Tags, side string, open bool) (v verdict) {
	var access string
	for _, mode := range p.modes() {
		if access = p.value(t, side, mode); access == "unknown" { // it must not lift a more general ban
			access = ""
		}
		if access != "" {
			break
		} else if mode == "hgv" { // a sign that bans cars bans lorries too
			v.add(p.value(t, side, "motorcar"), Access)
		}
	}
	if v.add(access, Access); access == "" && !open {
		v.barred |= Access
	}
	if p.Vehicle != nil {
		p.judgeSize(t, side, &v)
	}
	if p.Hazmat {
		before := v
		p.judgeLoad(t, side, &v)
		p.Banned = p.Banned || v != before
	}
	return v
}

// judgeLoad errs on the safe side: but for its tunnel code the load is unknown, so a ban
// on any kind of goods counts.
func (p *Profile) judgeLoad(t Tags, side string, v *verdict) {
	for _, tag := range t {
		if !strings.HasPrefix(tag.Key, "hazmat") {
			continue
		}
		key := strings.TrimSuffix(strings.TrimSuffix(tag.Key, ":conditional"), side)
		switch kind := strings.ToUpper(strings.TrimPrefix(key, "hazmat:")); {
		case strings.HasSuffix(key, sides[0]) || strings.HasSuffix(key, sides[1]):
		case strings.HasSuffix(kind, "TUNNEL_CAT"):
			for category := range values(strings.ToUpper(p.value(t, side, key))) {
				if len(category) == 1 && category[0] >= max(p.Tunnel, 'B') && category[0] <= 'E' {
					v.barred |= Tunnel
				}
			}
		case len(kind) == 1 && kind[0] >= 'A' && kind[0] <= 'E':
			if kind[0] >= p.Tunnel {
				v.add(p.value(t, side, key), Tunnel)
			}
		case strings.HasPrefix(p.value(t, side, key), "no;"): // a ban for one thing, and less for another
			v.barred |= Hazmat
		default:
			v.add(p.value(t, side, key), Hazmat)
		}
	}
}

// Restriction returns the value of a turn restriction for the vehicle, such as
// no_left_turn, or "" if it has none.
func (p *Profile) Restriction(t Tags) string {
	modes := p.modes()[:len(p.modes())-1]
	kind, only, _ := strings.Cut(t.Get("type"), ":")
	if kind != "restriction" || only != "" && !slices.Contains(modes, only) {
		return ""
	}
	for except := range values(t.Get("except")) {
		if slices.Contains(modes, except) {
			return ""
		}
	}
	for _, mode := range append(slices.Clip(modes), "") {
		if value := p.value(t, "", strings.TrimSuffix("restriction:"+mode, ":")); value != "" {
			if strings.HasSuffix(value, "_on_red") || !strings.HasPrefix(value, "no_") && !strings.HasPrefix(value, "only_") {
				return ""
			}
			if t.Get("time", "day_on", "hour_on") != "" {
				p.Ignore("hours of turn restrictions, which are taken to hold always")
			}
			return value
		}
	}
	return ""
}
