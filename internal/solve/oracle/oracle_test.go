package oracle

import (
	"context"
	"testing"

	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/moco/selection"
)

type (
	opaque      struct{ moco.Oracle }
	transparent struct{ moco.Oracle }
	safe        struct{ transparent }
	listing     struct{ transparent }
)

func (w transparent) Unwrap() moco.Oracle { return w.Oracle }

func (safe) Concurrent() bool { return true }

func (listing) List(context.Context, moco.ListQuery, func([]int) bool) (int64, error) { return 0, nil }

func TestOfLooksThroughWrappersThatAllowIt(t *testing.T) {
	p, err := selection.New([]int{1, 2, 3}, 1, 2)
	if err != nil {
		t.Fatal(err)
	}
	for name, c := range map[string]struct {
		oracle             moco.Oracle
		lister             moco.Oracle // the layer that lists, or nil
		scalar, concurrent bool
	}{
		"bare":                      {p, p, true, true},
		"without Unwrap":            {opaque{p}, nil, false, false},
		"with Unwrap":               {transparent{p}, p, true, false},
		"safe for concurrent use":   {safe{transparent{p}}, p, true, true},
		"with a method of its own":  {listing{transparent{p}}, listing{transparent{p}}, true, false},
		"safe around an unsafe one": {safe{transparent{listing{transparent{p}}}}, listing{transparent{p}}, true, false},
	} {
		got := Of(c.oracle)
		want, _ := c.lister.(moco.ListOracle)
		if got.Lister != want || (got.Scalar != nil) != c.scalar || got.Concurrent != c.concurrent {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}
