package console

import (
	"strings"
	"testing"
)

func TestProgressMakesWayForMessages(t *testing.T) {
	var screen strings.Builder
	c := &Console{name: "robustroute", w: &screen, done: make(chan struct{})}
	c.Show("reading a long name")
	c.draw(1, 18)
	c.Show("ok")
	c.draw(2, 16)
	c.Say("warning")
	c.draw(3, 16) // nothing new to show
	c.Show("late")
	c.Stop()
	c.draw(4, 16)
	want := "\r1.0 s  reading…" + "\r2.0 s  ok      " + "\r" + strings.Repeat(" ", 17) + "\r" + "robustroute: warning\n"
	if screen.String() != want {
		t.Errorf("got %q, want %q", &screen, want)
	}
}
