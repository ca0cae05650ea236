// Package show words numbers and names.
package show

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/robustmoco/robustmoco/examples/internal/safe"
)

// Number writes x in full, without an exponent, as the flags read it.
func Number(x float64) string {
	if math.IsInf(x, 1) {
		return "inf"
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// Count writes n with its noun.
func Count[T int | int64](n T, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// Columns returns how wide s is on a terminal.
func Columns(s string) (n int) {
	for _, r := range s {
		switch kind := width.LookupRune(r).Kind(); {
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		case !unicode.In(r, unicode.Mn, unicode.Cf):
			n++
		}
	}
	return n
}

// Short makes a name fit for a table.
func Short(name string) string { return safe.Short(name, 24) }

// SixDigits rounds x to six significant digits.
func SixDigits(x float64) float64 { return round(x, 6) }

func round(x float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64) // it parses what it formats
	return rounded
}

// places returns how many decimals it takes to show x with so many digits.
func places(x float64, digits int) int {
	_, fraction, _ := strings.Cut(Number(round(x, digits)), ".")
	return len(fraction)
}

// Decimals writes the values of a column with a common number of places: those
// that show six digits of the largest, or more if it takes more to show three
// digits of each value and to tell them all apart.
func Decimals(values ...float64) func(float64) string {
	var wanted, needed int
	var largest float64
	for _, x := range values {
		wanted, needed, largest = max(wanted, places(x, 6)), max(needed, places(x, 3)), max(largest, math.Abs(x))
	}
	common := needed
	if largest > 0 {
		common = max(needed, min(wanted, 5-int(math.Floor(math.Log10(largest)))))
	}
	sorted := slices.Compact(slices.Sorted(slices.Values(values)))
	for i := 1; i < len(sorted); i++ {
		if fixed(sorted[i-1], common) == fixed(sorted[i], common) {
			common, i = common+1, 0
		}
	}
	return func(x float64) string { return fixed(x, common) }
}

// fixed writes x with so many places, and none of the noise of binary fractions.
func fixed(x float64, places int) string {
	whole, fraction, _ := strings.Cut(Number(x), ".")
	if places <= len(fraction) {
		return strconv.FormatFloat(x, 'f', places, 64)
	}
	return whole + "." + fraction + strings.Repeat("0", places-len(fraction))
}

// Brief writes a value that stands by itself.
func Brief(x float64) string { return Decimals(x)(x) }

// Percent writes an upper bound on a share, rounded up to three digits.
func Percent(share float64) string {
	if share == 0 {
		return "0%"
	}
	scale := math.Pow10(2 - int(math.Floor(math.Log10(share))))
	return Number(SixDigits(100*math.Ceil(SixDigits(share*scale))/scale)) + "%"
}

// Budgets says what Γ is in the objectives with the given names.
func Budgets(gammas []float64, names []string) string {
	if slices.Min(gammas) == slices.Max(gammas) {
		return "Γ = " + Number(gammas[0])
	}
	var parts []string
	for i, gamma := range gammas {
		parts = append(parts, fmt.Sprintf("%s (%s)", Number(gamma), Short(names[i])))
	}
	return "Γ = " + strings.Join(parts, ", ")
}
