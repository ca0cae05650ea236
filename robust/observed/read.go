package observed

import (
	"cmp"
	"io"

	"github.com/robustmoco/robustmoco/internal/input/memory"
	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/robust/observed/internal/sheet"
)

// A File is a table of observations as it was read.
type File struct {
	Name     string
	Series   []Series // in the order in which the file first names them
	Times    int
	Warnings []string // what was left out or assumed, in a sentence each
}

// A Series is the observations of one element, which has either an ID or two nodes.
type Series struct {
	ID       string
	From, To string
	Values   []float64 // by time, with NaN for a gap
}

// Options control reading. A nil *Options is the same as the zero value.
type Options struct {
	// Value names the column of values in a long table that has several.
	Value string
	// MaxMemory is how many bytes the heap may grow by. Beyond that the error matches
	// [moco.ErrMemoryLimit]. Zero means a third of what Linux has left for the process, and
	// elsewhere no limit.
	MaxMemory int64
}

// Read reads a table of observations. The name is for messages. An error names the place
// of the fault and matches [moco.ErrInvalid].
//
// A wide table has a row for each time and a column for each ID, with or without a first
// column of times. A long one has the columns id, time and value, or from, to, time and
// value, under those or other usual names. Cells are separated by commas, semicolons, tabs,
// bars or spaces. An empty cell, NA and the like are gaps. The file may be packed with
// gzip or bzip2.
//
// A line may have 1 MiB and a file 16 GiB. A table of more than 10 million cells must have
// observations in a hundredth of them. Reading takes linear time, and 8 bytes a cell.
func Read(name string, r io.Reader, o *Options) (*File, error) {
	if o = cmp.Or(o, new(Options)); r == nil || o.MaxMemory < 0 {
		return nil, text.Invalidf("the reader is nil or the limit on memory is negative")
	}
	in, err := text.Open(name, r, text.Limits{Bytes: 16 << 30, Memory: memory.NewGuard(o.MaxMemory)})
	if err != nil {
		return nil, text.Public(err)
	}
	s, err := sheet.Read(in, o.Value)
	if err != nil {
		return nil, text.Public(err)
	}
	f := &File{Name: name, Times: s.Times, Warnings: s.Warnings}
	for key, values := range s.Take {
		f.Series = append(f.Series, Series{key.ID, key.From, key.To, values})
	}
	return f, nil
}

// ByID returns the file as a table of the elements with the given IDs.
func ByID[E any](f *File, id func(E) string) Table[E] {
	values := make(map[string][]float64, len(f.Series))
	for _, s := range f.Series {
		if s.ID != "" {
			values[s.ID] = s.Values
		}
	}
	return func(e E) []float64 { return values[text.CleanName(id(e))] }
}
