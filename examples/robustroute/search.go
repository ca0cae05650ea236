package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/robustmoco/robustmoco/examples/internal/command"
	"github.com/robustmoco/robustmoco/examples/internal/measured"
	"github.com/robustmoco/robustmoco/examples/robustroute/internal/answer"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/robust"
	"github.com/robustmoco/robustmoco/robust/observed"
	"github.com/robustmoco/robustmoco/shortestpath"
	"github.com/robustmoco/robustmoco/shortestpath/netfile"
)

// search runs the kind of search that the flags ask for.
func (q *query) search(ctx context.Context) (command.Report, error) {
	console := q.streams.Console
	console.Show("searching")
	if q.Pairs {
		a, err := q.solvePairs(ctx)
		if err != nil {
			return command.Report{}, err
		}
		return q.reportRoutes(a), nil
	}
	q.settings.Progress = func(s robust.Stats) { console.Show("searching: %s (Ctrl-C stops)", command.Progress("route", s)) }
	if q.sweep != nil || q.Stream {
		models, n, err := q.unsolved()
		if err != nil {
			return command.Report{}, err
		}
		if n = n.Via(q.Trip.Via()...); q.Stream {
			return q.reportRoutes(q.solveStream(ctx, n, models)), nil
		}
		start := time.Now()
		prices, err := n.Sweep(ctx, q.Trip.From(), q.Trip.To(), q.sweep, &q.settings)
		return q.reportSweep(&answer.Sweep{Query: &q.Query, Budgets: q.sweep, Prices: prices, Elapsed: time.Since(start), Err: err}), nil
	}
	a, err := q.solve(ctx, q.Trip, &q.settings)
	if err == nil && a.Err == nil && q.Plot != "" && (q.Observations != nil || q.Backtests != nil) {
		err = q.addRivals(ctx, a)
	}
	if err != nil {
		return command.Report{}, q.explain(q.Trip, err)
	}
	return q.reportRoutes(a), nil
}

// unsolved returns the models and the network that there are before any route is known.
func (q *query) unsolved() ([]observed.Model[netfile.Link], *shortestpath.Network[netfile.Link], error) {
	models, err := observed.Fit(q.links, q.objectives, func([]observed.Model[netfile.Link]) ([]robust.Solution[netfile.Link], error) { return nil, nil })
	if err != nil {
		return nil, nil, err
	}
	n, err := q.networkFor(models)
	return models, n, err
}

// solve returns the routes of a trip, with each Γ that is not given found for its risk.
func (q *query) solve(ctx context.Context, t answer.Trip, s *shortestpath.Settings) (a *answer.Routes, _ error) {
	var spent robust.Stats
	// The Γ for a risk without observations grows with a route's uncertain links, and those are
	// only known once the routes are. It never falls, so the loop ends.
	models, err := observed.Fit(q.links, q.objectives, func(models []observed.Model[netfile.Link]) (front []robust.Solution[netfile.Link], err error) {
		for {
			if a, err = q.solveOnce(ctx, models, t, s); err != nil {
				return nil, err
			}
			spent.Subproblems, spent.Labels, spent.Elapsed = spent.Subproblems+a.Stats.Subproblems, spent.Labels+a.Stats.Labels, spent.Elapsed+a.Stats.Elapsed
			a.Stats.Subproblems, a.Stats.Labels, a.Stats.Elapsed = spent.Subproblems, spent.Labels, spent.Elapsed
			gammas, err := q.gammasFor(a)
			if err = cmp.Or(a.Err, err); err != nil {
				return nil, err
			} else if slices.Equal(gammas, answer.Gammas(a.Objectives)) {
				break
			}
			for i, gamma := range gammas {
				models[i].Gamma = gamma
			}
		}
		if q.Observations != nil {
			for routes := range a.Fronts {
				for _, r := range routes {
					front = append(front, r.Solution)
				}
			}
		}
		return front, nil
	})
	if a == nil || err != a.Err {
		return nil, err
	}
	a.Fits = measured.Fits(q.objectives, models, err == nil)
	return a, nil
}

