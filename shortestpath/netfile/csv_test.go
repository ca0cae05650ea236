package netfile_test

import (
	"encoding/csv"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/robustmoco/robustmoco/internal/testing/testkit"
	"github.com/robustmoco/robustmoco/shortestpath/netfile"
)

const cleanCSV = "from,to,time,time_dev,toll\nOld Mill,Café,0.1,0.2,3\nCafé,7,4.125,0,-2\nCafé,7,1200,1.5,0\n"

var cleanLinks = list("1 Old Mill>Café time=0.1+0.2 toll=3+0", "2 Café>7 time=4.125+0 toll=-2+0", "3 Café>7 time=1200+1.5 toll=0+0")

func edit(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(cleanCSV) }

func inUTF16(text string, bigEndian bool) string {
	var b []byte
	for _, u := range utf16.Encode([]rune(text)) {
		if bigEndian {
			u = u<<8 | u>>8
		}
		b = append(b, byte(u), byte(u>>8))
	}
	return string(b)
}

// dialects are ways to save cleanCSV, each with the warning that it is due.
var dialects = []struct{ name, text, warning string }{
	{"clean", cleanCSV, ""},
	{"byte-order mark", "\ufeff" + cleanCSV, ""},
	{"UTF-16", inUTF16("\ufeff"+edit(",", "\t", "\n", "\r\n"), false), ""},
	{"UTF-16 big-endian", inUTF16("\ufeff"+cleanCSV, true), ""},
	{"UTF-16 without a mark", inUTF16(cleanCSV, false), ""},
	{"UTF-16 big-endian without a mark", inUTF16(cleanCSV, true), ""},
	{"Windows-1252", edit("é", "\xe9"), "a: line 2 is not UTF-8 and is read as Windows-1252; if names look wrong, save the file as UTF-8"},
	{"one Windows-1252 byte", edit("é,7,4", "\xe9,7,4"), "a: line 3 is not UTF-8 and is read as Windows-1252; if names look wrong, save the file as UTF-8"},
	{"separate accent", edit("é,7,4", "e\u0301,7,4"), ""},
	{"gzip", packed(cleanCSV), ""},
	{"gzip of UTF-16", packed(inUTF16("\ufeff"+cleanCSV, false)), ""},
	{"CRLF", edit("\n", "\r\n"), ""},
	{"CR", edit("\n", "\r"), ""},
	{"no last line end", strings.TrimSpace(cleanCSV), ""},
	{"tabs", edit(",", "\t"), ""},
	{"bars", edit(",", "|"), ""},
	{"semicolons", edit(",", ";"), ""},
	{"decimal commas", edit(",", ";", ".", ","), ""},
	{"quoted decimal commas", edit("0.1", `"0,1"`, "0.2", `"0,2"`, "4.125", `"4,125"`, "1.5", `"1,5"`), ""},
	{"sep line", "sep=:\r\n" + edit(",", ":"), ""},
	{"sep line for tabs", "sep=\t\n" + edit(",", "\t"), ""},
	{"title", "Roads from A to B, \"2025\n,,,,\n" + cleanCSV, "a: the text above the header on line 3 is ignored"},
	{"blank rows", "\n,,\n" + edit("\n", "\n  \n,,,,\n"), ""},
	{"spaces", edit(",", " ,\u00a0", "Old Mill", "Old\u00a0 Mill\u200b"), ""},
	{"spaces around quotes", edit("Old Mill", ` "Old Mill" `, "toll", `"toll"`, "1200", `" 1200"`), ""},
	{"line break in quotes", edit("Old Mill", "\"Old\r\nMill\""), ""},
	{"letter case", edit("from,to,time,time_dev", "FROM,To,Time,TIME_Dev"), ""},
	{"words and units", edit("time,time_dev", "Time (min),Time deviation [min]"), ""},
	{"header as a comment", "# " + cleanCSV, ""},
	{"source and target", edit("from,to,", "Source,Target,"), ""},
	{"upper ends", edit("_dev", "_max", "0.2", "0.3", "125,0", "125,4.125", "1.5", "1201.5"), ""},
	{"exponents and signs", edit("1200", "+1.2E+03", "-2", "−2"), ""},
	{"trailing separators", edit("\n", ",\n"), ""},
	{"trailing separators below the header", edit("toll\n", "toll\n", "\n", ",\n"), ""},
	{"street names", edit("toll\n", "toll,street\n", "3\n", "3,\"High St, \"\"A\"\"\"\n", "-2\n", "-2,66\n", "0\n", "0,5th Avenue\n"), ""},
	{"empty column", edit("toll\n", "toll,note\n"), `a: column "note" is ignored: it is empty`},
	{"IDs", edit("toll\n", "toll,zone_id\n", "\n", ",9\n"), ""},
	{"index without a name", edit("from", ",from", "\nOld", "\n0,Old", "\nCafé", "\n1,Café"), "a: column 1 is ignored: it has no name"},
}

