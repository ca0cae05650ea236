package netfile

import (
	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/moco"
)

// A ParseError tells where and why a file could not be read. It matches both
// [moco.ErrInvalid] and its Err.
type ParseError struct {
	File   string // the name of the [Source]
	Line   int    // counted from 1, or 0 if no single line is at fault
	Column string // the column's name, or empty if no single cell is at fault
	Err    error  // the fault
}

// Error names the file, the line, the column and the fault.
func (e *ParseError) Error() string { return (*text.Error)(e).Located() }

// Unwrap returns e.Err.
func (e *ParseError) Unwrap() error { return e.Err }

// Is reports whether target is [moco.ErrInvalid].
func (e *ParseError) Is(target error) bool { return target == moco.ErrInvalid }
