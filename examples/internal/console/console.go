// Package console prints messages and progress.
package console

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/robustmoco/robustmoco/examples/internal/safe"
	"github.com/robustmoco/robustmoco/examples/internal/show"
)

// A Console is standard error. On a terminal it keeps a line of progress below
// the messages, once the work has taken long enough to need one.
type Console struct {
	mu     sync.Mutex
	w      io.Writer
	name   string // of the program
	status string
	drawn  int // the width of the line of progress on the screen
	done   chan struct{}
}

// New returns the console of a program, which writes to w.
func New(name string, w io.Writer) *Console {
	c := &Console{name: name, w: w}
	if f, ok := w.(*os.File); ok && term.IsTerminal(int(f.Fd())) {
		c.done = make(chan struct{})
		go c.animate(int(f.Fd()), c.done)
	}
	return c
}

func (c *Console) animate(fd int, done <-chan struct{}) {
	start := time.Now()
	for wait := 500 * time.Millisecond; ; wait = 100 * time.Millisecond {
		select {
		case <-done:
			return
		case <-time.After(wait):
		}
		width, _, err := term.GetSize(fd)
		if err != nil || width == 0 {
			width = 80
		}
		c.draw(time.Since(start).Seconds(), width)
	}
}

func (c *Console) draw(seconds float64, width int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.done != nil && c.status != "" {
		line := safe.Short(fmt.Sprintf("%.1f s  %s", seconds, c.status), max(1, width-len("^C ")))
		c.drawn = max(c.drawn, show.Columns(line))
		fmt.Fprintf(c.w, "\r%-*s", c.drawn, line)
	}
}

// erase blanks the line of progress without escape codes, which not every
// terminal knows.
func (c *Console) erase() {
	if c.drawn > 0 {
		fmt.Fprintf(c.w, "\r%s\r", strings.Repeat(" ", c.drawn+len("^C")))
		c.drawn = 0
	}
}

// Show sets what the line of progress says.
func (c *Console) Show(format string, args ...any) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.status = fmt.Sprintf(format, args...)
}

// Stop ends the line of progress for good.
func (c *Console) Stop() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.erase(); c.done != nil {
		close(c.done)
		c.done = nil
	}
}

// Say prints a message.
func (c *Console) Say(format string, args ...any) {
	fmt.Fprintf(c.Around(c.w), "%s: %s\n", c.name, safe.Text(fmt.Sprintf(format, args...)))
}

// Around returns a writer to w that can share the terminal with the progress.
func (c *Console) Around(w io.Writer) io.Writer { return shared{c, w} }

type shared struct {
	*Console
	to io.Writer
}

func (s shared) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.erase()
	s.status = "" // until there is news, as more output may be about to follow
	return s.to.Write(p)
}

// A Watched reader shows how much of a file has been read.
type Watched struct {
	io.Reader
	Console *Console
	Name    string
	n       int64
}

func (w *Watched) Read(p []byte) (int, error) {
	n, err := w.Reader.Read(p)
	if w.n += int64(n); w.n >= 1e6 { // less may be someone typing
		w.Console.Show("reading %s: %d MB", w.Name, w.n/1e6)
	}
	return n, err
}