func TestDialects(t *testing.T) {
	var cases []reading
	for _, d := range dialects {
		c := reading{name: d.name, files: list(d.text), want: cleanLinks}
		if d.warning != "" {
			c.warnings = list(d.warning)
		}
		cases = append(cases, c)
	}
	checkReadings(t, cases)
}

func TestReaderThatTrickles(t *testing.T) {
	for _, d := range dialects {
		n, err := netfile.Read([]netfile.Source{{Reader: iotest.OneByteReader(strings.NewReader(d.text))}}, nil)
		if err != nil || !cmp.Equal(describe(n), cleanLinks) {
			t.Errorf("%s reads differently a byte at a time: %v", d.name, err)
		}
	}
	// A CRLF that is split between reads still ends one line.
	_, err := netfile.Read([]netfile.Source{{Reader: iotest.OneByteReader(strings.NewReader("from,to,t\r\nA,B,1\r\nA,B,\r\n"))}}, nil)
	var e *netfile.ParseError
	if !errors.As(err, &e) || e.File != "input" || e.Line != 3 || e.Column != "t" {
		t.Errorf("got %v, want an error in line 3, column t", err)
	}
}

func TestCSVOptionsAndWarnings(t *testing.T) {
	const messy = "from,to,time,lanes,speed_max,id\nA,B,0.35,,50,4\nB,C,-2,2,30,5\n"
	checkReadings(t, []reading{
		{
			name: "objectives in another order", files: list(edit("Café,7,4.125,0,-2\nCafé,7,1200,1.5,0\n", "")),
			options: &netfile.Options{Objectives: list("Toll", "time"), Deviation: 0.1},
			want:    list("1 Old Mill>Café toll=3+0.3 time=0.1+0.2"),
		},
		{
			name: "other columns go unchecked", files: list(messy), options: &netfile.Options{Objectives: list("time", "id"), Deviation: 0.2},
			want:     list("1 A>B time=0.35+0.07 id=4+0.8 #4", "2 B>C time=-2+0.4 id=5+1 #5"),
			warnings: list(`a: column "speed_max" is ignored: there is no column "speed"`),
		},
		{
			name: "unused default deviation", files: list("from,to,t,t_dev\nA,B,1,0\n"), options: &netfile.Options{Deviation: 0.2},
			want: list("1 A>B t=1+0"), warnings: list("the default deviation is not used: each objective has its own"),
		},
		{
			name: "values beyond exact decimals", files: list("from,to,t,t_max,u\nA,B,1e-30,1e30,1e30\n"), options: &netfile.Options{Deviation: 0.5},
			want: list("1 A>B t=1e-30+1e+30 u=1e+30+5e+29"),
		},
		{name: "three decimals with commas between cells", files: list("from,to,t\nA,B,1.234\n"), want: list("1 A>B t=1.234+0")},
		{name: "no thousands after a zero", files: list("from;to;t\nA;B;0,234\nA;B;1,234\n"), want: list("1 A>B t=0.234+0", "2 A>B t=1.234+0")},
		{name: "no thousands after four digits", files: list("from;to;t\nA;B;1000,234\n"), want: list("1 A>B t=1000.234+0")},
		{name: "a table with the columns of a flow file", files: list("from\tto\tvolume\tcost\nA 1\tB\t1\t2\n"), want: list("1 A 1>B cost=2+0")},
		{
			name: "names that differ in case", files: list("from,to,t\nDepot,B,1\nDEPOT,B,1\n"), want: list("1 Depot>B t=1+0", "2 DEPOT>B t=1+0"),
			warnings: list(`a: "Depot" and "DEPOT" look alike, but are read as different nodes`),
		},
		{
			name: "numbers written in several ways", files: list("from,to,t\n7,007,1\n7,7.0,1\n"), want: list("1 7>007 t=1+0", "2 7>7.0 t=1+0"),
			warnings: list(`a: "7" and "007" look alike, but are read as different nodes`),
		},
		{
			name: "bytes that Windows-1252 lacks", files: list("from,to,t\n\x81,\x8d,1\n"), want: list("1 \u0081>\u008d t=1+0"),
			warnings: list("a: line 2 is not UTF-8 and is read as Windows-1252; if names look wrong, save the file as UTF-8"),
		},
	})
}

