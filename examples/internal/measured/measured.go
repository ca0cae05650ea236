// Package measured serves the flags -observations and -backtest: it reads their files, and
// words what a fit and a backtest have found.
package measured

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/robustmoco/robustmoco/examples/internal/show"
	"github.com/robustmoco/robustmoco/robust"
	"github.com/robustmoco/robustmoco/robust/observed"
)

// Sources are the arguments of one such flag.
type Sources []Source

// A Source is an objective's name with the path of its table.
type Source struct{ Name, Path string }

// Set takes an argument.
func (s *Sources) Set(argument string) error {
	name, path, _ := strings.Cut(argument, "=")
	if name = strings.TrimSpace(name); name == "" || path == "" {
		return errors.New("want the objective's name and a file, such as time=2018.csv")
	}
	if slices.ContainsFunc(*s, func(other Source) bool { return strings.EqualFold(other.Name, name) }) {
		return fmt.Errorf("%s is given twice", name)
	}
	*s = append(*s, Source{name, path})
	return nil
}

// Paths returns those of the files.
func (s Sources) Paths() (paths []string) {
	for _, source := range s {
		paths = append(paths, source.Path)
	}
	return paths
}

// Read reads the file, which open opens and names.
func (s Source) Read(open func(path string) (io.ReadCloser, string, error), maxMemory int64) (*observed.File, error) {
	r, name, err := open(s.Path)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return observed.Read(name, r, &observed.Options{Value: s.Name, MaxMemory: maxMemory})
}

// Objective returns o with its table, which may be nil, for a Γ and a risk that are NaN
// unless flags give them. Without a risk it takes 5 %, and a note says so.
func Objective[E any](o robust.Objective[E], t observed.Table[E], gamma, risk float64) (_ observed.Objective[E], notes []string) {
	if math.IsNaN(risk) && t != nil {
		risk, notes = 0.05, []string{fmt.Sprintf("%s is fitted for a risk of 5%%; -risk sets another", o.Name)}
	}
	return observed.Objective[E]{Objective: o, Table: t, Risk: risk, KeepGamma: !math.IsNaN(gamma)}, notes
}

// A Fit is what a fitted objective rests on.
type Fit struct {
	Risk         *float64 `json:"risk"` // nil if Γ was given
	Quantile     float64  `json:"quantile"`
	Times        int      `json:"times"`
	Observations int      `json:"observations"`
	Gaps         int      `json:"gaps"`
	Unobserved   int      `json:"unobserved"`
}

// Fits returns one for each objective, with nil for those that have no table, or nil if none has.
// A fit that did not finish promises nothing.
func Fits[E any](objectives []observed.Objective[E], models []observed.Model[E], finished bool) (fits []*Fit) {
	for i, m := range models {
		if o := objectives[i]; o.Table != nil {
			fits = append(fits, make([]*Fit, len(models)-len(fits))...)
			if fits[i] = (&Fit{nil, show.SixDigits(m.Quantile), m.Times, m.Observations, m.Gaps, m.Unobserved}); finished && !o.KeepGamma {
				fits[i].Risk = &o.Risk
			}
		}
	}
	return fits
}

// Note words the fit of an objective.
func (f *Fit) Note(name string) string {
	text := fmt.Sprintf("%s is fitted to %s with %s: means, and deviations to the %s%% quantile.",
		show.Short(name), show.Count(f.Times, "time"), show.Count(f.Gaps, "gap"), show.Brief(100*f.Quantile))
	if f.Risk != nil {
		text += fmt.Sprintf("\nAt its Γ, each worst case was exceeded at no more than %s%% of those times.", show.Brief(100**f.Risk))
	}
	return text
}

// A Test is the backtest of one solution in one objective.
type Test struct {
	Exceeded float64 `json:"-"`
	Times    int     `json:"times"`
	Low      float64 `json:"low"`
	High     float64 `json:"high"`
	Mean     float64 `json:"mean"`
	CVaR     float64 `json:"cvar"` // over the worst 5 % of the times
}

// Tests has one for each objective, which is nil if that was not tested.
type Tests []*Test

// Backtest tests a set and its worst cases on the tables, of which any or all may be nil.
func Backtest[E any](set []E, worst []float64, objectives []robust.Objective[E], tables []observed.Table[E]) (Tests, error) {
	tests := make(Tests, len(objectives))
	for i, t := range tables {
		if t == nil {
			continue
		}
		if r, err := observed.Backtest(set, worst[i], objectives[i], t); err == nil {
			tests[i] = &Test{r.Exceeded, len(r.Totals), show.SixDigits(r.Low), show.SixDigits(r.High), show.SixDigits(r.Mean), show.SixDigits(r.CVaR(0.05))}
		} else if !errors.Is(err, observed.ErrUnobserved) {
			return nil, err
		}
	}
	return tests, nil
}

// Exceeded returns each test's share, or nil.
func (t Tests) Exceeded() []*float64 {
	shares := make([]*float64, len(t))
	for i, test := range t {
		if test != nil {
			shares[i] = &test.Exceeded
		}
	}
	return shares
}

// Made returns t, or nil if no objective was tested.
func (t Tests) Made() Tests {
	if slices.ContainsFunc(t, func(test *Test) bool { return test != nil }) {
		return t
	}
	return nil
}

// Share writes the share in full, or nothing for a nil test.
func (t *Test) Share() string {
	if t == nil {
		return ""
	}
	return show.Number(t.Exceeded)
}

// Cell writes the share with its interval for a table, or a dash for a nil test.
func (t *Test) Cell() string {
	if t == nil {
		return "-"
	}
	return fmt.Sprintf("%.1f%% (%.0f-%.0f)", 100*t.Exceeded, math.Floor(100*t.Low), math.Ceil(100*t.High))
}

// Legend explains those cells.
const Legend = "Exceeded: how often the backtest was worse than the worst case, with a 95% interval."
