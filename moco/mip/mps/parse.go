package mps

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/robustmoco/robustmoco/internal/input/text"
)

// A parser reads the sections of a file.
type parser struct {
	File
	in       *text.Input
	section  string
	maximize bool
	whole    bool // between the markers
	last     int  // the latest column

	rowOf, columnOf map[string]int
	entries         []entry // by row, objectives included
	bounded         []struct{ any, below bool }
	sets            map[string]string // by section, the one that counts
	warned          map[string]bool
}

// An entry is a row of any type as it is written.
type entry struct {
	row
	kind       string
	rhs, width float64
	ranged     bool
}

func (p *parser) warnf(format string, args ...any) {
	if !p.warned[format] {
		p.warned[format], p.Warnings = true, append(p.Warnings, p.in.Name+": "+fmt.Sprintf(format, args...))
	}
}

var (
	sections = strings.Fields("NAME OBJSENSE OBJSENCE OBJNAME ROWS LAZYCONS USERCUTS COLUMNS RHS RANGES BOUNDS ENDATA")
	refused  = strings.Fields("SOS SETS QUADOBJ QMATRIX QCMATRIX QSECTION CSECTION INDICATORS GENCONS PWLOBJ")
)

func parse(in *text.Input) (*File, error) {
	p := &parser{in: in, last: -1, rowOf: map[string]int{}, columnOf: map[string]int{}, sets: map[string]string{}, warned: map[string]bool{}}
	for in.Syntax == text.Lines && p.section != "ENDATA" && in.Next() {
		line := string(in.Text)
		words := strings.Fields(line)
		if len(words) == 0 || words[0][0] == '*' && (line[0] == '*' || p.section == "") {
			p.maximize = p.maximize || strings.HasPrefix(line, "*SENSE:Max") // as PuLP writes it
			continue
		}
		var err error
		switch head := strings.ToUpper(words[0]); {
		case line[0] > ' ' && slices.Contains(refused, head) && len(words) <= 2:
			return nil, in.Errorf("", "the section %s is not supported; only linear models are", head)
		case line[0] > ' ' && slices.Contains(sections, head) && (len(words) <= 2 || p.section == ""):
			if p.section = head; len(words) == 2 && strings.HasPrefix(head, "OBJSEN") {
				err = p.read(words[1:])
			}
		default:
			// A line that makes no sense word by word may have spaces in its names.
			if err = p.read(words); err != nil && p.read(fixedFields(line)) == nil {
				err = nil
			}
		}
		if err != nil {
			return nil, in.Errorf("", "%w", err)
		}
	}
	switch {
	case in.Syntax == text.Lines && in.Err() != nil:
		return nil, in.Err()
	case p.section == "":
		return nil, in.ErrorAt(0, "", "this is not MPS: it has no section")
	case p.section != "ENDATA":
		return nil, in.ErrorAt(0, "", "the file is cut short: ENDATA is missing")
	}
	return p.finish()
}

// fixedFields returns those of the fixed format that are not blank, or nil if there is text between them.
func fixedFields(line string) (fields []string) {
	end := 0
	for _, at := range [][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}} {
		from, to := min(at[0], len(line)), min(at[1], len(line))
		if field := strings.TrimSpace(line[from:to]); strings.TrimSpace(line[end:from]) != "" {
			return nil
		} else if field != "" {
			fields = append(fields, field)
		}
		end = to
	}
	return fields
}

// read takes the fields of a line of data. It changes nothing if it fails.
func (p *parser) read(fields []string) error {
	if i := slices.IndexFunc(fields, func(f string) bool { _, row := p.rowOf[f]; return f[0] == '$' && !row }); i >= 2 && p.section != "BOUNDS" {
		fields = fields[:i] // a comment
	}
	if len(fields) == 0 {
		return errors.New("the line is empty")
	}
	switch p.section {
	case "OBJSENSE", "OBJSENCE":
		sense := strings.ToUpper(fields[0])
		if !strings.HasPrefix(sense, "MAX") && !strings.HasPrefix(sense, "MIN") {
			return fmt.Errorf("want MAX or MIN, not %s", text.Quote(sense))
		}
		p.maximize = sense[1] == 'A'
	case "OBJNAME":
		p.warnf("OBJNAME is ignored: every row of the type N is an objective")
	case "ROWS", "LAZYCONS", "USERCUTS":
		return p.readRow(fields)
	case "COLUMNS":
		return p.readColumn(fields)
	case "RHS", "RANGES":
		return p.readSides(fields)
	case "BOUNDS":
		return p.readBound(fields)
	default:
		return fmt.Errorf("want a section of MPS, such as ROWS, not %s; most tools can write MPS in the place of LP", text.Quote(fields[0]))
	}
	return nil
}

func (p *parser) readRow(fields []string) error {
	kind := strings.ToUpper(fields[0])
	if kind == "N" && len(fields) == 6 {
		fields = fields[:2]
		p.warnf("the priorities and weights of the objectives are ignored")
	}
	if len(fields) != 2 || len(kind) != 1 || !strings.Contains("NLGE", kind) {
		return errors.New("want a row's type, N, L, G or E, and its name")
	} else if _, twice := p.rowOf[fields[1]]; twice {
		return fmt.Errorf("the row %s is defined twice", text.Quote(fields[1]))
	}
	p.rowOf[fields[1]], p.entries = len(p.entries), append(p.entries, entry{row: row{name: fields[1]}, kind: kind})
	return nil
}

