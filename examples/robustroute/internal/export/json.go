// Package export writes answers as CSV, JSON and GeoJSON.
package export

import (
	"cmp"
	"fmt"
	"io"

	"github.com/robustmoco/robustmoco/examples/internal/measured"
	"github.com/robustmoco/robustmoco/examples/internal/safe"
	"github.com/robustmoco/robustmoco/examples/robustroute/internal/answer"
)

type (
	// jsonHead is what is known before the routes, and jsonTail what is known after.
	jsonHead struct {
		Type       string                    `json:"type,omitempty"` // GeoJSON's
		Objectives []string                  `json:"objectives"`
		Gamma      []safe.Unbounded          `json:"gamma"`
		Epsilon    float64                   `json:"epsilon"`
		Resolution []float64                 `json:"resolution"`
		LimitOnly  map[string]float64        `json:"limit_only,omitempty"`
		Located    map[string]answer.Located `json:"located,omitempty"`
		Credit     string                    `json:"credit,omitempty"`
		Units      []string                  `json:"units,omitempty"`
		Fit        []*measured.Fit           `json:"fit,omitempty"`
	}
	jsonTail struct {
		Found    int            `json:"found"`
		Complete bool           `json:"complete"`
		Gap      safe.Unbounded `json:"gap"`
		Stats    jsonStats      `json:"stats"`
		Pairs    []answer.Pair  `json:"pairs,omitempty"`
	}
	jsonStats struct {
		Seconds     float64 `json:"seconds"`
		Subproblems int64   `json:"subproblems"`
		Labels      int64   `json:"labels"`
	}
	jsonRoute struct {
		Route      int               `json:"route"`
		Worst      []float64         `json:"worst"`
		Nominal    []float64         `json:"nominal"`
		Risk       []float64         `json:"risk"`
		Nodes      []string          `json:"nodes"`
		Links      []int64           `json:"links"`
		LinkIDs    []string          `json:"link_ids,omitzero"`
		Deviations [][]jsonDeviation `json:"deviations"`
		Streets    []string          `json:"streets,omitzero"`
		Exceeded   []*float64        `json:"exceeded"`
		Backtest   measured.Tests    `json:"backtest,omitempty"`
		Pair       int               `json:"pair,omitempty"`
		Gamma      []safe.Unbounded  `json:"gamma,omitempty"` // if pairs have their own
	}
	jsonDeviation struct {
		Link   int64   `json:"link"`
		LinkID string  `json:"link_id,omitempty"`
		Amount float64 `json:"amount"`
	}
)

// limitOnly returns the limits of the objectives that only have to keep them.
func limitOnly(q *answer.Query) map[string]float64 {
	limits := map[string]float64{}
	for i, o := range q.Network.Objectives {
		if o.LimitOnly {
			limits[o.Name] = q.Limits[i]
		}
	}
	return limits
}

func gammas(m *answer.Model) (all []safe.Unbounded) {
	for _, o := range m.Objectives {
		all = append(all, safe.Unbounded(o.Gamma))
	}
	return all
}

// linkIDs returns the file's own IDs for the links of a route.
func linkIDs(d answer.Detail) []string {
	ids := make([]string, len(d.Elements))
	for i, link := range d.Elements {
		ids[i] = link.Name()
	}
	return ids
}

// jsonRoutes returns the function that makes those of an answer.
func jsonRoutes(a *answer.Routes) func(answer.Detail) jsonRoute {
	ownIDs, streets := a.HasLinkIDs(), a.HasStreets()
	return func(d answer.Detail) jsonRoute {
		r := newJSONRoute(d)
		if ownIDs {
			r.LinkIDs = linkIDs(d)
		}
		if streets {
			r.Streets = d.Streets()
		}
		if a.OwnGammas {
			r.Gamma = gammas(d.Model)
		}
		return r
	}
}

