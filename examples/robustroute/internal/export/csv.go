package export

import (
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/robustmoco/robustmoco/examples/internal/safe"
	"github.com/robustmoco/robustmoco/examples/robustroute/internal/answer"
	"github.com/robustmoco/robustmoco/examples/robustroute/internal/show"
)

// CSV writes a row for each route. Only the text from files can be taken
// for a formula, so only that is guarded.
func CSV(w io.Writer, a *answer.Routes) error {
	header := slices.Concat([]string{"route", "from", "to"},
		headings(a.Names, "worst", "nominal"), headings(a.Names, "gamma", "risk", "resolution", "deviations"),
		[]string{"nodes", "links", "epsilon", "complete"})
	ownIDs := a.HasLinkIDs()
	if ownIDs {
		header = append(header, "link_ids")
	}
	if err := writeRow(w, header); err != nil {
		return err
	}
	complete := strconv.FormatBool(a.Err == nil)
	if a.Stream {
		complete = "" // not known yet
	}
	return a.Each(a.Choose, func(d answer.Detail) error {
		nodes := d.NodeNames()
		row := []string{strconv.Itoa(d.Number), safe.Cell(nodes[0]), safe.Cell(nodes[len(nodes)-1])}
		for i := range a.Names {
			row = append(row, show.Number(d.Worst[i]), show.Number(d.Nominal[i]))
		}
		for i, o := range a.Network.Objectives {
			var deviations []string
			for _, v := range d.Scenario[i] {
				deviations = append(deviations, fmt.Sprintf("%d=%s", d.Elements[v.Element].ID(), show.Number(v.Amount)))
			}
			row = append(row, show.Number(o.Gamma), strconv.FormatFloat(d.Risk[i], 'g', -1, 64), show.Number(a.Steps[i]), strings.Join(deviations, " "))
		}
		links := make([]string, len(d.Elements))
		for i, link := range d.Elements {
			links[i] = strconv.FormatInt(link.ID(), 10)
		}
		row = append(row, safe.Cell(strings.Join(nodes, " > ")), strings.Join(links, " "), show.Number(a.Epsilon), complete)
		if ownIDs {
			row = append(row, safe.Cell(strings.Join(linkIDs(d), " > ")))
		}
		return writeRow(w, row)
	})
}

// headings returns NAME_suffix for each objective and suffix.
func headings(names []string, suffixes ...string) (headings []string) {
	for _, name := range names {
		for _, suffix := range suffixes {
			headings = append(headings, safe.Cell(name+"_"+suffix))
		}
	}
	return headings
}

// splits matches a cell that a spreadsheet may cut up unless it is quoted. Many
// take other separators than the comma, and a piece could be a formula.
var splits = regexp.MustCompile(`[",;|]|^\s| [-=+@]`)

// writeRow writes a row at once, as a stream needs it. No cell has a line break.
func writeRow(w io.Writer, row []string) error {
	for i, cell := range row {
		if splits.MatchString(cell) {
			row[i] = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
	}
	_, err := io.WriteString(w, strings.Join(row, ",")+"\n")
	return err
}

// SweepCSV writes a row for each Γ.
func SweepCSV(w io.Writer, s *answer.Sweep) error {
	err := writeRow(w, slices.Concat([]string{"gamma", "routes"}, headings(s.Names, answer.PriceHeadings...), []string{"epsilon", "complete"}))
	for _, row := range s.Rows(func(...float64) func(float64) string { return show.Number }) {
		if err == nil {
			err = writeRow(w, append(row, show.Number(s.Epsilon), strconv.FormatBool(s.Err == nil)))
		}
	}
	return err
}