// solveOnce returns the routes of a trip under some models.
func (q *query) solveOnce(ctx context.Context, models []observed.Model[netfile.Link], t answer.Trip, s *shortestpath.Settings) (*answer.Routes, error) {
	n, err := q.networkFor(models)
	if err != nil {
		return nil, err
	}
	a := &answer.Routes{Query: &q.Query, Model: &answer.Model{Objectives: observed.Objectives(models)}}
	if n = n.Via(t.Via()...); t.ToAll() {
		return q.solveAll(ctx, n, a)
	}
	result, err := n.Solve(ctx, t.From(), t.To(), s)
	if result == nil {
		return nil, err
	}
	a.Fronts, a.Found = slices.Values([][]answer.Route{a.Numbered(result.Paths)}), len(result.Paths)
	a.Steps, a.Stats, a.Err = result.Resolution, result.Stats, err
	return a, nil
}

func (q *query) solveAll(ctx context.Context, n *shortestpath.Network[netfile.Link], a *answer.Routes) (*answer.Routes, error) {
	tree, err := n.SolveAll(ctx, q.Trip.From(), &q.settings)
	if errors.Is(err, errors.ErrUnsupported) {
		return nil, command.Usagef("-algorithm %v needs -to; only lsa finds the routes to every node at once", q.algorithm)
	} else if tree == nil {
		return nil, err
	}
	a.Found, a.Steps, a.Stats, a.Err = tree.Stats.Solutions, tree.Resolution, tree.Stats, err
	left := map[*netfile.Node]bool{} // out: those from which the last leg starts
	for _, stop := range q.Trip.Stops[len(q.Trip.Stops)-2] {
		if !left[stop.Node] {
			a.Found, left[stop.Node] = a.Found-len(tree.To(stop.Node)), true
		}
	}
	if a.Found == 0 && err == nil {
		a.Err = moco.ErrInfeasible
	}
	a.Fronts = func(yield func([]answer.Route) bool) {
		for node := range q.Network.Nodes() {
			if !left[node] && !yield(a.Numbered(tree.To(node))) {
				return
			}
		}
	}
	return a, nil
}

// solveStream returns an answer that searches while it is written.
func (q *query) solveStream(ctx context.Context, n *shortestpath.Network[netfile.Link], models []observed.Model[netfile.Link]) *answer.Routes {
	a := &answer.Routes{Query: &q.Query, Model: &answer.Model{Objectives: observed.Objectives(models), Steps: n.Resolution()}, Stats: robust.Stats{Gap: math.Inf(1)}}
	settings := q.settings
	settings.Progress = func(s robust.Stats) {
		a.Stats = s
		q.settings.Progress(s)
	}
	a.Fronts = func(yield func([]answer.Route) bool) {
		for p, err := range n.Stream(ctx, q.Trip.From(), q.Trip.To(), &settings) {
			if a.Err = err; err != nil {
				return
			}
			if a.Found++; !yield([]answer.Route{{Path: p, Model: a.Model, Number: a.Found}}) {
				return
			}
		}
	}
	return a
}

// gammasFor returns the present Γ, raised where a route needs more.
func (q *query) gammasFor(a *answer.Routes) ([]float64, error) {
	gammas := answer.Gammas(a.Objectives)
	for i, o := range a.Objectives {
		if q.risks[i] == 1 {
			continue
		}
		sizes := map[int]bool{}
		for front := range a.Fronts {
			for _, r := range front {
				sizes[r.Uncertain(o)] = true
			}
		}
		for n := range sizes {
			gamma, err := robust.GammaForRisk(n, q.risks[i])
			if err != nil {
				return nil, fmt.Errorf("-risk: %w", err)
			}
			// One decimal keeps worst cases short. Rounding noise must not raise it.
			gammas[i] = max(gammas[i], math.Ceil(gamma*10-1e-9)/10)
		}
	}
	return gammas, nil
}
