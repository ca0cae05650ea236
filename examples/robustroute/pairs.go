package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/robustmoco/robustmoco/examples/internal/command"
	"github.com/robustmoco/robustmoco/examples/internal/measured"
	"github.com/robustmoco/robustmoco/examples/robustroute/internal/answer"
	"github.com/robustmoco/robustmoco/internal/input/table"
	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/robust"
	"github.com/robustmoco/robustmoco/robust/observed"
	"github.com/robustmoco/robustmoco/shortestpath"
	"github.com/robustmoco/robustmoco/shortestpath/netfile"
)

// A pair is a row of the file of -pairs.
type pair struct{ from, to string }

// mostPairs bounds that file.
const mostPairs = 1_000_000

// coordinateName matches a heading such as from_lon, origin_y or lat2.
var coordinateName = regexp.MustCompile(`^(.*?)_?(lon|lng|long|longitude|x|lat|latitude|y)_?(.*)$`)

// readPairs reads a table with the columns from and to, or with the coordinates of both. Without
// such a header, it must have just those two or four columns.
func (q *query) readPairs() error {
	if !q.Pairs {
		return nil
	}
	r, name, err := q.streams.Open(q.pairs)
	if err != nil {
		return err
	}
	defer r.Close()
	t, err := command.OpenTable(name, r, func(w ...string) { q.warnings = append(q.warnings, w...) })
	if err != nil {
		return err
	}
	from, to := findPairs(t.Names)
	if half := len(t.Names) / 2; from == nil && (len(t.Names) == 2 || len(t.Names) == 4 && text.Numeric.MatchString(t.Names[0])) {
		from, to = []int{0, 1}[:half], []int{half, 3}[:half]
		t.Back()
	} else if from == nil {
		return text.Public(t.Errorf("", "want the columns from and to, or from_lon, from_lat, to_lon and to_lat"))
	}
	place := func(columns []int) string {
		if len(columns) == 1 {
			return string(t.Cells[columns[0]])
		}
		return strings.ReplaceAll(string(t.Cells[columns[0]]), ",", ".") + "," + strings.ReplaceAll(string(t.Cells[columns[1]]), ",", ".")
	}
	for t.NextRow() {
		if q.pairList = append(q.pairList, pair{place(from), place(to)}); len(q.pairList) > mostPairs {
			return text.Public(t.Errorf("", "there are more pairs than the limit of %d", mostPairs))
		}
	}
	if t.Err() == nil && q.pairList == nil {
		return fmt.Errorf("%s: there are no pairs below the header", name)
	}
	return text.Public(t.Err())
}

// findPairs returns for each end the column of its name, or the two of its coordinates.
func findPairs(headings []string) (from, to []int) {
	names, axes := make([]string, len(headings)), [2][]string{make([]string, len(headings)), make([]string, len(headings))}
	for i, h := range headings {
		names[i] = table.ParseHeading(h).Name
		if m := coordinateName.FindStringSubmatch(names[i]); m != nil {
			axis := 0
			if m[2] == "y" || strings.HasPrefix(m[2], "lat") {
				axis = 1
			}
			axes[axis][i] = m[1] + m[3] + "_id"
		}
	}
	// Short names such as A and B are more likely a first pair than a header.
	if ends := table.FindEnds(names); ends.From >= 0 && (len(names[ends.From]) > 1 || len(names) > 2) {
		return []int{ends.From}, []int{ends.To}
	}
	if x, y := table.FindEnds(axes[0]), table.FindEnds(axes[1]); min(x.From, y.From) >= 0 {
		return []int{x.From, y.From}, []int{x.To, y.To}
	}
	return nil, nil
}

// contractFrom is the number of pairs from which contracting the network repays its time.
const contractFrom = 200

// contract replaces the network n of the models by its contraction, if the pairs will search that.
// If it fails, they do without.
func (q *query) contract(ctx context.Context, models []observed.Model[netfile.Link], n *shortestpath.Network[netfile.Link]) {
	if len(q.pairList) < contractFrom || q.via != nil || q.closed != nil || q.algorithm != shortestpath.Auto && q.algorithm != shortestpath.LSA {
		return
	}
	show := func(left int) { q.streams.Console.Show("contracting the network: %d nodes left", left) }
	if n, err := n.ContractWith(ctx, &shortestpath.ContractSettings{MemoryLimit: q.Memory, Progress: show}); err == nil {
		q.prepared[costsOf(models)] = n
	}
}