var csvRefusals = []refusal{
	{list(edit("1200", `"1,200"`)), nil, `a, line 4, column "time": "1,200" has a comma, but "0.1" on line 2 has a decimal point`},
	{list("from;to;t\nA;B;7\nA;B;1,234\n"), nil, `a, line 3, column "t": "1,234" is ambiguous: the comma may`},
	{list("from;to;t\nA;B;-123.456\n"), nil, `a, line 2, column "t": "-123.456" is ambiguous: the point may`},
	{list("from;to;t;u\nA;B;1.234;0,5\n"), nil, `a, line 2, column "t": "1.234" has a point, but "0,5" on line 2 has a decimal comma`},
	{list("from;to;t\nA;B;1.234,5\n"), nil, `a, line 2, column "t": "1.234,5" has a thousands separator`},
	{list(edit("1200", "1 200")), nil, `a, line 4, column "time": "1 200" has a thousands separator`},
	{list(edit("1200", "1,200")), nil, `a, line 4, column "toll": the row goes on after this, the last column`},
	{list("from,to,t,street\nA,B,5,High St\nA,B,1,234,\n"), nil, `a, line 3, column "street": the row goes on`},
	{list("from,to,t,street\nA,B,1,234,\nA,B,5,High St\n"), nil, `a, line 3: the row has 4 cells, but the first row has 5`},
	{list("from,to,t,\nA,B,1,234\n"), nil, `a, line 2, column "t": the row goes on`},
	{list(edit("4.125", "", "1.5", "x")), nil, `a, line 3, column "time": the cell is empty`},
	{list(edit("1200", "", "0.2", "x")), nil, `a, line 2, column "time_dev": "x" is not a number`},
	{list(edit(",-2", "")), nil, `a, line 3, column "toll": the cell is empty; write 0 if that is meant (if this column holds no costs`},
	{list(edit(",3", ",free")), nil, `a, line 2, column "toll": "free" is not a number`},
	{list(edit(",3", ",-", "-2", "N/A")), nil, `a, line 2, column "toll": "-" is not a number`},
	{list("from,to,t,u\nA,B,1,5\nA,B,1,five\n"), nil, `a, line 3, column "u": "five" is not a number`},
	{list("from,to,t,u,v\nA,B,1,5 km,$3\n"), nil, `a, line 2, column "u": "5 km" is not a number`},
	{list("from,to,t,u\nA,B,1,NaN\nA,B,1,2\n"), nil, `a, line 2, column "u": "NaN" is not a number`},
	{list(edit("1200", "-inf")), nil, `a, line 4, column "time": "-inf" is not a number`},
	{list(edit("1.5", "inf")), nil, `a, line 4, column "time_dev": the deviation is infinite`},
	{list(edit("1200", "0x10")), nil, `a, line 4, column "time": "0x10" is not a number`},
	{list(edit("1200", "1e999")), nil, `a, line 4, column "time": "1e999" is too large`},
	{list(edit("1.5", "-0.1")), nil, `a, line 4, column "time_dev": the deviation "-0.1" is negative`},
	{list(edit("_dev", "_max")), nil, `a, line 3, column "time_max": the upper end "0" is below the nominal cost "4.125"`},
	{list(cleanCSV + "Total,,1204,,\n"), nil, `a, line 5, column "to": the cell is empty`},
	{list(cleanCSV + cleanCSV), nil, `a, line 5, column "time": "time" is not a number`},
	{list(edit("Old", `"Old`)), nil, `a, line 2, column "from": a quote is opened and not closed`},
	{list(edit("Old", `"Old"`)), nil, `a, line 2, column "from": " Mill" follows the closing quote`},
	{list(edit("3\n", "3,\"\n")), nil, `a, line 2: a quote is opened and not closed`},
	{list(edit("toll", "Time")), nil, `a, line 1, column "time": columns 3 and 5 have the same name`},
	{list(edit("toll", "time_max")), nil, `a, line 1, column "time_max": "time_dev" gives the deviations already`},
	{list(edit("time_dev", "tiem_dev")), nil, `a, line 1, column "tiem_dev": there is no column "tiem"`},
	{list("from,to\nA,B\n"), nil, "a, line 1: the links have no column of costs"},
	{list("from,to,t\nA,B,slow\n"), nil, `a, line 2, column "t": no column holds costs: "slow" is not a number`},
	{list("from,to,id\nA,B,1\n"), nil, "a: no column holds costs"},
	{list("from,to,t\n\n"), nil, "a: there are no rows below the header"},
	{list("A,B,1\n"), nil, "a: found no header with the columns from and to"},
	{list(" \n"), nil, "a: the file is empty"},
	{list("PK\x03\x04…"), nil, "a: this is a workbook"},
	{list("\xfd7zXZ\x00"), nil, "a: this is packed with something other than gzip"},
	{list("\xff\xfe\x00\x00f\x00\x00\x00"), nil, "a: this is not text"},
	{list(cleanCSV, cleanCSV), nil, "b: this is a second network, after a"},
	{list(cleanCSV), &netfile.Options{Objectives: list("tol")}, `no objective "tol"; did you mean "toll"?`},
	{list(cleanCSV), &netfile.Options{Objectives: list("toll", "TOLL")}, `the objective "TOLL" is named twice`},
	{list("from,to,t,u\nA,B,1,slow\n"), &netfile.Options{Objectives: list("u")}, `a, line 2, column "u": "slow" is not a number`},
	{list(cleanCSV), &netfile.Options{Maximize: list("speed")}, `no objective "speed"; the names are "time", "toll"`},
	{list("from,to,t,t_max\nA,B,1,2\n"), &netfile.Options{Maximize: list("t")}, `"t" cannot be maximised`},
	{list(cleanCSV), &netfile.Options{Deviation: -1}, "the default deviation -1 is negative"},
	{list(cleanCSV), &netfile.Options{MaxLinks: -1}, "a limit on links or bytes is negative"},
	{nil, nil, "there is no file to read"},
}

