// Robustmip finds the solutions of a mixed-integer program with several objectives that are
// best in their worst case, when the costs of up to Γ variables may turn out worse at once.
//
// Usage:
//
//	robustmip -gamma 2 -deviation 50% [flags] FILE
//
// It reads MPS, and writes a table, CSV, JSON or a picture. It needs GLPK or CBC.
// Run it with -h for the flags and examples, or see docs/mip.md.
package main

import (
	"context"
	"errors"
	"flag"
	"io"
	"math"
	"os"
	"strings"

	"github.com/robustmoco/robustmoco/examples/internal/command"
	"github.com/robustmoco/robustmoco/examples/internal/measured"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/moco/mip"
	"github.com/robustmoco/robustmoco/moco/mip/mps"
	"github.com/robustmoco/robustmoco/robust"
	"github.com/robustmoco/robustmoco/robust/observed"
)

const help = `Usage: robustmip -gamma 2 -deviation 50% [flags] FILE

Finds the solutions that are best in their worst case, in which the costs of up to
Γ variables turn out worse than usual at once. FILE is MPS, free or fixed, with a
row of the type N for each objective. It may be packed; - is standard input.
One of the programs glpsol and cbc must be installed.

Examples (the bakery is in examples/robustmip/sample):
  robustmip -gamma 1 -deviation 25% bakery.mop
  robustmip -gamma 1 -deviations bakery-deviations.csv -plot bakery.png bakery.mop

VALUES is one number for all objectives (5), one for each (5,20), or numbers for
some by name (cost=5). A SHARE is written 0.01 or 1%.

Uncertainty:
  -gamma VALUES       Γ: how many variables may deviate at once, such as 2.5 or inf
  -deviation SHARE    how far each cost may, as a share of its size
  -deviations FILE    a table of variable, objective and deviation, for some costs
  -observations NAME=FILE  fit the costs of an objective to a table with a row for
                      each time and a column for each variable, or id,time,value
  -risk VALUES        how often its worst case may be exceeded there (default: 5%)
  -backtest NAME=FILE  tell how often each worst case is exceeded in such a table

Solutions:
  -maximize NAMES     objectives in which more is better, whatever the file says
  -limit VALUES       the worst value that is acceptable
  -epsilon SHARE      fewer solutions, sooner: within this share of every exact one

Search:
  -solver NAME        glpk or cbc (default: whichever is installed)
  -workers COUNT      how many cores to use (default: all)
  -timeout DURATION   stop after this long, such as 30s, and print what was found
  -memory SIZE        stop at this much memory, such as 500MB (default: 2GiB)

Output:
  -format NAME        table, csv or json (default: by -output, or table)
  -output FILE        write there instead, and only if the answer is complete
  -plot FILE          draw the front, as .png or .svg

Exit status: 0 complete, 1 failed, 2 wrong usage, 3 incomplete, 4 no solution.
`

func main() {
	os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

func run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	words := strings.NewReplacer(moco.ErrInvalid.Error()+": ", "", "moco: ", "", "mip: ", "", "an epsilon, such as 0.01", "-epsilon 1%")
	return command.Program{Name: "robustmip", Help: help, Words: words, Execute: execute}.Run(args, stdin, stdout, stderr)
}

// A job is a command line with its model.
type job struct {
	command.Common
	command.Streams
	share      float64
	deviations string
	maximize   []string
	solver     mip.Solver

	file       *mps.File
	names      []string // of the objectives
	objectives []observed.Objective[amount]
	tested     []observed.Table[amount] // by objective, or nil
}

func (j *job) flagSet() *flag.FlagSet {
	fs := j.FlagSet()
	fs.Func("deviation", "", command.Into(&j.share, command.ParseShare))
	fs.Func("deviations", "", command.Into(&j.deviations, command.ParseName))
	fs.Func("maximize", "", command.List(&j.maximize, command.ParseName))
	fs.Func("solver", "", func(name string) error {
		if j.solver = map[string]mip.Solver{"glpk": mip.GLPK, "cbc": mip.CBC}[strings.ToLower(name)]; j.solver == mip.Auto {
			return errors.New("want glpk or cbc")
		}
		return nil
	})
	return fs
}

func execute(args []string, s command.Streams) error {
	j := &job{Streams: s}
	switch err := j.Parse(j.flagSet(), args, []string{"table", "csv", "json"}); {
	case err != nil:
		return err
	case len(j.Files) != 1:
		return command.Usagef("name one model file; - is standard input (-h shows examples)")
	case j.Risk.Given() && j.Observations == nil:
		return command.Usagef("-risk needs -observations; without any, set -gamma")
	}
	if err := j.CheckFiles(j.deviations); err != nil {
		return err
	}
	if err := j.read(); err != nil {
		return err
	}
	return j.Search(s, j.search)
}

func (j *job) warn(warnings ...string) {
	for _, w := range warnings {
		j.Console.Say("warning: %s", w)
	}
}

// search solves the model, a few times if Γ is to be fitted.
func (j *job) search(ctx context.Context) (command.Report, error) {
	settings := robust.Settings{Epsilon: j.Epsilon, Workers: j.Workers, MemoryLimit: j.Memory}
	settings.Progress = func(s robust.Stats) { j.Console.Show("searching: %s (Ctrl-C stops)", command.Progress("solution", s)) }
	var err error
	if settings.Limits, err = j.Limit.Each(j.names, math.Inf(1)); err != nil {
		return command.Report{}, err
	}
	var units []amount
	for _, v := range j.file.Variables {
		units = append(units, amount{v, 1})
	}
	a := &answer{job: j}
	models, err := observed.Fit(units, j.objectives, func(models []observed.Model[amount]) (front []robust.Solution[amount], err error) {
		a.models = observed.Objectives(models)
		for i, o := range a.models {
			j.file.Objectives[i].Gamma, j.file.Objectives[i].Cost = o.Gamma, func(v *mps.Variable) (float64, float64) { return o.Cost(amount{v, 1}) }
		}
		m, err := j.file.Model()
		if a.Result = nil; err == nil {
			m.Solver = j.solver
			a.Result, err = mip.Solve(ctx, m, &settings)
		}
		for i := 0; a.Result != nil && i < len(a.Solutions); i++ {
			front = append(front, robust.Solution[amount]{Elements: a.amounts(i)})
		}
		return front, err
	})
	switch {
	case errors.Is(err, moco.ErrInfeasible):
		return command.Report{}, command.Infeasible(err.Error())
	case a.Result == nil || models == nil:
		return command.Report{}, err
	}
	a.fits, a.err = measured.Fits(j.objectives, models, err == nil), err
	write := map[string]func(io.Writer) error{"table": a.writeTable, "csv": a.writeCSV, "json": a.writeJSON}[j.Format]
	return command.Report{Write: write, Draw: a.draw, Failure: func() error { return a.err }, Partial: command.StoppedShort(err)}, a.backtest()
}
