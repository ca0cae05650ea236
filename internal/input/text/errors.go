package text

import (
	"fmt"
	"strconv"

	"github.com/robustmoco/robustmoco/moco"
)

// An Error is a fault in a file. Package netfile hands it on as a ParseError.
type Error struct {
	File   string
	Line   int
	Column string
	Err    error
}

func (e *Error) Error() string { return e.Err.Error() }

// A RequestError is a fault in what was asked for. It matches its kind
// without repeating that error's text, as its own is meant for the end user.
type RequestError struct {
	Kind error
	Text string
}

func (e *RequestError) Error() string { return e.Text }
func (e *RequestError) Unwrap() error { return e.Kind }

func Invalidf(format string, args ...any) error {
	return &RequestError{moco.ErrInvalid, fmt.Sprintf(format, args...)}
}

// Quote makes text from a file short and safe enough for a message.
func Quote[T string | []byte](text T) string {
	const most = 60
	if runes := []rune(string(text[:min(len(text), 4*most+1)])); len(runes) > most {
		return strconv.Quote(string(runes[:most]) + "…")
	}
	return strconv.Quote(string(text))
}
