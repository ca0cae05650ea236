package decimal

import (
	"fmt"
	"math"
	"slices"
)

// MaxTotal bounds the sum of the absolute values of scaled numbers, so that a
// float64 holds each sum of them exactly.
const MaxTotal = 1<<53 - 1

// Scaled is a table of numbers in units of 10^Exp.
type Scaled struct {
	Columns [][]int64
	Exp     int
	Total   int64 // the sum of all absolute values, at most MaxTotal
	Rounded bool  // whether any value changed
	Noisy   bool  // whether any value is computed
}

// A RangeError reports a value so large that the others cannot be scaled with it.
type RangeError struct {
	Index      int // the row of the value
	Value      float64
	Resolution float64 // the finest that fits
}

func (e *RangeError) Error() string {
	return fmt.Sprintf("%g leaves room for a resolution of only %g", e.Value, e.Resolution)
}

// Scale multiplies finite values, given as columns of equal length, by the
// least power of ten that makes them whole. If their total would then pass
// MaxTotal, it rounds them, halves away from zero, to the finest power of ten
// that fits, and fails with a *RangeError if that blurs the ordinary rows.
func Scale(columns ...[]float64) (Scaled, error) {
	if s, ok := small(columns); ok {
		return s, nil
	}
	t := newTable(columns)
	s := t.finest(t.exact)
	if s.Rounded && t.blurred(s) {
		return Scaled{}, t.rangeError(s.Exp)
	}
	return s, nil
}

// small scales whole numbers of up to 15 digits, which need no reading, if there are no others.
func small(columns [][]float64) (s Scaled, ok bool) {
	for _, column := range columns {
		if slices.ContainsFunc(column, func(x float64) bool { return math.Abs(x) >= 1e15 || x != float64(int64(x)) }) {
			return s, false
		}
	}
	for _, column := range columns {
		whole := make([]int64, len(column))
		for i, x := range column {
			whole[i], s.Total = int64(x), min(s.Total+int64(math.Abs(x)), MaxTotal+1)
		}
		s.Columns = append(s.Columns, whole)
	}
	return s, s.Total <= MaxTotal
}

// Round is Scale for a caller who wants values rounded to multiples of 10^exp.
// It fails with a *RangeError if those do not fit.
func Round(exp int, columns ...[]float64) (Scaled, error) {
	t := newTable(columns)
	s := t.finest(max(exp, t.exact))
	if s.Rounded && s.Exp > exp {
		return Scaled{}, t.rangeError(s.Exp)
	}
	return s, nil
}

// Below scales the least readings of the values and rounds them down, to the
// least power of ten that makes them whole or else the finest that fits. No sum
// of its integers exceeds a reading of the same sum of values.
func Below(columns ...[]float64) Scaled {
	least := make([][]float64, len(columns))
	noisy := false
	for c, column := range columns {
		least[c] = make([]float64, len(column))
		for i, x := range column {
			least[c][i] = Least(x)
			noisy = noisy || least[c][i] != x
		}
	}
	t := newTable(least)
	t.round, t.noisy = math.Floor, noisy
	return t.finest(t.exact)
}

type table struct {
	round   func(rest float64) float64
	values  [][]float64
	numbers [][]number
	exact   int // the largest exponent, up to 0, that makes every value whole
	noisy   bool
	largest float64
	index   int // the row of largest
}

func newTable(columns [][]float64) *table {
	t := &table{values: columns, round: math.Round}
	for _, column := range columns {
		numbers := make([]number, len(column))
		for i, x := range column {
			numbers[i] = parse(x)
			t.exact, t.noisy = min(t.exact, numbers[i].exp), t.noisy || numbers[i].computed()
			if math.Abs(x) > math.Abs(t.largest) {
				t.largest, t.index = x, i
			}
		}
		t.numbers = append(t.numbers, numbers)
	}
	return t
}

// finest scales the table with the least exponent from exp up that fits.
func (t *table) finest(exp int) Scaled {
	if t.largest != 0 {
		// With a smaller exponent not even the largest value fits.
		exp = max(exp, parse(t.largest).exp-16)
	}
	scaled := make([][]int64, len(t.numbers))
	for c, column := range t.numbers {
		scaled[c] = make([]int64, len(column))
	}
	for ; ; exp++ {
		if s := (Scaled{Columns: scaled, Exp: exp, Noisy: t.noisy}); t.fill(&s) {
			return s
		}
	}
}

// fill rounds the values and reports whether they fit.
func (t *table) fill(s *Scaled) bool {
	for c, column := range t.numbers {
		for i, n := range column {
			v, rest := n.in(s.Exp)
			if rest != 0 {
				v, s.Rounded = v+int64(t.round(rest)), true
			}
			s.Columns[c][i] = v
			if s.Total += max(v, -v); s.Total > MaxTotal {
				return false
			}
		}
	}
	return true
}

// blurred reports whether rounding moved at least half of the non-zero rows by
// more than a millionth of their size. Fewer are taken for noise around zero.
func (t *table) blurred(s Scaled) bool {
	var nonzero, moved int
	for i := range t.values[0] {
		var size, change float64
		for c, column := range t.values {
			size += math.Abs(column[i])
			change += math.Abs(column[i] - Float(s.Columns[c][i], s.Exp))
		}
		if size > 0 {
			nonzero++
		}
		if change > size*1e-6 {
			moved++
		}
	}
	return 2*moved >= nonzero
}

func (t *table) rangeError(exp int) error {
	return &RangeError{Index: t.index, Value: t.largest, Resolution: Float(1, exp)}
}
