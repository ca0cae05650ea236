package label

import (
	"math/rand/v2"
	"testing"
)

func TestIndexFindsEachDigestBelow(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, size := range []uint64{3, 100, laneMax + 1} { // with many ties, and with full lanes
		draw := func() (word uint64, values [lanes]uint64) {
			for i := range values {
				values[i] = rng.Uint64N(size)
				word = word<<16 | values[i]
			}
			return word, values
		}
		var list digestList
		var all [][lanes]uint64
		for n := range 2*longRun + 700 {
			word, values := draw()
			list.add(word)
			if all = append(all, values); n%37 != 0 {
				continue
			}
			word, own := draw()
			skip, asked := rng.IntN(n+1)*rng.IntN(2), make([]bool, n+1)
			list.find(word, skip, func(i int) bool { asked[i] = true; return false })
			for i, v := range all {
				if want := v[0] <= own[0] && v[1] <= own[1] && v[2] <= own[2] && v[3] <= own[3]; asked[i] != want && (asked[i] || i >= skip) {
					t.Fatalf("label %d of %d, from %d on: %v below %v is %v", i, n+1, skip, v, own, asked[i])
				}
			}
		}
	}
}
