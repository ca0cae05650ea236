package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/robustmoco/robustmoco/examples/internal/command"
	"github.com/robustmoco/robustmoco/examples/internal/measured"
	"github.com/robustmoco/robustmoco/examples/robustroute/internal/answer"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/robust"
	"github.com/robustmoco/robustmoco/robust/observed"
	"github.com/robustmoco/robustmoco/shortestpath"
	"github.com/robustmoco/robustmoco/shortestpath/netfile"
)

// A query is a config applied to its network, ready to be searched.
type query struct {
	*config
	answer.Query
	streams         command.Streams
	pairList        []pair
	objectives      []observed.Objective[netfile.Link]
	links           []netfile.Link // if any objective is fitted
	risks           []float64      // by objective, those for which no observations serve, or 1
	closed          map[netfile.Link]bool
	settings        shortestpath.Settings
	notes, warnings []string

	mu       sync.Mutex
	prepared map[string]*shortestpath.Network[netfile.Link] // by the quantiles of its costs
	hops     func() (*shortestpath.Network[netfile.Link], error)
}

func newQuery(c *config, s command.Streams) (*query, error) {
	q := &query{config: c, streams: s, prepared: map[string]*shortestpath.Network[netfile.Link]{}}
	q.settings = shortestpath.Settings{Algorithm: c.algorithm, Epsilon: c.Epsilon, Workers: c.Workers, MemoryLimit: c.Memory}
	q.Query = answer.Query{Tolerance: c.Epsilon, Choose: c.choose, Stream: c.stream, Pairs: c.pairs != ""}
	q.hops = sync.OnceValues(func() (*shortestpath.Network[netfile.Link], error) {
		return shortestpath.NewNetwork(q.Network.Graph, []robust.Objective[netfile.Link]{{Cost: func(netfile.Link) (float64, float64) { return 1, 0 }}})
	})
	err := q.readPairs()
	if err == nil {
		err = q.readNetwork()
	}
	if err == nil {
		err = q.prepare()
	}
	for _, w := range q.warnings { // they may explain the error
		s.Console.Say("warning: %s", inTermsOfFlags.Replace(w))
	}
	for i := 0; i < len(q.notes) && err == nil; i++ {
		s.Console.Say("%s", q.notes[i])
	}
	return q, err
}

func (q *query) readNetwork() (err error) {
	var sources []netfile.Source
	for _, path := range slices.DeleteFunc(append(slices.Clone(q.Files), q.populationFile()), func(path string) bool { return path == "" }) {
		r, name, err := q.streams.Open(path)
		if err != nil {
			return err
		}
		defer r.Close()
		sources = append(sources, netfile.Source{Name: name, Reader: r})
	}
	if q.population != "" {
		q.read.Exposure = &netfile.Exposure{Radius: cmp.Or(q.radius, 200)}
	}
	if q.populationFile() != "" {
		sources, q.read.Exposure.Population = sources[:len(sources)-1], sources[len(sources)-1]
	}
	q.read.Places = slices.Concat(q.orFrom, q.via, q.orTo)
	for _, p := range q.pairList {
		q.read.Places = append(append(append(q.read.Places, p.from), q.via...), p.to)
	}
	for _, source := range q.Observations {
		q.read.Measured = append(q.read.Measured, source.Name)
	}
	q.Network, err = netfile.Read(sources, &q.read)
	if err != nil && strings.HasPrefix(err.Error(), `no objective "exposure"`) {
		return fmt.Errorf("%w; exposure needs -population FILE or -population buildings", err)
	} else if err != nil {
		return err
	}
	for _, o := range q.Network.Objectives {
		q.Names = append(q.Names, o.Name)
	}
	if unused := q.Network.Unused; len(unused) > 0 { // each format names the objectives too
		q.notes = append(q.notes, fmt.Sprintf("objectives: %s; columns left out: %s (-objectives chooses)", strings.Join(q.Names, ", "), strings.Join(unused, ", ")))
	}
	q.warnings = append(q.warnings, q.Network.Warnings...)
	return nil
}

func (q *query) prepare() (err error) {
	q.streams.Console.Show("preparing the network")
	if !q.Pairs {
		var notes []string
		var to []string
		if q.read.To != "" {
			to = append([]string{q.read.To}, q.orTo...)
		}
		if q.Trip, notes, err = q.locate(append([]string{q.read.From}, q.orFrom...), to); err != nil {
			return fmt.Errorf("-%w", err)
		}
		q.notes = append(q.notes, notes...)
	}
	if err := cmp.Or(q.setObjectives(), q.setClosures()); err != nil {
		return err
	}
	if q.Format == "geojson" {
		if err := checkLonLat(q.Network); err != nil {
			return fmt.Errorf("GeoJSON needs a file with the longitude and latitude of each node, but %w", err)
		}
	}
	q.warnOfIdleUncertainty()
	return nil
}

