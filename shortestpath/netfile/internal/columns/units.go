package columns

import (
	"math"
	"slices"
	"strings"

	"github.com/robustmoco/robustmoco/internal/decimal"
	"github.com/robustmoco/robustmoco/internal/input/text"
)

// A unit is a whole multiple of the smallest one of its quantity.
type unit struct {
	quantity string
	size     float64
}

var units = func() map[string]unit {
	all := map[string]unit{}
	for names, u := range map[string]unit{
		"ms msec millisecond": {"time", 1}, "s sec second": {"time", 1e3}, "min minute": {"time", 60e3}, "h hr hour": {"time", 3600e3}, "d day": {"time", 86400e3},
		"mm": {"length", 10}, "cm": {"length", 100}, "m metre meter": {"length", 1e4}, "km kilometre kilometer": {"length", 1e7},
		"ft foot feet": {"length", 3048}, "yd yard": {"length", 9144}, "mi mile": {"length", 16093440}, "nmi": {"length", 1852e4},
		"g gram": {"mass", 1}, "kg kilogram": {"mass", 1e3}, "t tonne": {"mass", 1e6},
		"wh": {"energy", 1}, "kwh": {"energy", 1e3}, "mwh": {"energy", 1e6},
		"ml": {"volume", 1}, "l litre liter": {"volume", 1e3},
		"eur euro €": {"money", 100}, "usd dollar $": {"money", 100}, "cent ct ¢": {"money", 1},
	} {
		for _, name := range strings.Fields(names) {
			all[name] = u
			if len(name) > 1 && name != "ms" {
				all[name+"s"] = u
			}
		}
	}
	return all
}()

// inUnitOf returns the values of c in the unit of the column like, with 0 in the
// rows that are not needed.
func (s *Set) inUnitOf(like, c *Column, needed func(row int) bool) ([]float64, error) {
	from, to := units[c.Unit], units[like.Unit]
	switch {
	case c.Unit == like.Unit || c.Unit == "":
		from = to
	case from.size == 0 || to.size == 0:
		from = to
		s.warnf("column %s is in %s, and is taken to be in the same unit as %s", text.Quote(c.Name), text.Quote(c.Unit), text.Quote(like.Name))
	case from.quantity != to.quantity:
		return nil, s.in.ErrorAt(0, c.Name, "it is in %s, which cannot be converted to the %s of %s", text.Quote(c.Unit), text.Quote(like.Unit), text.Quote(like.Name))
	}
	values := c.take()
	if c.uses++; c.uses < s.usesOf(c) {
		values = slices.Clone(values)
	}
	for row, x := range values {
		if !needed(row) {
			values[row] = 0
		} else if from != to && text.Finite(x) {
			// Six more decimals keep 90 s exactly 1.5 min, and 100 s short.
			values[row] = text.Round(math.Copysign(text.Product(math.Abs(x), from.size), x)/to.size, decimal.Places(x)+6)
		}
	}
	return values, nil
}

// usesOf counts the places of c in the objectives. The last may change its values.
func (s *Set) usesOf(c *Column) (n int) {
	for _, o := range s.objectives {
		for _, other := range []*Column{o.forward.nominal, o.forward.spread, o.back.nominal, o.back.spread} {
			if other == c {
				n++
			}
		}
	}
	return n
}
