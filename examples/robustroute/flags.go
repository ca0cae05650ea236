package main

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/examples/internal/command"
	"github.com/robustmoco/robustmoco/examples/robustroute/internal/answer"
	"github.com/robustmoco/robustmoco/shortestpath"
	"github.com/robustmoco/robustmoco/shortestpath/netfile"
)

// A config is what the command line says.
type config struct {
	command.Common
	read              netfile.Options
	orFrom, orTo, via []string
	pairs             string
	close, closeAreas []string
	population        string
	radius            float64
	cap, resolution   command.Values
	limitOnly         []string
	sweep             []float64
	choose            answer.Rule
	weights           command.Values // of the rule
	algorithm         shortestpath.Algorithm
	stream            bool
}

var formats = []string{"table", "csv", "json", "geojson"}

// flagSet defines the flags. They are described in help.
func (c *config) flagSet() *flag.FlagSet {
	fs := c.FlagSet()
	repeated := func(name string, p *[]string) {
		fs.Func(name, "", func(text string) error {
			text, err := command.ParseName(text)
			*p = append(*p, text)
			return err
		})
	}
	fs.Func("from", "", command.Into(&c.read.From, command.ParseName))
	fs.Func("to", "", command.Into(&c.read.To, command.ParseName))
	repeated("or-from", &c.orFrom)
	repeated("or-to", &c.orTo)
	repeated("via", &c.via)
	fs.Func("pairs", "", command.Into(&c.pairs, command.ParseName))
	fs.Func("close", "", command.List(&c.close, command.ParseName))
	repeated("close-area", &c.closeAreas)
	fs.Func("objectives", "", command.List(&c.read.Objectives, command.ParseName))
	fs.Func("maximize", "", command.List(&c.read.Maximize, command.ParseName))
	fs.BoolVar(&c.read.Undirected, "undirected", false, "")
	fs.BoolVar(&c.read.Directed, "directed", false, "")
	fs.Func("columns", "", c.setColumns)
	fs.Func("coordinates", "", command.Into(&c.read.Coordinates, parseCoordinates))
	fs.Func("vehicle", "", command.Into(&c.read.Vehicle, parseVehicle))
	fs.BoolVar(&c.read.Hazmat, "hazmat", false, "")
	fs.Func("tunnel-code", "", command.Into(&c.read.TunnelCode, command.ParseName))
	fs.BoolVar(&c.read.IgnoreTurns, "ignore-turns", false, "")
	fs.BoolVar(&c.read.IgnoreTags, "ignore-tags", false, "")
	fs.Func("population", "", command.Into(&c.population, command.ParseName))
	fs.Func("radius", "", command.Into(&c.radius, parseRadius))
	fs.Func("read-memory", "", command.Into(&c.read.MaxMemory, command.ParseSize))
	c.resolution.Define(fs, "resolution", command.ParseAmount)
	fs.Func("sweep", "", command.List(&c.sweep, command.ParseAmount))
	fs.Func("deviation", "", command.Into(&c.read.Deviation, command.ParseShare))
	c.cap.Define(fs, "cap", command.ParseCap)
	fs.Func("limit-only", "", command.List(&c.limitOnly, command.ParseName))
	fs.Func("choose", "", c.setRule)
	fs.TextVar(&c.algorithm, "algorithm", shortestpath.Auto, "")
	fs.BoolVar(&c.stream, "stream", false, "")
	return fs
}

func parseFlags(args []string) (*config, error) {
	c := new(config)
	if err := c.Parse(c.flagSet(), args, formats); err != nil {
		return nil, err
	}
	if err := c.check(); err != nil {
		return nil, command.Usagef("%v", err)
	}
	return c, c.CheckFiles(c.populationFile(), c.pairs)
}

// conflicts are the flags that cannot be given together, and why. Some can with observations.
var conflicts = []struct {
	a, b, why    string
	unlessFitted bool
}{
	{"directed", "undirected", "each sets the direction of every link", false},
	{"gamma", "risk", "each sets Γ", true},
	{"gamma", "sweep", "each sets Γ", false},
	{"risk", "sweep", "each sets Γ", true},
	{"risk", "cap", "the bound on the risk does not hold under a cap", true},
	{"sweep", "choose", "a sweep lists no routes", false},
	{"sweep", "stream", "a sweep lists no routes", false},
	{"sweep", "backtest", "a sweep lists no routes", false},
	{"stream", "choose", "choosing takes the whole front", false},
	{"stream", "risk", "finding Γ takes the whole front", false},
	{"stream", "observations", "a fit takes the whole front", false},
	{"stream", "plot", "a picture takes the whole front", false},
	{"stream", "output", "a stream goes to standard output", false},
	{"pairs", "from", "each sets the start", false},
	{"pairs", "or-from", "each sets the start", false},
	{"pairs", "to", "each sets the destination", false},
}

// check finds the mistakes that show without reading a file.
func (c *config) check() error {
	given := c.Given
	for _, x := range conflicts {
		if given[x.a] && given[x.b] && !(x.unlessFitted && given["observations"]) {
			return fmt.Errorf("-%s and -%s do not go together: %s", x.a, x.b, x.why)
		}
	}
	for _, name := range []string{"sweep", "stream", "plot", "or-to"} {
		if given[name] && !given["to"] {
			return fmt.Errorf("-%s needs -to", name)
		}
	}
	switch {
	case !given["from"] && !given["pairs"]:
		return errors.New("-from is missing (-h shows examples)")
	case len(c.Files) == 0:
		return errors.New("no network file is named; - is standard input")
	case given["radius"] && !given["population"]:
		return errors.New("-radius needs -population FILE or -population buildings")
	case c.Format == "geojson" && given["sweep"]:
		return errors.New("a sweep lists no routes, so it cannot be GeoJSON")
	case slices.ContainsFunc(c.weights.Numbers, func(w float64) bool { return math.IsInf(w, 0) }):
		return errors.New("weights must be finite")
	}
	return nil
}

// populationFile returns its path, or "" if there is none or the buildings of the map are meant.
func (c *config) populationFile() string {
	if c.population == "buildings" {
		return ""
	}
	return c.population
}
