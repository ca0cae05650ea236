package text

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding/charmap"
)

// MaxDepth is how deep XML and JSON may be nested.
const MaxDepth = 64

// Elements reads XML one element at a time, within limits on nesting and on the
// size of a token. Entities that a file declares are never expanded.
type Elements struct {
	*Input
	xml.StartElement     // the current one
	Depth            int // of the current element; the root has 1
	open             int // elements that have begun and not ended
	source           *Bounded
	decoder          *xml.Decoder
	content          []byte
	fault            error
}

// NewElements reads in, which must be XML.
func NewElements(in *Input) *Elements {
	e := &Elements{Input: in, source: &Bounded{R: in.Stream, Item: "a tag or a text", Most: MaxLine}}
	e.decoder = xml.NewDecoder(e.source)
	e.decoder.CharsetReader = func(name string, r io.Reader) (io.Reader, error) {
		switch name = strings.ToLower(name); {
		case in.wide, name == "utf8", name == "utf-16", strings.HasSuffix(name, "ascii"):
			return r, nil
		case name == "iso-8859-1", name == "latin1", strings.HasSuffix(name, "1252"):
			return charmap.Windows1252.NewDecoder().Reader(r), nil
		}
		return nil, errors.New("save the file as UTF-8")
	}
	return e
}

// Next moves to the start of the next element. If there is none, Err tells
// whether the file ended.
func (e *Elements) Next() bool {
	for token := e.token(); token != nil; token = e.token() {
		if start, ok := token.(xml.StartElement); ok {
			e.StartElement, e.Depth = start, e.open
			return true
		}
	}
	return false
}

// Tag returns the name of the current element.
func (e *Elements) Tag() string { return e.StartElement.Name.Local }

// Get returns an attribute of the current element, or "".
func (e *Elements) Get(name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// Content reads to the end of the current element and returns its own text,
// trimmed. That is valid until the next call.
func (e *Elements) Content() []byte {
	for e.content = e.content[:0]; e.open >= e.Depth && e.fault == nil; {
		if part, ok := e.token().(xml.CharData); ok && e.open == e.Depth {
			if e.content = append(e.content, part...); len(e.content) > MaxLine {
				e.fault = e.Errorf("", "a text is longer than the limit of %d MiB", MaxLine>>20)
			}
		}
	}
	return Trim(e.content)
}

// Err returns what stopped Next, if not the end of the file.
func (e *Elements) Err() error {
	if e.fault == io.EOF {
		return nil
	}
	return e.fault
}

func (e *Elements) token() xml.Token {
	if e.fault != nil {
		return nil
	}
	e.source.Reset()
	token, err := e.decoder.Token()
	e.Line, _ = e.decoder.InputPos()
	switch token.(type) {
	case xml.StartElement:
		if e.open++; e.open > MaxDepth {
			token, err = nil, fmt.Errorf("elements are nested deeper than the limit of %d", MaxDepth)
		}
	case xml.EndElement:
		e.open--
	}
	switch syntax, ok := err.(*xml.SyntaxError); {
	case err == nil, err == io.EOF:
		e.fault = err
	case e.source.err != nil && e.source.err != io.EOF:
		e.fault = e.Failure(e.source.err)
	case ok && strings.Contains(syntax.Msg, "EOF"):
		e.fault = e.Errorf("", "the file is cut short")
	case ok:
		e.fault = e.Errorf("", "this is not well-formed XML: %s", Quote(syntax.Msg))
	case strings.HasPrefix(err.Error(), "xml: "): // about the declaration, whose text may be anything
		e.fault = e.Errorf("", "only XML 1.0 in UTF-8, UTF-16 or Windows-1252 is read: %s", Quote(err.Error()))
	default:
		e.fault = e.Failure(err)
	}
	return token
}
