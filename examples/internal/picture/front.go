package picture

import (
	"errors"
	"image/color"
	"io"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// MostChosen is the number of routes that have a colour of their own.
const MostChosen = len(hues)

// A Front is a picture of robust routes.
type Front struct {
	Title      string
	Objectives []string
	Routes     []Route // numbered from 1
	Chosen     []int   // indices of the routes to point out, up to MostChosen
	// Rivals are the worst cases of routes that were planned without
	// uncertainty. They show if there are two or more objectives.
	Rivals [][]float64
	Map    *Map // nil for none
	// Histories get a chart each.
	Histories []History
}

// A Route has its values by objective and, if it is chosen, its way on the map.
type Route struct {
	Worst, Nominal []float64
	Way            []Point
}

// Write draws the front: with one objective as bars, and otherwise the first
// objective against each of the others.
func (f Front) Write(w io.Writer, format Format) error {
	if len(f.Routes) == 0 || len(f.Objectives) == 0 {
		return errors.New("there is no route to draw")
	}
	f.Chosen = f.Chosen[:min(len(f.Chosen), MostChosen)]
	var charts []*plot.Plot
	for i := 1; i < len(f.Objectives); i++ {
		charts = append(charts, f.scatter(i))
	}
	keys := []key{{worstSymbol, "worst case"}, {nominalSymbol, "nominal"}}
	if len(f.Rivals) > 0 {
		keys = append(keys, key{rivalSymbol, "worst case of a route planned on nominal values"})
	}
	if len(f.Histories) > 0 {
		keys = slices.Concat(keys[:min(len(keys), 3*len(charts))], historyKeys)
	}
	for _, h := range f.Histories {
		charts = append(charts, h.chart())
	}
	if len(charts) == 0 {
		charts, keys = append(charts, f.bars()), nil
	}
	// The charts are stacked beside a map, and side by side without one.
	columns := int(math.Ceil(math.Sqrt(float64(len(charts)))))
	if f.Map != nil {
		columns = int(math.Sqrt(float64(len(charts))))
	}
	rows := (len(charts) + columns - 1) / columns
	size := vg.Point{X: max(600, vg.Length(440*columns)), Y: max(480, vg.Length(260*rows)+heading)}
	var mapWidth vg.Length
	if f.Map != nil {
		size.X, mapWidth = max(500, vg.Length(400*columns)), size.Y-heading+margin
	} else if len(f.Objectives) == 1 {
		size.Y = 240
	}
	size.X += mapWidth
	return render(w, format, size, f.Title, keys, func(c draw.Canvas) {
		drawCharts(draw.Crop(c, 0, -mapWidth, 0, 0), charts, columns)
		if f.Map != nil {
			f.drawMap(draw.Crop(c, c.Size().X-mapWidth+margin, 0, margin/3, 0))
		}
	})
}

// scatter plots objective i against the first. A line leads from a route's
// nominal values to its worst case.
func (f Front) scatter(i int) *plot.Plot {
	x, y := emptySpan(), emptySpan()
	for _, r := range f.Routes {
		x.add(r.Worst[0], r.Nominal[0])
		y.add(r.Worst[i], r.Nominal[i])
	}
	for _, r := range f.Rivals {
		x.add(r[0])
		y.add(r[i])
	}
	p := newChart(f.Objectives[0], f.Objectives[i], x.padded(0.08), y.padded(0.1))
	p.Add(layer(func(c draw.Canvas, place func(x, y float64) vg.Point) {
		at := func(values []float64) vg.Point { return place(values[0], values[i]) }
		join := func(r Route, colour color.Color, width vg.Length) {
			c.StrokeLines(draw.LineStyle{Color: colour, Width: width}, []vg.Point{at(r.Nominal), at(r.Worst)})
		}
		worst, nominal := worstSymbol, nominalSymbol
		// Symbols shrink as the front grows, and in a crowd lines would only smudge.
		worst.Radius = vg.Length(min(3, max(1, 21/math.Sqrt(float64(len(f.Routes))))))
		nominal.Radius = worst.Radius
		for _, r := range f.Routes {
			if len(f.Routes) <= 80 {
				join(r, faint, 0.7)
			}
			c.DrawGlyph(nominal, at(r.Nominal))
		}
		for _, r := range f.Rivals {
			c.DrawGlyph(rivalSymbol, at(r))
		}
		for _, r := range f.Routes {
			c.DrawGlyph(worst, at(r.Worst))
		}
		for k, r := range f.Chosen {
			join(f.Routes[r], hues[k], 1.3)
			disc(c, color.White, 2.5, at(f.Routes[r].Nominal))
			c.DrawGlyph(draw.GlyphStyle{Color: hues[k], Radius: 3.8, Shape: ring{}}, at(f.Routes[r].Nominal))
		}
		s := &sheet{Canvas: c}
		for _, r := range f.Routes {
			s.points = append(s.points, at(r.Worst), at(r.Nominal))
		}
		for k, r := range f.Chosen {
			disc(c, hues[k], 4, at(f.Routes[r].Worst))
			s.reserve(at(f.Routes[r].Worst), 2)
			s.reserve(at(f.Routes[r].Nominal), 2)
		}
		for k, r := range f.Chosen {
			s.badge(hues[k], r+1, s.beside(at(f.Routes[r].Worst), badgeSize(r+1), 6))
		}
	}))
	return p
}

// bars shows the one route that is best in a single objective.
func (f Front) bars() *plot.Plot {
	values := []float64{f.Routes[0].Worst[0], f.Routes[0].Nominal[0]}
	var x span
	x.add(values...)
	if padded := x.padded(0.15); x.low < 0 {
		x = padded
	} else {
		x.high = padded.high
	}
	p := newChart(f.Objectives[0], "", x, span{-0.7, 1.7})
	p.Y.Tick.Marker = plot.ConstantTicks{{Value: 0, Label: "worst case"}, {Value: 1, Label: "nominal"}}
	p.Add(layer(func(c draw.Canvas, place func(x, y float64) vg.Point) {
		for row, colour := range []color.Color{hues[0], grey} {
			from, to := place(min(0, values[row]), float64(row)), place(max(0, values[row]), float64(row))
			half := vg.Point{Y: min(28, c.Size().Y/7)}
			fill(c, colour, vg.Rectangle{Min: from.Sub(half), Max: to.Add(half)})
			write(c, lettering(11, ink), to.Add(vg.Point{X: 6}), strconv.FormatFloat(values[row], 'g', 7, 64))
		}
	}))
	return p
}