func newJSONRoute(d answer.Detail) jsonRoute {
	r := jsonRoute{Route: d.Number, Worst: d.Worst, Nominal: d.Nominal, Risk: d.Risk, Nodes: d.NodeNames(), Links: []int64{}}
	for _, link := range d.Elements {
		r.Links = append(r.Links, link.ID())
	}
	r.Exceeded, r.Backtest, r.Pair = d.Tests.Exceeded(), d.Tests.Made(), d.Pair
	for _, scenario := range d.Scenario {
		deviations := []jsonDeviation{}
		for _, v := range scenario {
			deviations = append(deviations, jsonDeviation{r.Links[v.Element], d.Elements[v.Element].Name(), v.Amount})
		}
		r.Deviations = append(r.Deviations, deviations)
	}
	return r
}

// JSON writes the routes as one object.
func JSON(w io.Writer, a *answer.Routes) error {
	newRoute := jsonRoutes(a)
	return writeDocument(w, a, "", "routes", func(d answer.Detail) ([]byte, error) { return safe.Members(newRoute(d)) })
}

// writeDocument writes one object with a list that has a line for each route,
// without holding more than that line.
func writeDocument(w io.Writer, a *answer.Routes, geoType, list string, item func(answer.Detail) ([]byte, error)) error {
	head := jsonHead{Type: geoType, Objectives: a.Names, Epsilon: a.Tolerance, Resolution: a.Steps, LimitOnly: limitOnly(a.Query)}
	head.Located, head.Credit, head.Fit = a.Trip.Located(), a.Network.Credit, a.Fits
	if !a.OwnGammas {
		head.Gamma = gammas(a.Model)
	}
	if cmp.Or(a.Network.Units...) != "" {
		head.Units = a.Network.Units
	}
	put := func(format string, text []byte, err error) error {
		if err == nil {
			_, err = fmt.Fprintf(w, format, text)
		}
		return err
	}
	text, err := safe.Members(head)
	if err := put("{%s,\n \""+list+"\":[\n", text, err); err != nil {
		return err
	}
	// The comma leads, so that a line is finished without waiting for the next.
	format := "  {%s}\n"
	err = a.Each(a.Choose, func(d answer.Detail) error {
		defer func() { format = " ,{%s}\n" }()
		text, err := item(d)
		return put(format, text, err)
	})
	if err != nil {
		return err
	}
	text, err = safe.Members(jsonTail{a.Found, a.Err == nil, safe.Unbounded(a.Stats.Gap), jsonStats{a.Stats.Elapsed.Seconds(), a.Stats.Subproblems, a.Stats.Labels}, a.Done})
	return put(" ],\n %s}\n", text, err)
}

// SweepJSON writes the prices as one object.
func SweepJSON(w io.Writer, s *answer.Sweep) error {
	type price struct {
		Gamma   safe.Unbounded `json:"gamma"`
		Routes  int            `json:"routes"`
		Worst   []float64      `json:"worst"`
		Nominal []float64      `json:"nominal"`
		Premium []float64      `json:"premium"`
	}
	document := struct {
		Objectives []string                  `json:"objectives"`
		Epsilon    float64                   `json:"epsilon"`
		LimitOnly  map[string]float64        `json:"limit_only,omitempty"`
		Located    map[string]answer.Located `json:"located,omitempty"`
		Sweep      []price                   `json:"sweep"`
		Complete   bool                      `json:"complete"`
		Stats      struct {
			Seconds float64 `json:"seconds"`
		} `json:"stats"`
	}{Objectives: s.Names, Epsilon: s.Tolerance, LimitOnly: limitOnly(s.Query), Located: s.Trip.Located(), Sweep: []price{}, Complete: s.Err == nil}
	document.Stats.Seconds = s.Elapsed.Seconds()
	for _, p := range s.Prices {
		document.Sweep = append(document.Sweep, price{safe.Unbounded(p.Gamma), p.Solutions, p.Worst, p.Nominal, p.Premium})
	}
	text, err := safe.Members(document)
	if err == nil {
		_, err = fmt.Fprintf(w, "{%s}\n", text)
	}
	return err
}
