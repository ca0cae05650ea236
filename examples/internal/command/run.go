// Package command is what robustroute and robustmip have in common: flags, exit statuses,
// and the way from a search to its output.
package command

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/robustmoco/robustmoco/internal/input/memory"
	"github.com/robustmoco/robustmoco/internal/input/table"
	"github.com/robustmoco/robustmoco/internal/input/text"

	"github.com/robustmoco/robustmoco/examples/internal/console"
	"github.com/robustmoco/robustmoco/examples/internal/safe"
	"github.com/robustmoco/robustmoco/examples/internal/show"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/robust"
)

// The exit statuses.
const (
	exitComplete = iota
	exitFailure
	exitUsage
	exitIncomplete
	exitInfeasible
)

// An exitError is an error with an exit status of its own.
type exitError struct {
	status int
	error
}

// Usagef returns an error about the command line.
func Usagef(format string, args ...any) error {
	return &exitError{exitUsage, fmt.Errorf(format, args...)}
}

// Infeasible returns an error that says that there is no solution.
func Infeasible(text string) error { return &exitError{exitInfeasible, errors.New(text)} }

// A Program is a command.
type Program struct {
	Name, Help string
	// Words rewords the parts of the library's messages that are for programmers.
	Words   *strings.Replacer
	Execute func(args []string, s Streams) error
}

// Streams are those of a run.
type Streams struct {
	Stdin   io.Reader
	Stdout  io.Writer
	Console *console.Console
}

// Run runs the program and returns its exit status.
func (p Program) Run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	if len(args) == 0 {
		fmt.Fprint(stderr, p.Help)
		return exitUsage
	}
	c := console.New(p.Name, stderr)
	defer c.Stop()
	err := p.Execute(args, Streams{stdin, stdout, c})
	if errors.Is(err, flag.ErrHelp) {
		fmt.Fprint(stdout, p.Help)
	} else if err != nil {
		c.Say("%s", p.Words.Replace(err.Error()))
		if e := (*exitError)(nil); errors.As(err, &e) {
			return e.status
		}
		return exitFailure
	}
	return exitComplete
}

// Open opens a file, or standard input for "-", and shows how much has been read. It returns
// the name for messages too.
func (s Streams) Open(path string) (_ io.ReadCloser, name string, err error) {
	r, name := io.NopCloser(s.Stdin), "standard input"
	if path != "-" {
		if r, err = os.Open(path); err != nil {
			return nil, "", err
		}
		name = path
	}
	return struct {
		io.Reader
		io.Closer
	}{&console.Watched{Reader: r, Console: s.Console, Name: name}, r}, name, nil
}

// A Report is the outcome of a search, with the ways to write it.
type Report struct {
	Write, Draw func(io.Writer) error
	Failure     func() error // why the search ended early or found nothing
	Partial     bool         // whether it is worth writing in spite of that
	Lazy        bool         // whether the search takes place while it is written
}

// Search calls search with a context that the -timeout and Ctrl-C end, and writes its report.
// Only a complete one may replace a file.
func (c *Common) Search(s Streams, search func(context.Context) (Report, error)) error {
	// Ctrl-C ends the search, and once that is over, the program.
	ctx, release := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer release()
	context.AfterFunc(ctx, release)
	if c.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, c.Timeout)
		defer cancel()
	}
	r, err := search(ctx)
	switch {
	case err != nil:
		return c.explain(err)
	case r.Lazy && c.Output == "":
		return cmp.Or(r.Write(s.Console.Around(s.Stdout)), c.explain(r.Failure()))
	case r.Lazy:
		err := safe.Save(context.Background(), safe.File{Path: c.Output, Write: func(w io.Writer) error { return cmp.Or(r.Write(w), r.Failure()) }})
		return cmp.Or(c.explain(r.Failure()), err)
	}
	release()
	return c.deliver(s, r)
}

func (c *Common) deliver(s Streams, r Report) error {
	failure := c.explain(r.Failure())
	if failure != nil && !r.Partial {
		return failure
	}
	var files []safe.File
	if c.Output != "" {
		files = append(files, safe.File{Path: c.Output, Write: r.Write})
	}
	if c.Plot != "" {
		files = append(files, safe.File{Path: c.Plot, Write: r.Draw})
	}
	if c.Output == "" || failure != nil {
		s.Console.Stop()
		w := bufio.NewWriter(s.Stdout)
		if err := cmp.Or(r.Write(w), w.Flush()); err != nil {
			return err
		}
	}
	if failure != nil {
		for _, f := range files {
			s.Console.Say("%s is not written", f.Path)
		}
		return failure
	}
	s.Console.Show("writing")
	ctx, release := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer release()
	return safe.Save(ctx, files...)
}

// StoppedShort reports whether err ended a search that was going well.
func StoppedShort(err error) bool {
	return errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) || errors.Is(err, moco.ErrMemoryLimit)
}

// explain words a stop in terms of the flags.
func (c *Common) explain(err error) error {
	const ways = "-epsilon 1% or a -limit makes the search smaller"
	switch {
	case errors.Is(err, context.Canceled):
		return &exitError{exitIncomplete, errors.New("incomplete: interrupted")}
	case errors.Is(err, context.DeadlineExceeded):
		return &exitError{exitIncomplete, fmt.Errorf("incomplete: the -timeout of %v ran out; %s", c.Timeout, ways)}
	case errors.Is(err, moco.ErrMemoryLimit):
		return &exitError{exitIncomplete, fmt.Errorf("incomplete: the search reached its memory limit; -memory raises that, and %s", ways)}
	}
	return err
}

// Progress words how far a search for some kind of solution has come.
func Progress(noun string, s robust.Stats) string {
	text := show.Count(s.Solutions, noun)
	if s.Gap > 0 && !math.IsInf(s.Gap, 1) {
		text += ", gap " + show.Percent(s.Gap)
	}
	if s.Labels > 0 {
		text += ", " + show.Count(s.Labels, "label")
	}
	return text + ", " + show.Count(s.Subproblems, "subproblem")
}

// GapNotes tell the reader of a table how near to the exact front its solutions are.
func GapNotes(noun string, err error, epsilon, gap float64) (notes []string) {
	if StoppedShort(err) {
		notes = append(notes, "INCOMPLETE: the search stopped early, so "+noun+"s may be missing or not the best.")
	} else if epsilon == 0 {
		return nil
	}
	if math.IsInf(gap, 1) {
		return append(notes, "Gap: unknown; nothing is proven about how far the exact front is.")
	}
	return append(notes, "Gap: "+show.Percent(gap)+"; for each exact "+noun+", one that was found is at most that much worse.")
}

// OpenTable finds the header of a table of up to 1 GiB, and warns of text above it.
func OpenTable(name string, r io.Reader, warn func(...string)) (*table.Table, error) {
	in, err := text.Open(name, r, text.Limits{Bytes: 1 << 30, Memory: memory.NewGuard(0)})
	if err != nil {
		return nil, text.Public(err)
	}
	t, title, err := table.Open(in)
	if title && err == nil {
		warn(fmt.Sprintf("%s: the text above line %d is ignored", name, t.Line))
	}
	return t, text.Public(err)
}
