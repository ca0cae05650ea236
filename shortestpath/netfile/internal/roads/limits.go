package roads

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A limit is a kind of sign that bounds one measure of a vehicle.
type limit struct {
	rule  Rule
	keys  []string // each may be followed by :hgv, :physical and so on
	word  string   // what a condition calls the measure
	units map[string]float64
	of    func(*Vehicle) float64
}

var (
	tonnes = map[string]float64{
		"": 1, "t": 1, "ton": 1, "tons": 1, "tonne": 1, "tonnes": 1, "т": 1, "kg": 0.001,
		"st": 0.90718474, "lt": 1.0160469088, "lb": 0.00045359237, "lbs": 0.00045359237, "cwt": 0.05080234544,
	}
	metres = map[string]float64{
		"": 1, "m": 1, "м": 1, "metre": 1, "metres": 1, "meter": 1, "meters": 1, "cm": 0.01,
		"'": 0.3048, "ft": 0.3048, "feet": 0.3048, `"`: 0.0254, "''": 0.0254, "in": 0.0254,
	}
	limits = []limit{
		{Weight, []string{"maxweight", "maxweightrating"}, "weight", tonnes, func(v *Vehicle) float64 { return v.Weight }},
		{Axle, []string{"maxaxleload"}, "axleload", tonnes, func(v *Vehicle) float64 { return v.Axle }},
		{Height, []string{"maxheight", "maxheight:physical"}, "height", metres, func(v *Vehicle) float64 { return v.Height }},
		{Width, []string{"maxwidth", "maxwidth:physical"}, "width", metres, func(v *Vehicle) float64 { return v.Width }},
		{Length, []string{"maxlength"}, "length", metres, func(v *Vehicle) float64 { return v.Length }},
	}
	amount = regexp.MustCompile(`^(\d{1,9}(?:[.,]\d{1,9})?)\s*([^\d\s.]*)\.?\s*`)
	primes = strings.NewReplacer("’", "'", "′", "'", "″", `"`, "”", `"`)
)

// measure reads a value such as 7.5, 3,5 t, 12000 lbs or 12'6".
func (l *limit) measure(value string) (total float64, ok bool) {
	for rest, feet := primes.Replace(strings.ToLower(value)), false; rest != ""; {
		m := amount.FindStringSubmatch(rest)
		if m == nil {
			return 0, false
		}
		number := strings.Replace(m[1], ",", ".", 1)
		if whole, thousands, _ := strings.Cut(m[1], ","); len(thousands) == 3 && l.units[m[2]] < 0.01 {
			number = whole + thousands
		}
		x, _ := strconv.ParseFloat(number, 64) // the pattern only matches numbers
		unit := l.units[m[2]]
		if feet && m[2] == "" {
			unit = metres["in"]
		} else if unit == 0 {
			return 0, false
		}
		total, rest, feet = total+x*unit, rest[len(m[0]):], unit == metres["ft"]
	}
	return total, total > 0
}

// judgeSize applies the limits on weights and sizes.
func (p *Profile) judgeSize(t Tags, side string, v *verdict) {
	if !slices.ContainsFunc(t, func(tag Tag) bool {
		return strings.HasPrefix(tag.Key, "max") && !strings.HasPrefix(tag.Key, "maxspeed")
	}) {
		return
	}
	for _, l := range limits {
		for _, key := range l.keys {
			value := p.value(t, side, key)
			if own := p.value(t, side, key+":hgv"); own != "" && p.Lorry() {
				value = own
			}
			for part := range values(value) {
				most, ok := l.measure(part)
				switch own := l.of(p.Vehicle); {
				case own == 0 || slices.Contains([]string{"", "none", "no", "default", "unsigned", "no_sign", "no_indications"}, part):
				case !ok:
					p.ignoreOnce(side, "limits that cannot be read")
				case own <= most+1e-9:
				case exempt.MatchString(t.Get(key+":conditional", key+":hgv:conditional")) || t.Get(key+":destination", key+":delivery") == "none":
					v.local = true
				default:
					v.barred |= l.rule
				}
			}
		}
	}
}

// ignoreOnce counts what the two sides of a way both meet only once.
func (p *Profile) ignoreOnce(side, kind string) {
	if side != sides[1] {
		p.Ignore(kind)
	}
}

var (
	clause     = regexp.MustCompile(`([^;@()]+)@\s*(\([^)]*\)|[^;]+)`)
	comparison = regexp.MustCompile(`^(?:max)?([a-z]+?)(?:rating)?\s*([<>]=?)\s*(.+)$`)
	and        = regexp.MustCompile(`(?i)\s+and\s+`)
	exempt     = regexp.MustCompile(`(none|no)\s*@\s*\(?\s*(destination|delivery)`)
)

// value returns that of a key for one direction. A conditional tag whose condition the
// vehicle meets, such as "no @ (weight > 7.5)", overrules the plain one. A condition on
// anything else, such as the hour, is counted and ignored.
func (p *Profile) value(t Tags, side, key string) string {
	value := t.sided(side, key)
	if !slices.ContainsFunc(t, func(tag Tag) bool {
		return strings.HasPrefix(tag.Key, key) && strings.HasSuffix(tag.Key, ":conditional")
	}) {
		return value
	}
	for _, m := range clause.FindAllStringSubmatch(t.Get(key+side+":conditional", key+":conditional"), -1) {
		holds, known := true, true
		for _, condition := range and.Split(strings.Trim(m[2], "() "), -1) {
			h, k := p.meets(condition)
			holds, known = holds && (h || !k), known && k
		}
		if holds && known {
			value = strings.TrimSpace(m[1])
		} else if holds && !exempt.MatchString(m[0]) {
			p.ignoreOnce(side, "rules that hold only at times or on other conditions")
		}
	}
	return value
}

// meets reports whether the vehicle meets a condition on its size, and whether that is known.
func (p *Profile) meets(condition string) (holds, known bool) {
	if condition == "hazmat" {
		return p.Hazmat, true
	}
	m := comparison.FindStringSubmatch(condition)
	for _, l := range limits {
		if m == nil || m[1] != l.word {
			continue
		}
		bound, ok := l.measure(m[3])
		if p.Vehicle == nil { // a car is below any such limit
			return m[2][0] == '<', ok
		}
		own := l.of(p.Vehicle)
		return own > bound && m[2][0] == '>' || own < bound && m[2][0] == '<' || own == bound && len(m[2]) == 2, ok && own > 0
	}
	return false, false
}