func number(field string) (float64, error) {
	if word := strings.ToLower(strings.TrimLeft(field, "+-")); word == "inf" || word == "infinity" {
		field = field[:len(field)-len(word)] + "1e30"
	}
	x, err := text.PlainNumber([]byte(field))
	if err != nil && strings.ContainsAny(field, "dD") { // Fortran's exponent
		if y, again := text.PlainNumber([]byte(strings.Replace(strings.ToLower(field), "d", "e", 1))); again == nil {
			x, err = y, nil
		}
	}
	if math.Abs(x) >= 1e20 {
		x *= inf
	}
	return x, err
}

// A pair is a row with a number.
type pair struct {
	row   int
	value float64
}

// pairs reads a name, which may be left out, and one or two rows with their numbers.
func (p *parser) pairs(fields []string) (name string, pairs []pair, err error) {
	if len(fields)%2 == 1 {
		name, fields = fields[0], fields[1:]
	}
	if len(fields) == 0 {
		return "", nil, fmt.Errorf("%s is no section that is known, and no row follows it", text.Quote(name))
	}
	for both := range slices.Chunk(fields, 2) {
		row, known := p.rowOf[both[0]]
		if !known {
			return "", nil, fmt.Errorf("there is no row %s", text.Quote(both[0]))
		}
		value, err := number(both[1])
		if err != nil {
			return "", nil, err
		}
		pairs = append(pairs, pair{row, value})
	}
	return name, pairs, nil
}

func (p *parser) readColumn(fields []string) error {
	if n := len(fields); n >= 2 && strings.Trim(fields[n-2], `'"`) == "MARKER" && fields[n-2] != "MARKER" {
		marker := strings.Trim(fields[n-1], `'"`)
		if marker != "INTORG" && marker != "INTEND" {
			return fmt.Errorf("the marker %s is not supported", text.Quote(marker))
		}
		p.whole = marker == "INTORG"
		return nil
	}
	name, pairs, err := p.pairs(fields)
	switch {
	case err != nil:
		return err
	case name == "" && p.last < 0:
		return errors.New("the column has no name")
	case slices.ContainsFunc(pairs, func(x pair) bool { return !text.Finite(x.value) }):
		return errors.New("a coefficient is infinite")
	case name != "":
		p.last = p.column(name)
	}
	for _, x := range pairs {
		if e := &p.entries[x.row]; x.value != 0 {
			e.terms = append(e.terms, term{p.last, x.value})
		}
	}
	return nil
}

// column returns the number of a variable, which it adds if it is new.
func (p *parser) column(name string) int {
	j, known := p.columnOf[name]
	if !known {
		name = strings.Clone(name)
		j, p.columnOf[name] = len(p.Variables), len(p.Variables)
		p.Variables, p.bounded = append(p.Variables, &Variable{Name: name, Max: inf, Whole: p.whole}), append(p.bounded, struct{ any, below bool }{})
	}
	return j
}

// counts reports whether a set of the current section is the first.
func (p *parser) counts(set string) bool {
	first := cmp.Or(p.sets[p.section], set)
	if p.sets[p.section] = first; set != "" && set != first {
		p.warnf("only the first set of "+p.section+" counts, and %s is left out", text.Quote(set))
		return false
	}
	return true
}

func (p *parser) readSides(fields []string) error {
	set, pairs, err := p.pairs(fields)
	for i := 0; i < len(pairs) && p.counts(set); i++ {
		if e := &p.entries[pairs[i].row]; p.section == "RHS" {
			e.rhs = pairs[i].value
		} else {
			e.width, e.ranged = pairs[i].value, true
		}
	}
	return err
}

func (p *parser) readBound(fields []string) (err error) {
	kind, fields := strings.ToUpper(fields[0]), fields[1:]
	valued := slices.Contains([]string{"UP", "LO", "FX", "LI", "UI", "SC", "SI"}, kind)
	if !valued && !slices.Contains([]string{"FR", "MI", "PL", "BV"}, kind) {
		return fmt.Errorf("%s is no type of bound", text.Quote(kind))
	}
	x := inf
	if n := len(fields); n >= 2 {
		if _, named := p.columnOf[fields[n-1]]; n == 3 || valued && kind[0] != 'S' || !named {
			if x, err = number(fields[n-1]); err != nil && n == 2 && !valued {
				return fmt.Errorf("there is no column %s", text.Quote(fields[1]))
			} else if err != nil {
				return err
			}
			fields = fields[:n-1]
		}
	} else if valued && kind[0] != 'S' {
		fields = nil
	}
	if len(fields) == 0 || len(fields) > 2 {
		return errors.New("want a bound's type, its set, its column and its value")
	}
	j, known := p.columnOf[fields[len(fields)-1]]
	if !known {
		return fmt.Errorf("there is no column %s", text.Quote(fields[len(fields)-1]))
	} else if len(fields) == 2 && !p.counts(fields[0]) {
		return nil
	}
	v, given := p.Variables[j], &p.bounded[j]
	given.any, v.Whole = true, v.Whole || kind == "BV" || kind[1] == 'I' && kind != "MI"
	switch kind {
	case "UP", "UI":
		v.Max = x
	case "SC", "SI":
		v.Max, v.OrZero = cmp.Or(x, inf), true
	case "PL":
		v.Max = inf
	case "LO", "LI":
		v.Min, given.below = x, true
	case "MI":
		v.Min, given.below = -inf, true
	case "FX":
		v.Min, v.Max, given.below = x, x, true
	case "FR":
		v.Min, v.Max, given.below = -inf, inf, true
	case "BV":
		v.Min, v.Max, given.below = 0, 1, true
	}
	return nil
}
