package export

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/robustmoco/robustmoco/examples/internal/safe"
	"github.com/robustmoco/robustmoco/examples/internal/show"
	"github.com/robustmoco/robustmoco/examples/robustroute/internal/answer"
)

// CSV writes a row for each route. Only the text from files can be taken
// for a formula, so only that is guarded.
func CSV(w io.Writer, a *answer.Routes) error {
	header := slices.Concat([]string{"route", "from", "to"},
		headings(a.Names, "worst", "nominal"), headings(a.Names, "gamma", "risk", "resolution", "deviations"),
		[]string{"nodes", "links", "epsilon", "complete"})
	ownIDs, streets := a.HasLinkIDs(), a.HasStreets()
	if ownIDs {
		header = append(header, "link_ids")
	}
	if streets {
		header = append(header, "streets")
	}
	if a.Tested != nil {
		header = append(header, headings(a.Names, "exceeded")...)
	}
	if a.Pairs {
		header = append(header, "pair")
	}
	if err := safe.WriteRow(w, header); err != nil {
		return err
	}
	return a.Each(a.Choose, func(d answer.Detail) error {
		complete := strconv.FormatBool(a.Err == nil)
		if a.Stream {
			complete = "" // not known yet
		} else if a.Pairs {
			complete = strconv.FormatBool(a.Done[d.Pair-1].Error == "")
		}
		nodes := d.NodeNames()
		row := []string{strconv.Itoa(d.Number), safe.Cell(nodes[0]), safe.Cell(nodes[len(nodes)-1])}
		for i := range a.Names {
			row = append(row, show.Number(d.Worst[i]), show.Number(d.Nominal[i]))
		}
		for i, o := range d.Objectives {
			var deviations []string
			for _, v := range d.Scenario[i] {
				deviations = append(deviations, fmt.Sprintf("%d=%s", d.Elements[v.Element].ID(), show.Number(v.Amount)))
			}
			row = append(row, show.Number(o.Gamma), strconv.FormatFloat(d.Risk[i], 'g', -1, 64), show.Number(d.Steps[i]), strings.Join(deviations, " "))
		}
		links := make([]string, len(d.Elements))
		for i, link := range d.Elements {
			links[i] = strconv.FormatInt(link.ID(), 10)
		}
		row = append(row, safe.Cell(strings.Join(nodes, " > ")), strings.Join(links, " "), show.Number(a.Tolerance), complete)
		if ownIDs {
			row = append(row, safe.Cell(strings.Join(linkIDs(d), " > ")))
		}
		if streets {
			row = append(row, safe.Cell(strings.Join(d.Streets(), " > ")))
		}
		for i := range a.Tested {
			row = append(row, d.Tests[i].Share())
		}
		if a.Pairs {
			row = append(row, strconv.Itoa(d.Pair))
		}
		return safe.WriteRow(w, row)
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

// SweepCSV writes a row for each Γ.
func SweepCSV(w io.Writer, s *answer.Sweep) error {
	err := safe.WriteRow(w, slices.Concat([]string{"gamma", "routes"}, headings(s.Names, answer.PriceHeadings...), []string{"epsilon", "complete"}))
	for _, row := range s.Rows(s.Prices, func(...float64) func(float64) string { return show.Number }) {
		if err == nil {
			err = safe.WriteRow(w, append(row, show.Number(s.Tolerance), strconv.FormatBool(s.Err == nil)))
		}
	}
	return err
}
