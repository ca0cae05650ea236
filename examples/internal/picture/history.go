package picture

import (
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A History is the observed totals of some solutions in one objective.
type History struct {
	Objective string
	Maximize  bool
	Rows      []Row
}

// A Row is the totals of one solution, with the worst case that was promised for it.
type Row struct {
	Name    string
	Chosen  int // its place in Front.Chosen, or -1
	Promise float64
	Totals  []float64
}

var historyKeys = []key{
	{draw.GlyphStyle{Color: alarm, Radius: 2, Shape: draw.CircleGlyph{}}, "observed total beyond the promise (the bar)"},
}

// chart draws each total as a dot, oldest at the top of its row.
func (h History) chart() *plot.Plot {
	x, rows := emptySpan(), float64(len(h.Rows))
	var names plot.ConstantTicks
	for i, r := range h.Rows {
		// A few wild totals would squeeze all others, so they are drawn at the edge.
		sorted := slices.Sorted(slices.Values(r.Totals))
		x.add(r.Promise, sorted[len(sorted)/200], sorted[len(sorted)-1-len(sorted)/200])
		names = append(names, plot.Tick{Value: rows - float64(i), Label: r.Name})
	}
	x = x.padded(0.06)
	p := newChart(h.Objective+", observed", "", x, span{0.4, rows + 0.6})
	p.Y.Tick.Marker = names
	p.Add(layer(func(c draw.Canvas, place func(x, y float64) vg.Point) {
		for i, r := range h.Rows {
			y, hue := rows-float64(i), slate
			if r.Chosen >= 0 {
				hue = hues[r.Chosen]
			}
			const most = 600
			for t := 0; t < len(r.Totals); t += 1 + len(r.Totals)/most {
				dot, total := draw.GlyphStyle{Color: grey, Radius: 1, Shape: draw.CircleGlyph{}}, r.Totals[t]
				if total != r.Promise && total > r.Promise != h.Maximize {
					dot.Color, dot.Radius = alarm, 1.4
				}
				c.DrawGlyph(dot, place(min(max(total, x.low), x.high), y+0.3-0.6*float64(t)/float64(len(r.Totals))))
			}
			c.StrokeLines(draw.LineStyle{Color: hue, Width: 2.5}, []vg.Point{place(r.Promise, y-0.4), place(r.Promise, y+0.4)})
		}
	}))
	return p
}
