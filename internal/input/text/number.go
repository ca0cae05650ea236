package text

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"

	"github.com/robustmoco/robustmoco/internal/decimal"
)

// Whole parses a cell of at most 15 digits and nothing else.
func Whole(cell []byte) (n int64, ok bool) {
	if len(cell) == 0 || len(cell) > 15 {
		return 0, false
	}
	for _, c := range cell {
		if c < '0' || c > '9' {
			return 0, false
		}
		n = 10*n + int64(c-'0')
	}
	return n, true
}

// A Notation is the way in which a number sets off its decimals.
type Notation int

const (
	Integer Notation = iota
	Point
	Comma
	MaybePoint // as in 1.234, which could set off thousands instead
	MaybeComma
	Notations
)

var errNotNumber = errors.New("not a number")

// ParseNumber parses a finite decimal with a point or a comma.
func ParseNumber(cell []byte) (float64, Notation, error) {
	if n, ok := Whole(cell); ok {
		return float64(n), Integer, nil
	}
	if point := bytes.IndexByte(cell, '.'); point > 0 && len(cell) <= 16 && len(cell)-point != 4 {
		// Both numbers are exact, so their quotient is the nearest float.
		whole, ok := Whole(cell[:point])
		if fraction, also := Whole(cell[point+1:]); ok && also {
			scale := decimal.Pow10(len(cell) - point - 1)
			return float64(whole*scale+fraction) / float64(scale), Point, nil
		}
	}
	text, m, at := make([]byte, 0, 32), Integer, 0
	if rest, ok := bytes.CutPrefix(cell, []byte("−")); ok {
		text, cell = append(text, '-'), rest
	}
	for _, c := range cell {
		switch {
		case c == '.':
			m, at = Point, len(text)
		case c == ',':
			m, at, c = Comma, len(text), '.'
		case (c < '0' || c > '9') && c != '-' && c != '+' && c != 'e' && c != 'E':
			return 0, Integer, errNotNumber
		}
		text = append(text, c)
	}
	x, err := strconv.ParseFloat(string(text), 64)
	if err != nil {
		return 0, Integer, err
	}
	if m != Integer && len(text)-at == 4 {
		digits := bytes.TrimLeft(text[:at], "+-")
		if _, ok := Whole(text[at+1:]); ok && len(digits) >= 1 && len(digits) <= 3 && digits[0] != '0' {
			m += MaybePoint - Point
		}
	}
	return x, m, nil
}

// PlainNumber parses a cell of a format that only has the decimal point.
func PlainNumber(cell []byte) (float64, error) {
	x, m, err := ParseNumber(cell)
	if m == Comma || m == MaybeComma {
		return 0, fmt.Errorf("%s has a comma; write a decimal point and no thousands separator", Quote(cell))
	}
	if err != nil {
		return 0, NumberFault(cell, err)
	}
	return x, nil
}

var (
	grouped = regexp.MustCompile(`^[-+−]?\d{1,3}([.,'’\p{Zs}]\d{2,3})+([.,]\d+)?$`)
	// Numeric matches what is meant as a number, if not readable as one.
	Numeric = regexp.MustCompile(`^[-+−(~<>]?\p{Sc}?\p{Zs}?\pN[\pN.,:'’\p{Zs}]*(?:[eE][-+]?\d+|[-)%\p{Sc}]|[\pL/]{1,4})?$|^(?i:[-+]?inf(?:inity)?|nan)$`)
)

// NumberFault explains why parseNumber refused cell.
func NumberFault(cell []byte, err error) error {
	switch {
	case len(cell) == 0:
		return errors.New("the cell is empty; write 0 if that is meant")
	case errors.Is(err, strconv.ErrRange):
		return fmt.Errorf("%s is too large", Quote(cell))
	case grouped.Match(cell):
		return fmt.Errorf("%s has a thousands separator; write it without", Quote(cell))
	}
	return fmt.Errorf("%s is not a number", Quote(cell))
}

// Difference returns a - b as decimals would give it, so that 0.3 - 0.1 is 0.2.
func Difference(a, b float64) float64 {
	exp := -max(decimal.Places(a), decimal.Places(b))
	x, y := decimal.Floor(a, exp), decimal.Floor(b, exp)
	if max(x, -x, y, -y) >= decimal.Huge {
		return a - b
	}
	return decimal.Float(x-y, exp)
}

// Product returns a × b, both at least 0, as decimals would give it.
func Product(a, b float64) float64 {
	p, q := decimal.Places(a), decimal.Places(b)
	x, y := decimal.Floor(a, -p), decimal.Floor(b, -q)
	if float64(x)*float64(y) >= decimal.Huge {
		return a * b
	}
	return decimal.Float(x*y, -p-q)
}

// Round returns x with at most so many decimals.
func Round(x float64, places int) float64 {
	if scaled := x * math.Pow10(places); places <= 22 && math.Abs(scaled) < 1<<53 {
		return math.Round(scaled)/math.Pow10(places) + 0 // adding 0 turns -0 into 0
	}
	return x
}

// Finite reports whether x is neither infinite nor NaN.
func Finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