// solvePairs returns an answer that searches, on all cores, while it is written.
func (q *query) solvePairs(ctx context.Context) (*answer.Routes, error) {
	models, n, err := q.unsolved()
	if err != nil {
		return nil, err
	}
	a := &answer.Routes{Query: &q.Query, Model: &answer.Model{Objectives: observed.Objectives(models), Steps: n.Resolution(), Fits: measured.Fits(q.objectives, models, true)}}
	a.OwnGammas = slices.Min(q.risks) < 1 || slices.ContainsFunc(a.Fits, func(f *measured.Fit) bool { return f != nil && f.Risk != nil })
	if !a.OwnGammas {
		q.contract(ctx, models, n)
	}
	workers, settings := min(cmp.Or(q.Workers, runtime.GOMAXPROCS(0)), 256), q.settings
	settings.Workers, settings.MemoryLimit = 1, max(cmp.Or(q.Memory, moco.DefaultMemoryLimit)/int64(workers), 1)
	a.Fronts = func(yield func([]answer.Route) bool) {
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		start := time.Now()
		defer func() { a.Stats.Elapsed = time.Since(start) }()
		for i, o := range inOrder(ctx, len(q.pairList), workers, func(i int) result { return q.solvePair(ctx, i, &settings) }) {
			if errors.Is(o.err, moco.ErrMemoryLimit) && workers > 1 { // it may fit if it has the whole limit
				alone := settings
				alone.MemoryLimit = q.Memory
				o = q.solvePair(ctx, i, &alone)
			}
			if q.take(a, i, o); ctx.Err() != nil || !yield(o.routes) {
				break
			}
			q.streams.Console.Show("searching: %d of %d pairs (Ctrl-C stops)", i+1, len(q.pairList))
		}
		a.Err = cmp.Or(ctx.Err(), a.Err)
	}
	return a, nil
}

// A result is what has become of a pair.
type result struct {
	trip   answer.Trip
	routes []answer.Route
	stats  robust.Stats
	err    error
}

func (q *query) solvePair(ctx context.Context, i int, s *shortestpath.Settings) (o result) {
	p := q.pairList[i]
	if p.from == "" || p.to == "" {
		return result{err: errors.New("a place is empty")}
	}
	if o.trip, _, o.err = q.locate([]string{p.from}, []string{p.to}); o.err != nil {
		return o
	}
	a, err := q.solve(ctx, o.trip, s)
	if err != nil {
		return result{err: err}
	}
	a.Pair, o.routes = i+1, slices.Collect(a.Fronts)[0]
	o.stats, o.err = a.Stats, q.explain(o.trip, a.Err)
	return o
}

// take adds the result of a pair to the answer, and reports its failure.
func (q *query) take(a *answer.Routes, i int, o result) {
	p := answer.Pair{From: q.pairList[i].from, To: q.pairList[i].to, Found: len(o.routes), Located: o.trip.Located()}
	a.Found, a.Stats.Labels, a.Stats.Subproblems = a.Found+p.Found, a.Stats.Labels+o.stats.Labels, a.Stats.Subproblems+o.stats.Subproblems
	if o.err == nil || command.StoppedShort(o.err) {
		a.Err, a.Stats.Gap = cmp.Or(a.Err, o.err), max(a.Stats.Gap, o.stats.Gap)
	}
	if o.err != nil {
		p.Error = inTermsOfFlags.Replace(o.err.Error())
		q.streams.Console.Say("warning: pair %d: %s", i+1, p.Error)
	}
	a.Done = append(a.Done, p)
}

// inOrder yields the results of the tasks 0 to n-1 in that order, while workers run a little ahead.
// It ends with ctx, which must end if the loop is left.
func inOrder[T any](ctx context.Context, n, workers int, task func(i int) T) iter.Seq2[int, T] {
	return func(yield func(int, T) bool) {
		queue, free := make(chan chan T, 16*workers), make(chan struct{}, workers)
		go func() {
			defer close(queue)
			for i := range n {
				next := make(chan T, 1)
				select {
				case queue <- next:
				case <-ctx.Done():
					return
				}
				free <- struct{}{}
				go func() {
					next <- task(i)
					<-free
				}()
			}
		}()
		i := 0
		for next := range queue {
			if !yield(i, <-next) {
				return
			}
			i++
		}
	}
}
