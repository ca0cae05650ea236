package command

import (
	"cmp"
	"errors"
	"flag"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/robustmoco/robustmoco/examples/internal/measured"
	"github.com/robustmoco/robustmoco/examples/internal/picture"
	"github.com/robustmoco/robustmoco/examples/internal/safe"
)

// Common are the flags that all commands have.
type Common struct {
	Files                   []string
	Gamma, Risk, Limit      Values
	Epsilon                 float64
	Workers                 int
	Memory                  int64
	Timeout                 time.Duration
	Format, Output, Plot    string
	PlotFormat              picture.Format
	Observations, Backtests measured.Sources
	Given                   map[string]bool // the names of the flags that were
}

// FlagSet returns a set with the common flags. Each command describes them in its help.
func (c *Common) FlagSet() *flag.FlagSet {
	fs := flag.NewFlagSet("", flag.ContinueOnError)
	fs.SetOutput(io.Discard)
	c.Gamma.Define(fs, "gamma", ParseAmount)
	c.Risk.Define(fs, "risk", ParseShare)
	c.Limit.Define(fs, "limit", ParseNumber)
	fs.Func("observations", "", c.Observations.Set)
	fs.Func("backtest", "", c.Backtests.Set)
	fs.Func("epsilon", "", Into(&c.Epsilon, ParseShare))
	fs.Func("workers", "", Into(&c.Workers, ParseCount))
	fs.Func("timeout", "", Into(&c.Timeout, ParseDuration))
	fs.Func("memory", "", Into(&c.Memory, ParseSize))
	fs.StringVar(&c.Format, "format", "", "")
	fs.Func("output", "", Into(&c.Output, ParseName))
	fs.Func("plot", "", Into(&c.Plot, ParseName))
	return fs
}

// Parse reads a command line, in which flags may also follow files, up to a "--". The first
// of the formats is the default.
func (c *Common) Parse(fs *flag.FlagSet, args, formats []string) (err error) {
	for len(args) > 0 {
		if err := fs.Parse(args); errors.Is(err, flag.ErrHelp) {
			return err
		} else if err != nil {
			return Usagef("%v (-h lists the flags)", err)
		}
		rest, files := fs.Args(), min(1, fs.NArg())
		if used := len(args) - len(rest); used > 0 && args[used-1] == "--" {
			files = len(rest)
		}
		c.Files, args = append(c.Files, rest[:files]...), rest[files:]
	}
	c.Given = map[string]bool{}
	fs.Visit(func(f *flag.Flag) { c.Given[f.Name] = true })
	if extension := strings.ToLower(strings.TrimPrefix(filepath.Ext(c.Output), ".")); slices.Contains(formats, extension) {
		c.Format = cmp.Or(c.Format, extension)
	}
	switch c.Format = cmp.Or(c.Format, formats[0]); {
	case !slices.Contains(formats, c.Format):
		return Usagef("there is no -format %q; there are %s", c.Format, strings.Join(formats, ", "))
	case slices.ContainsFunc(c.Risk.Numbers, func(risk float64) bool { return risk > 1 }):
		return Usagef("a -risk is at most 100%%")
	case c.Plot != "":
		if c.PlotFormat, err = picture.FormatOf(c.Plot); err != nil {
			return Usagef("%v", err)
		}
	}
	return nil
}

// CheckFiles makes sure, before the long work, that the results have a place to go and that
// it is not one of the inputs. Those are the common ones and some more, which may be empty.
func (c *Common) CheckFiles(more ...string) error {
	taken := slices.Concat(c.Files, c.Observations.Paths(), c.Backtests.Paths(), more)
	if i := slices.Index(taken, "-"); i >= 0 && slices.Contains(taken[i+1:], "-") {
		return Usagef("standard input can only be read once")
	}
	if c.Output == "-" || isFile(c.Output, os.Stdout) {
		c.Output = ""
	}
	for _, path := range []string{c.Output, c.Plot} {
		if path == "" {
			continue
		}
		if slices.ContainsFunc(taken, func(other string) bool { return other != "" && sameFile(path, other) }) {
			return Usagef("%s is named twice, and would be overwritten", path)
		}
		if err := safe.Check(path); err != nil {
			return err
		}
		taken = append(taken, path)
	}
	return nil
}

func sameFile(a, b string) bool {
	if b == "-" {
		return isFile(a, os.Stdin)
	}
	x, errX := os.Stat(a)
	y, errY := os.Stat(b)
	return filepath.Clean(a) == filepath.Clean(b) || errX == nil && errY == nil && os.SameFile(x, y)
}

// isFile reports whether path leads to the regular file that f has open.
func isFile(path string, f *os.File) bool {
	x, errX := os.Stat(path)
	y, errY := f.Stat()
	return errX == nil && errY == nil && x.Mode().IsRegular() && os.SameFile(x, y)
}