func TestCSVRefusals(t *testing.T) { checkRefusals(t, csvRefusals) }

func TestMaximize(t *testing.T) {
	o := mustRead(t, &netfile.Options{Maximize: list("Toll")}, cleanCSV).Objectives
	if o[0].Maximize || !o[1].Maximize {
		t.Errorf("Maximize is %v for time and %v for toll, want it for toll alone", o[0].Maximize, o[1].Maximize)
	}
}

// Whatever encoding/csv writes reads back, with any separator and decimal mark.
func TestCSVRoundTrip(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		var text strings.Builder
		w := csv.NewWriter(&text)
		w.Comma, w.UseCRLF = rapid.SampledFrom([]rune(",;\t|")).Draw(t, "separator"), rapid.Bool().Draw(t, "crlf")
		mark := rapid.SampledFrom(list(".", ",")).Draw(t, "mark")
		name := rapid.OneOf(rapid.StringMatching(`[a"',;|é語]{1,3}( [b"])?`), rapid.StringMatching(`[0-9]{1,6}`))
		number := func(thousandths int) string {
			return strings.Replace(strconv.FormatFloat(float64(thousandths)/1000, 'f', -1, 64), ".", mark, 1)
		}
		rows := [][]string{{"t_max", "to", "from", "t"}, {number(500), "z", "y", "0"}} // settles what the mark is
		want := list("1 y>z t=0+0.5")
		for range rapid.IntRange(0, 8).Draw(t, "links") {
			from, to := name.Draw(t, "from"), name.Draw(t, "to")
			c, d := rapid.IntRange(-5e6, 5e6).Draw(t, "c"), rapid.IntRange(0, 5e6).Draw(t, "d")
			want = append(want, fmt.Sprintf("%d %s>%s t=%v+%v", len(rows), from, to, float64(c)/1000, float64(d)/1000))
			rows = append(rows, []string{number(c + d), to, from, number(c)})
		}
		if err := w.WriteAll(rows); err != nil {
			t.Fatal(err)
		}
		n, err := read(nil, text.String())
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(want, describe(n)); diff != "" {
			t.Fatalf("%s\n(-want +got):\n%s", &text, diff)
		}
	})
}
