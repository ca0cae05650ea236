package mip_test

import (
	"testing"

	"github.com/robustmoco/robustmoco/internal/testing/testkit"
)

// TestMain leaves out the examples where there is no solver, as an example
// cannot skip itself.
func TestMain(m *testing.M) {
	testkit.SkipWithoutSolver("^Example")
	testkit.Main(m, 80)
}
