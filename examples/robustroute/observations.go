package main

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/robustmoco/robustmoco/examples/internal/command"
	"github.com/robustmoco/robustmoco/examples/internal/measured"
	"github.com/robustmoco/robustmoco/examples/internal/show"
	"github.com/robustmoco/robustmoco/examples/robustroute/internal/answer"
	"github.com/robustmoco/robustmoco/robust"
	"github.com/robustmoco/robustmoco/robust/observed"
	"github.com/robustmoco/robustmoco/shortestpath"
	"github.com/robustmoco/robustmoco/shortestpath/netfile"
)

// readTables reads the files of -observations and -backtest.
func (q *query) readTables() error {
	q.Observed, q.Tested = make([]observed.Table[netfile.Link], len(q.Names)), nil
	for _, source := range q.Observations {
		i, table, err := q.readTable("observations", source)
		if err != nil {
			return err
		}
		q.Observed[i], q.links = table, slices.Collect(q.Network.Links())
		q.fallBack(&q.Network.Objectives[i], table, source.Path)
	}
	for _, source := range q.Backtests {
		i, table, err := q.readTable("backtest", source)
		if err != nil {
			return err
		}
		q.Tested = append(q.Tested, make([]observed.Table[netfile.Link], len(q.Names)-len(q.Tested))...)
		q.Tested[i] = table
		var missing linkList
		for link := range q.Network.Links() {
			if table(link) == nil {
				missing.add(link)
			}
		}
		missing.warn(q, source.Path, "links without observations count with their nominal cost in the backtest")
	}
	return nil
}

func (q *query) readTable(flag string, source measured.Source) (objective int, _ observed.Table[netfile.Link], _ error) {
	objective, err := q.Network.Objective(source.Name)
	if err != nil {
		return 0, nil, command.Usagef("-%s: %v", flag, err)
	}
	f, err := source.Read(q.streams.Open, q.read.MaxMemory)
	if err != nil {
		return 0, nil, err
	}
	table, warnings, err := q.Network.Observations(f)
	q.warnings = slices.Concat(q.warnings, f.Warnings, warnings)
	return objective, table, err
}

// fallBack reports the links that a table lacks, and closes those that have no cost of their own.
func (q *query) fallBack(o *robust.Objective[netfile.Link], table observed.Table[netfile.Link], path string) {
	var own, none linkList
	var ratios []float64
	cost := o.Cost
	for _, link := range q.links {
		nominal, _ := cost(link)
		series := table(link)
		if i := slices.IndexFunc(series, func(x float64) bool { return !math.IsNaN(x) }); i >= 0 && nominal > 0 {
			ratios = append(ratios, series[i]/nominal)
		} else if i < 0 && math.IsNaN(nominal) {
			none.add(link)
			q.closeLink(link)
		} else if i < 0 {
			own.add(link)
		}
	}
	own.warn(q, path, "links without observations fall back on their own "+o.Name)
	none.warn(q, path, "links that were never observed and have no "+o.Name+" of their own are closed")
	if slices.Sort(ratios); own.seen != nil && ratios != nil && math.Abs(math.Log10(ratios[len(ratios)/2])) > 1 {
		q.warnings = append(q.warnings, fmt.Sprintf("%s: its values are about %.2g times the links' own %s; check the unit", path, ratios[len(ratios)/2], o.Name))
	}
	o.Cost = func(link netfile.Link) (nominal, deviation float64) {
		if nominal, deviation = cost(link); math.IsNaN(nominal) {
			return 0, 0
		}
		return nominal, deviation
	}
}

// A linkList counts links for a warning, and names the first few.
type linkList struct {
	seen  map[int64]bool
	names []string
}

func (l *linkList) add(link netfile.Link) {
	if l.seen == nil {
		l.seen = map[int64]bool{}
	}
	if !l.seen[link.ID()] && len(l.names) < 3 {
		l.names = append(l.names, strconv.Quote(show.Short(answer.LinkName(link))))
	}
	l.seen[link.ID()] = true
}

func (l *linkList) warn(q *query, path, what string) {
	if l.seen != nil {
		q.warnings = append(q.warnings, fmt.Sprintf("%s: %s: %d, such as %s", path, what, len(l.seen), strings.Join(l.names, ", ")))
	}
}

// addRivals finds, for the picture, the route that is best on average in each objective with a table.
func (q *query) addRivals(ctx context.Context, a *answer.Routes) error {
	a.Rivals = make([][]netfile.Link, len(a.Objectives))
	for i, o := range a.Objectives {
		if a.History(i) == nil {
			continue
		}
		o.Gamma, o.LimitOnly = 0, false
		n, err := shortestpath.NewNetwork(q.Network.Graph, []robust.Objective[netfile.Link]{o})
		if err != nil {
			return err
		}
		result, err := n.Without(func(link netfile.Link) bool { return q.closed[link] }).Via(q.Trip.Via()...).Solve(ctx, q.Trip.From(), q.Trip.To(), nil)
		if err != nil {
			return err
		}
		a.Rivals[i] = result.Paths[0].Elements
	}
	return nil
}
