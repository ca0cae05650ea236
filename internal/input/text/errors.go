package text

import (
	"errors"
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

// Located is Error with the file, the line and the column in front.
func (e *Error) Located() string {
	where := e.File
	if e.Line > 0 {
		where += fmt.Sprintf(", line %d", e.Line)
	}
	if e.Column != "" {
		where += ", column " + Quote(e.Column)
	}
	return fmt.Sprintf("%s: %v", where, e.Err)
}

// Public returns err as a reader hands it to its user: a fault in a file tells its place, and
// matches moco.ErrInvalid as well as its cause.
func Public(err error) error {
	if e, ok := err.(*Error); ok {
		return &RequestError{errors.Join(moco.ErrInvalid, e.Err), e.Located()}
	}
	return err
}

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
