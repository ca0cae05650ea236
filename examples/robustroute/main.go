// Robustroute finds the routes through a network that are best in their worst
// case, when up to Γ links may turn out worse than usual at once.
//
// Usage:
//
//	robustroute -from A [-to B] -gamma 5[,20...] [flags] FILE...
//
// It reads CSV, TNTP, DIMACS, GraphML, GeoJSON and OpenStreetMap files, and writes
// a table, CSV, JSON, GeoJSON or a picture.
// Run it with -h for the flags and examples, or see docs/robustroute.md.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/robustmoco/robustmoco/examples/internal/command"
	"github.com/robustmoco/robustmoco/examples/internal/picture"
	"github.com/robustmoco/robustmoco/examples/robustroute/internal/answer"
	"github.com/robustmoco/robustmoco/examples/robustroute/internal/export"
	"github.com/robustmoco/robustmoco/examples/robustroute/internal/figure"
	"github.com/robustmoco/robustmoco/examples/robustroute/internal/table"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/shortestpath"
	"github.com/robustmoco/robustmoco/shortestpath/netfile"
)

func main() {
	os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

func run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	return command.Program{Name: "robustroute", Help: help, Words: inTermsOfFlags, Execute: execute}.Run(args, stdin, stdout, stderr)
}

// inTermsOfFlags rewords the parts of the library's messages that are for programmers.
var inTermsOfFlags = strings.NewReplacer(
	moco.ErrInvalid.Error()+": ", "", "moco: ", "", "shortestpath: ", "",
	"Options.Objectives", "-objectives", "Options.Columns", "-columns", "Options.Directed", "-directed", "Options.Hazmat", "-hazmat",
	"Options.Coordinates", "-coordinates", "Options.Exposure", "-population", "Options.MaxMemory", "-read-memory",
	"Options.Vehicle", "-vehicle", "Options.IgnoreTags", "-ignore-tags",
)

func execute(args []string, s command.Streams) error {
	c, err := parseFlags(args)
	if err != nil {
		return err
	}
	q, err := newQuery(c, s)
	if err != nil {
		return err
	}
	return c.Search(s, q.search)
}

func (q *query) reportRoutes(a *answer.Routes) command.Report {
	write := map[string]func(io.Writer, *answer.Routes) error{"table": table.Routes, "csv": export.CSV, "json": export.JSON, "geojson": export.GeoJSON}[q.Format]
	return command.Report{
		Write:   func(w io.Writer) error { return write(w, a) },
		Draw:    func(w io.Writer) error { return figure.Routes(w, a, q.PlotFormat) },
		Failure: func() error { return q.explain(q.Trip, a.Err) },
		Partial: command.StoppedShort(a.Err), Lazy: q.Stream || q.Pairs,
	}
}

// reportSweep also keeps a sweep in which a larger Γ leaves no route within the limits.
func (q *query) reportSweep(s *answer.Sweep) command.Report {
	write := map[string]func(io.Writer, *answer.Sweep) error{"table": table.Sweep, "csv": export.SweepCSV, "json": export.SweepJSON}[q.Format]
	return command.Report{
		Write: func(w io.Writer) error { return write(w, s) },
		Draw: func(w io.Writer) error {
			return picture.Sweep{Title: s.Title(), Objectives: s.Headings(), Prices: s.Shown()}.Write(w, q.PlotFormat)
		},
		Failure: func() error { return q.explain(q.Trip, s.Err) },
		Partial: command.StoppedShort(s.Err) || len(s.Prices) > 0,
	}
}

// explain words the failure of a search for a trip in terms of the flags.
func (q *query) explain(t answer.Trip, err error) error {
	switch {
	case errors.Is(err, shortestpath.ErrNegativeCycle) && len(q.read.Maximize) > 0:
		return fmt.Errorf("%w; to -maximize an objective, no cycle may gain in it", err)
	case errors.Is(err, moco.ErrInfeasible):
		return command.Infeasible("there is no route " + t.Ends() + q.obstacle(t))
	}
	return err
}

// obstacle tells what is in the way of a trip.
func (q *query) obstacle(t answer.Trip) string {
	const oneWay = "a one-way street"
	limited := q.Limit.Given() || q.closed != nil
	var rules []string
	joined := true
	for leg := 1; leg < len(t.Stops) && t.Stops[leg] != nil; leg++ {
		from, to := t.Stops[leg-1][0].Node, t.Stops[leg][0].Node
		if q.connected(from, to) {
			continue
		}
		found := q.Network.Obstacles(from, to)
		rules, joined, limited = append(rules, found...), joined && found != nil, false
	}
	switch rules = slices.Compact(slices.Sorted(slices.Values(rules))); {
	case limited && q.closed == nil:
		return " within the -limit"
	case limited && q.Limit.Given():
		return " within the -limit and without the closed links"
	case limited:
		return " without the closed links"
	case !joined:
		return "; no roads join them"
	case t.ToAll() && !q.read.Undirected || slices.Equal(rules, []string{oneWay}) && q.Network.Credit == "":
		return q.directionHint()
	case rules != nil:
		return "; in the way: " + strings.Join(rules, ", ")
	case len(t.Stops) > 2:
		return "; a turn restriction is in the way at a -via point"
	}
	return ""
}

// connected reports whether a route joins two nodes when no link is closed and nothing is limited.
func (q *query) connected(from, to *netfile.Node) bool {
	n, err := q.hops()
	if err == nil {
		_, err = n.Solve(context.Background(), from, to, nil)
	}
	return err == nil
}

func (q *query) directionHint() string {
	var last int64
	for link := range q.Network.Links() {
		if link.ID() == last {
			return "; -undirected opens the one-way links both ways"
		}
		last = link.ID()
	}
	return "; links are one-way unless you add -undirected"
}
