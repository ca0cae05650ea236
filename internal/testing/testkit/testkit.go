// Package testkit is what the tests of several packages share: the seeded
// property runner, the public data, and a reference that finds robust fronts by
// enumeration and shares no code with the solvers.
package testkit

import (
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"sync"
	"testing"
	"time"

	"pgregory.net/rapid"
)

var seed = sync.OnceValue(func() error {
	if flag.Lookup("rapid.seed").Value.String() != "0" {
		return nil
	}
	return flag.Set("rapid.seed", "1")
})

// Check is rapid.Check with a fixed seed, unless the caller gave one.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if err := seed(); err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, property)
}

// Long reports whether the long runs are wanted, as .ci/run asks by setting
// ROBUSTMOCO_TESTS=long.
func Long() bool { return os.Getenv("ROBUSTMOCO_TESTS") == "long" && !testing.Short() }

// Main runs a package's tests with the given number of cases for each property
// in a long run and a fifth of them otherwise, unless the caller says how many.
func Main(m *testing.M, cases int) {
	if os.Getenv("ROBUSTMOCO_TESTS") != "long" {
		cases = (cases + 4) / 5
	}
	if err := flag.Set("rapid.checks", strconv.Itoa(cases)); err != nil {
		log.Fatal(err)
	}
	m.Run()
}

// Shared returns the path of a file in the public data, which is kept in
// shared/data beside the module. It skips the test if that folder is absent.
func Shared(tb testing.TB, name string) string {
	tb.Helper()
	root, err := os.Getwd()
	if err != nil {
		tb.Fatal(err)
	}
	for !exists(filepath.Join(root, "go.mod")) && filepath.Dir(root) != root {
		root = filepath.Dir(root)
	}
	data := filepath.Join(root, "..", "shared", "data")
	if !exists(data) {
		tb.Skip("the public data is not in ../shared/data")
	}
	return filepath.Join(data, filepath.FromSlash(name))
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// NoLeaks fails the test if it leaves goroutines behind.
func NoLeaks(t *testing.T) {
	before := runtime.NumGoroutine()
	t.Cleanup(func() {
		// A goroutine that has signalled its end may need a moment to exit.
		for wait := time.Microsecond; runtime.NumGoroutine() > before; wait *= 2 {
			if wait > 5*time.Second {
				t.Fatalf("%d goroutines were left behind", runtime.NumGoroutine()-before)
			}
			time.Sleep(wait)
		}
	})
}

// Bulky skips, with -short, a test whose time goes into reading or drawing on one
// goroutine, where the race detector is slow and has nothing to find.
func Bulky(t testing.TB) {
	t.Helper()
	if testing.Short() {
		t.Skip("bulky input or output")
	}
}

// SkipWithoutSolver, called from TestMain, leaves out the tests and examples that match a pattern
// unless a solver for package mip is on PATH.
func SkipWithoutSolver(pattern string) {
	for _, program := range []string{"glpsol", "cbc"} {
		if _, err := exec.LookPath(program); err == nil {
			return
		}
	}
	fmt.Println("skipping what needs glpsol or cbc, as neither is on PATH")
	os.Args = slices.Insert(os.Args, 1, "-test.skip="+pattern)
}
