// Package grid prints tables in columns.
package grid

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/robustmoco/robustmoco/examples/internal/show"
)

// A Printer writes lines and keeps the first error.
type Printer struct {
	W   io.Writer
	Err error
}

// Linef prints a line.
func (p *Printer) Linef(format string, args ...any) {
	if p.Err == nil {
		_, p.Err = fmt.Fprintln(p.W, strings.TrimRight(fmt.Sprintf(format, args...), " "))
	}
}

// A Grid is the columns of a table: some leading ones, then a group for each
// objective under its name, all flush right, and then free text.
type Grid struct {
	*Printer
	header []string
	widths []int
}

// New sizes the columns to fit rows, and prints the headings.
func New(p *Printer, lead, names, group []string, last string, rows [][]string) *Grid {
	g := &Grid{Printer: p, header: slices.Concat(lead, slices.Repeat(group, len(names)), []string{last})}
	g.widths = make([]int, len(g.header)-1)
	for _, row := range append(rows, g.header) {
		for c := range g.widths {
			g.widths[c] = max(g.widths[c], show.Columns(row[c]))
		}
	}
	titles := strings.Repeat(" ", g.span(0, len(lead)))
	for i, name := range names {
		first := len(lead) + i*len(group)
		g.widths[first] += max(0, show.Columns(name)-g.span(first, len(group)))
		dashes := g.span(first, len(group)) - show.Columns(name)
		if dashes > 1 {
			name, dashes = name+" ", dashes-1
		}
		titles += gap + name + strings.Repeat("-", dashes)
	}
	g.Linef("%s", titles)
	g.Row(g.header)
	return g
}

const gap = "  "

// span returns the width of n columns with the gaps between them.
func (g *Grid) span(first, n int) int {
	total := (n - 1) * len(gap)
	for _, w := range g.widths[first : first+n] {
		total += w
	}
	return total
}

// Row prints a row.
func (g *Grid) Row(cells []string) {
	var line strings.Builder
	for c, w := range g.widths {
		line.WriteString(strings.Repeat(" ", max(0, w-show.Columns(cells[c]))) + cells[c] + gap)
	}
	g.Linef("%s%s", &line, cells[len(g.widths)])
}
