package command

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/robustmoco/robustmoco/internal/input/text"

	"github.com/robustmoco/robustmoco/examples/internal/show"
)

// Values are a flag's numbers for the objectives: one for all, one for each, or
// for some by name.
type Values struct {
	flag    string
	parse   func(string) (float64, error)
	names   []string // empty, or one for each number
	Numbers []float64
}

// NewValues returns the values of a flag, which parse reads.
func NewValues(flag string, parse func(string) (float64, error)) Values {
	return Values{flag: flag, parse: parse}
}

// Define makes v a flag.
func (v *Values) Define(fs *flag.FlagSet, name string, parse func(string) (float64, error)) {
	*v = NewValues(name, parse)
	fs.Func(name, "", v.Set)
}

// FindObjective returns the position of a name, in any letter case, among those of the objectives.
func FindObjective(name string, objectives []string) (int, error) {
	if i := slices.Index(objectives, name); i >= 0 {
		return i, nil
	}
	plain := make([]string, len(objectives))
	for i, o := range objectives {
		plain[i], _ = text.NameAndUnit(o)
	}
	return text.FindObjective(name, plain)
}

// Given reports whether the flag was.
func (v *Values) Given() bool { return len(v.Numbers) > 0 }

// Set takes the flag's argument. Only named numbers add up over several flags.
func (v *Values) Set(text string) error {
	if v.Given() && len(v.names) == 0 {
		return errors.New("the flag is given twice")
	}
	for item := range strings.SplitSeq(text, ",") {
		if i := strings.LastIndexByte(item, '='); i >= 0 {
			v.names, item = append(v.names, item[:i]), item[i+1:]
		}
		x, err := v.parse(strings.TrimSpace(item))
		if err != nil {
			return err
		}
		v.Numbers = append(v.Numbers, x)
	}
	if len(v.names) > 0 && len(v.names) < len(v.Numbers) {
		return errors.New("name the objective of every value or of none, and write decimals with a point")
	}
	return nil
}

// Each returns a number for each objective, with unset for those that have none.
func (v *Values) Each(objectives []string, unset float64) ([]float64, error) {
	k := len(objectives)
	switch n := len(v.Numbers); {
	case n == 0 || len(v.names) > 0:
	case n == 1:
		return slices.Repeat(v.Numbers, k), nil
	case n == k:
		return v.Numbers, nil
	default:
		return nil, Usagef("-%s has %d values for %s (%s); give one for all or one for each",
			v.flag, n, show.Count(k, "objective"), strings.Join(objectives, ", "))
	}
	numbers, named := slices.Repeat([]float64{unset}, k), make([]bool, k)
	for j, name := range v.names {
		i, err := FindObjective(name, objectives)
		if err != nil {
			return nil, Usagef("-%s: %v", v.flag, err)
		}
		if named[i] {
			return nil, Usagef("-%s names %q twice", v.flag, name)
		}
		numbers[i], named[i] = v.Numbers[j], true
	}
	return numbers, nil
}

// Into makes a flag that sets *p.
func Into[T any](p *T, parse func(string) (T, error)) func(string) error {
	return func(text string) (err error) {
		*p, err = parse(text)
		return err
	}
}

// List makes a flag that adds to *p the items between its commas.
func List[T any](p *[]T, parse func(string) (T, error)) func(string) error {
	return func(text string) error {
		for item := range strings.SplitSeq(text, ",") {
			x, err := parse(strings.TrimSpace(item))
			if err != nil {
				return err
			}
			*p = append(*p, x)
		}
		return nil
	}
}

// ParseName refuses an empty name.
func ParseName(text string) (string, error) {
	if text == "" {
		return "", errors.New("a name is empty")
	}
	return text, nil
}

// ParseNumber reads any number, inf included.
func ParseNumber(text string) (float64, error) {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(x) {
		return 0, fmt.Errorf("%q is not a number", text)
	}
	return x, nil
}

// ParseAmount reads a number that is not negative.
func ParseAmount(text string) (float64, error) {
	x, err := ParseNumber(text)
	if x < 0 {
		return 0, fmt.Errorf("%s is negative", text)
	}
	return math.Abs(x), err // no negative zero
}

// ParseCap reads an amount above 0.
func ParseCap(text string) (float64, error) {
	x, err := ParseAmount(text)
	if err == nil && x == 0 {
		return 0, errors.New("for no cap write inf, and for no deviations set -gamma to 0")
	}
	return x, err
}

// ParseShare reads 0.2 or 20%. It refuses 20, which is more likely a slip than 2000%.
func ParseShare(text string) (float64, error) {
	digits, percent := strings.CutSuffix(text, "%")
	x, err := ParseAmount(strings.TrimSpace(digits))
	switch {
	case err != nil:
		return 0, err
	case math.IsInf(x, 0):
		return 0, errors.New("a share is finite")
	case percent:
		return ParseNumber(show.Number(x) + "e-2") // dividing could miss the nearest float
	case x > 1:
		return 0, fmt.Errorf("write %s%% if that is meant; a share above 1 needs the percent sign", text)
	}
	return x, nil
}

// ParseCount reads a whole amount.
func ParseCount(text string) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < 0 {
		return 0, fmt.Errorf("%q is not a count", text)
	}
	return n, nil
}

// ParseDuration reads a time with its unit.
func ParseDuration(text string) (time.Duration, error) {
	d, err := time.ParseDuration(text)
	if err != nil || d < 0 {
		return 0, errors.New("want a time with its unit, such as 30s or 5m")
	}
	return d, nil
}

var sizePattern = regexp.MustCompile(`^(\d+(?:\.\d+)?) ?([KMGT])(I?)B?$`)

// ParseSize reads a number of bytes with its unit.
func ParseSize(text string) (int64, error) {
	if m := sizePattern.FindStringSubmatch(strings.ToUpper(text)); m != nil {
		base := 1000.0
		if m[3] != "" {
			base = 1024
		}
		x, err := ParseNumber(m[1])
		if x *= math.Pow(base, float64(1+strings.Index("KMGT", m[2]))); err == nil && 1 <= x && x < 1<<62 {
			return int64(x), nil
		}
	}
	return 0, errors.New("want a size with its unit, such as 500MB or 8GiB")
}