// networkFor returns the network for some models, with the closures. It prepares one
// only for costs that are new.
func (q *query) networkFor(models []observed.Model[netfile.Link]) (*shortestpath.Network[netfile.Link], error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	key, objectives := costsOf(models), observed.Objectives(models)
	if q.prepared[key] == nil {
		n, err := shortestpath.NewNetwork(q.Network.Graph, objectives)
		if errors.Is(err, moco.ErrPrecision) {
			return nil, fmt.Errorf("%w with -resolution", err)
		} else if err != nil {
			return nil, err
		}
		if q.prepared[key] = n; q.closed != nil {
			q.prepared[key] = n.Without(func(link netfile.Link) bool { return q.closed[link] })
		}
	}
	return q.prepared[key].WithGamma(answer.Gammas(objectives)...)
}

// costsOf tells the costs of some models from those of others.
func costsOf(models []observed.Model[netfile.Link]) (key string) {
	for _, m := range models {
		key += fmt.Sprintln(m.Quantile)
	}
	return key
}

// setObjectives hands the flags' values to the objectives that they are for.
func (q *query) setObjectives() (err error) {
	each := func(v *command.Values, unset float64) []float64 {
		numbers, e := v.Each(q.Names, unset)
		err = cmp.Or(err, e)
		return numbers
	}
	gammas, risks, caps, resolutions := each(&q.Gamma, math.NaN()), each(&q.Risk, math.NaN()), each(&q.cap, 0), each(&q.resolution, 0)
	q.Choose.Weights = each(&q.weights, 0)
	if q.Limit.Given() {
		q.settings.Limits = each(&q.Limit, math.Inf(1))
		q.Limits = q.settings.Limits
	}
	if err != nil {
		return err
	}
	if q.sweep != nil {
		clear(gammas)
	}
	q.risks = slices.Repeat([]float64{1}, len(q.Names))
	for i := range q.Network.Objectives {
		o := &q.Network.Objectives[i]
		if o.Cap, o.Resolution = caps[i], resolutions[i]; !math.IsNaN(gammas[i]) {
			o.Gamma = gammas[i]
		}
	}
	if err := cmp.Or(q.setLimitOnly(), q.readTables()); err != nil {
		return err
	}
	for i, o := range q.Network.Objectives {
		fitted, notes := measured.Objective(o, q.Observed[i], gammas[i], risks[i])
		q.objectives, q.notes = append(q.objectives, fitted), append(q.notes, notes...)
		if fitted.Table == nil && math.IsNaN(gammas[i]) && !math.IsNaN(risks[i]) {
			if q.risks[i] = risks[i]; answer.Capped(o) {
				return command.Usagef("-risk and -cap do not go together for %s: without -observations, the bound on the risk does not hold under a cap", o.Name)
			}
		}
	}
	return nil
}

func (q *query) setLimitOnly() error {
	for _, name := range q.limitOnly {
		i, err := q.Network.Objective(name)
		switch {
		case err != nil:
			return command.Usagef("-limit-only: %v", err)
		case q.Limits == nil || math.IsInf(q.Limits[i], 0):
			return command.Usagef("-limit-only %s needs a limit, such as -limit %[1]s=100", q.Names[i])
		}
		q.Network.Objectives[i].LimitOnly = true
	}
	switch weights := answer.Goals(q.Network, q.Choose.Weights); {
	case len(weights) == 0:
		return command.Usagef("-limit-only leaves no objective to optimise")
	case q.weights.Given() && slices.Max(weights) == 0:
		return command.Usagef("-choose weights: one weight must be above 0, besides those of -limit-only")
	}
	return nil
}

// warnOfIdleUncertainty tells the user who has only Γ or only deviations that
// it takes both.
func (q *query) warnOfIdleUncertainty() {
	if q.Observations != nil {
		return
	}
	uncertain := slices.ContainsFunc(q.Network.Objectives, func(o robust.Objective[netfile.Link]) bool {
		for link := range q.Network.Links() {
			if _, deviation := o.Cost(link); deviation > 0 {
				return true
			}
		}
		return false
	})
	switch budgets := slices.Concat(q.Gamma.Numbers, q.Risk.Numbers, q.sweep); {
	case uncertain && len(budgets) == 0:
		q.warnings = append(q.warnings, "without -gamma no link deviates, so the worst case is the nominal one")
	case !uncertain && len(budgets) > 0 && slices.Max(budgets) > 0:
		q.warnings = append(q.warnings, "no link has a deviation, so Γ has no effect; add a NAME_dev column, a TNTP flow file or -deviation 20%")
	}
}
