package text

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// CleanName removes the differences between names that nobody can see: stray
// and no-break spaces, zero-width marks, and the two ways to write an accent.
func CleanName(name string) string {
	if !strings.ContainsFunc(name, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return name
	}
	return norm.NFC.String(strings.Join(strings.Fields(zeroWidth.Replace(name)), " "))
}

var (
	zeroWidth = strings.NewReplacer("\u200b", "", "\ufeff", "")
	wideSigns = strings.NewReplacer("（", "(", "）", ")", "［", "[", "］", "]", "％", "%")
	bracketed = regexp.MustCompile(` ?(\([^()]*\)|\[[^\[\]]*\])$`)
)

// NameAndUnit turns a heading such as "Travel Time (min)" into travel_time and min.
func NameAndUnit(heading string) (name, unit string) {
	name = strings.ToLower(CleanName(wideSigns.Replace(heading)))
	if at := bracketed.FindStringIndex(name); at != nil && at[0] > 0 {
		name, unit = name[:at[0]], strings.TrimPrefix(strings.Trim(name[at[0]:], " ()[]."), "in ")
	}
	return strings.ReplaceAll(name, " ", "_"), unit
}

// Likeness returns what is left of a name without the ways in which one name
// gets typed differently: case, width, a final stop, and zeros around a number.
func Likeness(name string) string {
	name = strings.ToLower(norm.NFKC.String(name))
	Whole, fraction, _ := strings.Cut(name, ".")
	if Whole != "" && strings.TrimFunc(Whole, unicode.IsDigit) == "" && strings.Trim(fraction, "0") == "" {
		return strings.TrimLeft(Whole[:len(Whole)-1], "0") + Whole[len(Whole)-1:]
	}
	return strings.TrimRight(name, ".")
}

// Suggest says which of n names are nearest to a wrong one.
func Suggest(wrong string, n int, name func(int) string) string {
	const few = 3
	target := runes(nil, wrong)
	best := len(target)/3 + 1 // anything further off is no slip
	var nearest []string
	var buf []rune
	for i := range n {
		buf = runes(buf, name(i))
		d := best + 1
		if max(len(buf)-len(target), len(target)-len(buf)) <= best {
			d = distance(target, buf)
		}
		if len(target) >= 3 && len(buf) > len(target) && strings.Contains(string(buf), string(target)) {
			d = 1
		}
		if d < best {
			best, nearest = d, nil
		}
		if d == best && len(nearest) < few {
			nearest = append(nearest, Quote(name(i)))
		}
	}
	if len(nearest) > 0 {
		return "did you mean " + strings.Join(nearest, " or ") + "?"
	}
	for i := range min(n, 2*few) {
		nearest = append(nearest, Quote(name(i)))
	}
	if n > len(nearest) {
		nearest = append(nearest, "…")
	}
	return "the names are " + strings.Join(nearest, ", ")
}

// runes puts the start of name in buf, in lower case and without accents.
func runes(buf []rune, name string) []rune {
	buf = buf[:0]
	for _, r := range norm.NFKD.String(name) {
		if len(buf) < longestCompared && !unicode.Is(unicode.Mn, r) {
			buf = append(buf, unicode.ToLower(r))
		}
	}
	return buf
}

const longestCompared = 47

// distance counts the insertions, deletions, changes and swaps of neighbours
// that turn a into b.
func distance(a, b []rune) int {
	var rows [3][longestCompared + 1]int
	for i := range len(a) + 1 {
		row, last, older := &rows[i%3], &rows[(i+2)%3], &rows[(i+1)%3]
		for j := range len(b) + 1 {
			switch {
			case i == 0 || j == 0:
				row[j] = i + j
			case a[i-1] == b[j-1]:
				row[j] = last[j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				row[j] = 1 + min(older[j-2], last[j], row[j-1])
			default:
				row[j] = 1 + min(last[j-1], last[j], row[j-1])
			}
		}
	}
	return rows[len(a)%3][len(b)]
}

// FirstOf returns the position of the first of the wanted names that is among
// names, or -1.
func FirstOf(names []string, wanted ...string) int {
	for _, w := range wanted {
		if i := slices.Index(names, w); i >= 0 {
			return i
		}
	}
	return -1
}

// FindObjective returns the position of name among the names of the objectives.
func FindObjective(name string, names []string) (int, error) {
	bare, _ := NameAndUnit(name)
	if i := slices.Index(names, bare); i >= 0 {
		return i, nil
	}
	return -1, Invalidf("no objective %s; %s", Quote(name), Suggest(name, len(names), func(i int) string { return names[i] }))
}
