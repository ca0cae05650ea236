package main

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/examples/internal/command"
	"github.com/robustmoco/robustmoco/examples/internal/measured"
	"github.com/robustmoco/robustmoco/internal/input/table"
	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/moco/mip/mps"
	"github.com/robustmoco/robustmoco/robust"
	"github.com/robustmoco/robustmoco/robust/observed"
)

// An amount is some units of a variable. Without a variable, it is the constant of an objective.
type amount struct {
	*mps.Variable
	units float64
}

// read reads the model, and gives its objectives their uncertainty.
func (j *job) read() error {
	r, name, err := j.Open(j.Files[0])
	if err != nil {
		return err
	}
	defer r.Close()
	if j.file, err = mps.Read(name, r); err != nil {
		return err
	}
	j.warn(j.file.Warnings...)
	for _, o := range j.file.Objectives {
		j.names = append(j.names, o.Name)
	}
	for _, name := range j.maximize {
		i, err := command.FindObjective(name, j.names)
		if err != nil {
			return command.Usagef("-maximize: %v", err)
		}
		j.file.Objectives[i].Maximize = true
	}
	gammas, gammaErr := j.Gamma.Each(j.names, math.NaN())
	risks, riskErr := j.Risk.Each(j.names, math.NaN())
	deviations, deviationErr := j.readDeviations()
	tables, tableErr := j.readTables("observations", j.Observations)
	if j.tested, err = j.readTables("backtest", j.Backtests); cmp.Or(gammaErr, riskErr, deviationErr, tableErr, err) != nil {
		return cmp.Or(gammaErr, riskErr, deviationErr, tableErr, err)
	}
	for i, unit := range j.file.Objectives {
		o := model.WithCost(unit, func(a amount) (nominal, deviation float64) {
			if a.Variable == nil {
				return j.file.Constants[i], 0
			}
			nominal, _ = unit.Cost(a.Variable)
			deviation, given := deviations[i][a.Variable]
			if !given {
				deviation = text.Product(math.Abs(nominal), j.share)
			}
			return nominal * a.units, deviation * math.Abs(a.units)
		})
		if !math.IsNaN(gammas[i]) {
			o.Gamma = gammas[i]
		}
		tables = append(tables, make([]observed.Table[amount], len(j.names)-len(tables))...)
		fitted, notes := measured.Objective(robust.Objective[amount](o), tables[i], gammas[i], risks[i])
		for _, note := range notes {
			j.Console.Say("%s", note)
		}
		j.objectives = append(j.objectives, fitted)
	}
	if uncertain := j.share > 0 || j.deviations != ""; uncertain && !j.Gamma.Given() {
		j.warn("without -gamma, the deviations that are given have no effect")
	} else if !uncertain && j.Observations == nil && slices.Max(append(j.Gamma.Numbers, 0)) > 0 {
		j.warn("no cost has a deviation, so Γ has no effect; add -deviation 20% or -deviations FILE")
	}
	return nil
}

// variables returns the variables by name.
func (j *job) variables() map[string]*mps.Variable {
	byName := map[string]*mps.Variable{}
	for _, v := range j.file.Variables {
		byName[text.CleanName(v.Name)] = v
	}
	return byName
}

// readDeviations returns those of the table, by objective. One may be a share of its cost, as in 20%.
func (j *job) readDeviations() ([]map[*mps.Variable]float64, error) {
	deviations := make([]map[*mps.Variable]float64, len(j.names))
	if j.deviations == "" {
		return deviations, nil
	}
	r, name, err := j.Open(j.deviations)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	t, err := command.OpenTable(name, r, j.warn)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, heading := range t.Names {
		names = append(names, table.ParseHeading(heading).Name)
	}
	variable, objective, value := text.FirstOf(names, "variable", "var", "column", "name"), text.FirstOf(names, "objective", "obj", "row"), text.FirstOf(names, "deviation", "dev", "value")
	if min(variable, objective, value) < 0 {
		return nil, text.Public(t.Errorf("", "want the columns variable, objective and deviation"))
	}
	variables, numbers := j.variables(), t.NewNumbers()
	for t.NextRow() {
		v := variables[text.CleanName(string(t.Cells[variable]))]
		i, unknown := command.FindObjective(string(t.Cells[objective]), j.names)
		digits, percent := bytes.CutSuffix(t.Cells[value], []byte("%"))
		t.Cells[value] = text.Trim(digits)
		x, err := numbers.Parse(value)
		switch {
		case v == nil:
			err = t.CellError(variable, "the model has no variable %s", text.Quote(t.Cells[variable]))
		case unknown != nil:
			err = t.CellError(objective, "%w", unknown)
		case err == nil && !(x >= 0):
			err = t.CellError(value, "the deviation is negative or missing")
		case deviations[i] == nil:
			deviations[i] = map[*mps.Variable]float64{}
		}
		if err != nil {
			return nil, text.Public(err)
		}
		if _, twice := deviations[i][v]; twice {
			return nil, text.Public(t.CellError(variable, "%s has a deviation in this objective already", text.Quote(v.Name)))
		}
		if nominal, _ := j.file.Objectives[i].Cost(v); percent || table.IsPercent(table.ParseHeading(t.Names[value]).Unit) {
			x = text.Product(text.Product(math.Abs(nominal), x), 0.01)
		}
		deviations[i][v] = x
	}
	return deviations, text.Public(cmp.Or(t.Err(), numbers.Check()))
}

// readTables returns the observations of a flag by objective, or nil if it was not given.
func (j *job) readTables(flag string, sources measured.Sources) (tables []observed.Table[amount], _ error) {
	for _, source := range sources {
		i, err := command.FindObjective(source.Name, j.names)
		if err != nil {
			return nil, command.Usagef("-%s: %v", flag, err)
		}
		f, err := source.Read(j.Open, 0)
		if err != nil {
			return nil, err
		}
		j.warn(f.Warnings...)
		variables, series := j.variables(), map[*mps.Variable][]float64{}
		var unmatched, unobserved []string
		for _, s := range f.Series {
			if v := variables[s.ID]; v == nil {
				unmatched = append(unmatched, s.ID)
			} else if series[v] = s.Values; v.Min < 0 && flag == "observations" {
				return nil, fmt.Errorf("%s: the cost of %s cannot be fitted, as the variable may be negative", f.Name, text.Quote(v.Name))
			}
		}
		for _, v := range j.file.Variables {
			if nominal, _ := j.file.Objectives[i].Cost(v); nominal != 0 && series[v] == nil {
				unobserved = append(unobserved, v.Name)
			}
		}
		if len(series) == 0 {
			return nil, fmt.Errorf("%s: none of its IDs, such as %s, is a variable, such as %s", f.Name, text.Quote(unmatched[0]), text.Quote(j.file.Variables[0].Name))
		} else if unmatched != nil {
			j.warn(fmt.Sprintf("%s: IDs that are no variable are left out: %d, such as %s", f.Name, len(unmatched), text.Quote(unmatched[0])))
		}
		if unobserved != nil {
			j.warn(fmt.Sprintf("%s: variables without observations keep their own cost: %d, such as %s", f.Name, len(unobserved), text.Quote(unobserved[0])))
		}
		tables = append(tables, make([]observed.Table[amount], len(j.names)-len(tables))...)
		tables[i] = func(a amount) []float64 {
			values := slices.Clone(series[a.Variable])
			for t := range values {
				values[t] *= a.units
			}
			return values
		}
	}
	return tables, nil
}
