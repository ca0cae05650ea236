package dsa

import (
	"slices"
	"testing"

	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/internal/run"
)

func TestEveryUnfinishedBoxHoldsBackWhatItMayDominate(t *testing.T) {
	free := model.Spec[int]{Cost: func(int) (float64, float64) { return 99, 0 }}
	objectives, err := model.New([]int{0}, []model.Spec[int]{free, free})
	if err != nil {
		t.Fatal(err)
	}
	var got []int64
	sink := run.Sink{Early: true, Build: func(_ []int, worst []int64) (func() bool, int64) {
		return func() bool { got = append(got, worst[0]); return true }, 0
	}}
	_, err = run.Do(t.Context(), objectives, run.Settings[int, run.Stats, uint]{}, sink, func(r *run.Run) error {
		for x := range int64(5) {
			if err := r.Add(nil, []int64{10 * x, 40 - 10*x}); err != nil {
				return err
			}
		}
		a := newAgenda(t.Context(), []*box{
			{bounds: [][]int64{{30, 9}}},
			{bounds: [][]int64{{5, 99}, {19, 20}}},
			{bounds: [][]int64{{0, 39}}},
		})
		defer a.close()
		a.take()
		return a.release(r)
	})
	// The others come when the search is over.
	if want := []int64{10, 40, 0, 20, 30}; err != nil || !slices.Equal(got, want) {
		t.Errorf("delivered %v with error %v, want %v", got, err, want)
	}
}
