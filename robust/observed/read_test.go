package observed_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/robust/observed"
)

func describe(text string) string {
	f, err := observed.Read("f", strings.NewReader(text), &observed.Options{Value: "time"})
	if err != nil {
		if !errors.Is(err, moco.ErrInvalid) {
			return "an error of the wrong kind"
		}
		return err.Error()
	}
	var parts []string
	for _, s := range f.Series {
		parts = append(parts, fmt.Sprint(s.ID, s.From, s.To, s.Values))
	}
	return strings.Join(append(parts, f.Warnings...), " ")
}

func packed(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	w.Write([]byte(text))
	w.Close()
	return b.String()
}

const plain = "ab[1.5 NaN] cd[2 4]"

var tables = map[string]string{
	"time,ab,cd\nmon,1.5,2\ntue,,4\n": plain,
	"ab,cd\n1.5,2\nNA,4":              plain,
	"\ufeffsep=;\r\nDatum;ab;cd\r\n1.1.2018;1,5;2\r\n2.1.2018;#N/A;4\r\n":                     plain,
	",ab,cd\n0,1.5,2\n1,nan,4\n":                                                              plain,
	"\"ab\" \"cd\"\n\"1\" 1.5 2\n\"2\" NA 4\n":                                                plain,
	"# date\thour\tab\tcd\nmon\t7\t1.5\t2\nmon\t8\t\t4\n":                                     plain,
	"time,ab,cd,\n1,1.5,2,\n\n2,,4,\n":                                                        plain,
	packed("id,time,value\nab,1,1.5\ncd,1,2\ncd,2,4\n"):                                       plain,
	"Timestamp,Link ID,Time (s)\n8:00,ab,1.5\n8:00,cd,2\n9:00,cd,4\n":                         plain,
	"date,time,link,tt\nmon,8,ab,1.5\nmon,8,cd,2\ntue,8,cd,4\n":                               plain,
	"from,to,time,value\na,b,1,1.5\na,b,2,NA\nc,d,2,4\nc,d,1,2\n":                             plain,
	"tmc_code,measurement_tstamp,speed,travel_time_seconds\nab,1,9,1.5\ncd,1,9,2\ncd,2,9,4\n": plain,
	"time,1,2\n1,5,6\n": "1[5] 2[6]",
	"time,a,b\n1,5,6\n": "a[5] b[6]",
	"Times, 2018,,\n\ntime,ab,cd,ef,gh\n1,1.5,2,,\n2,,4,,\n": plain + " f: the text above the header on line 3 is ignored",
	"time,ab,sky,cd\n1,1.5,blue,2\n2,,grey,4\n":              plain + ` f: column "sky" holds no numbers and is left out`,
	"time,ab,cd\n-,min,min\n1,1.5,2\n2,,4\n":                 plain + " f: line 2 has no digits, as a row of units has, and is left out",
	"time,ab,cd\n1,1.5,2\n2,,4\n2,,4\n":                      plain + " f: repeated rows, with the time and the values of an earlier one, are left out: 1, the first on line 4",
	"time,ab,cd\n1,1.5,2\n1,,4\n":                            plain + " f: rows with a repeated time but other values count as times of their own: 1, the first on line 3",
	"id,time,value\nab,1,1.5\nab,1,9\ncd,1,2\ncd,2,4\n":      plain + " f: repeated rows, for an element and a time that have a value already, are left out: 1, the first on line 3",

	"":                             "f: the file is empty",
	"time,ab\n":                    "f: there are no observations",
	`{"a":1}`:                      "f: this is not a table",
	"time,ab,ab\n1,2,3\n":          `f, line 1, column "ab": columns 2 and 3 have the same name`,
	"time,ab\n1,2\n2,x\n":          `f, line 3, column "ab": "x" is not a number`,
	"time,ab,cd\n1,x,1\n2,2,1\n":   `f, line 2, column "ab": "x" is not a number`,
	"time,ab\n1,inf\n":             `f, line 2, column "ab": "inf" is not a number`,
	"time;ab\n1;1.234\n":           `f, line 2, column "ab": "1.234" is ambiguous`,
	"id,value\nab,1\n":             "f, line 1: the table has a row for each value, but no column called time",
	"id,time,value\n,1,1\nab,1,1":  `f, line 2, column "id": the row does not name`,
	"id,time,value\nab,,1\nab,1,1": `f, line 2, column "time": the row has no time`,
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	for text, want := range tables {
		if got := describe(text); got != want && !(want[0] == 'f' && strings.HasPrefix(got, want)) {
			t.Errorf("%q:\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestTimesThatNoElementsShareAreRefused(t *testing.T) {
	var b strings.Builder
	b.WriteString("id,time,value\n")
	for i := range 4000 {
		fmt.Fprintf(&b, "e%d,%[1]d,1\n", i)
	}
	if got := describe(b.String()); !strings.Contains(got, "round the times") {
		t.Errorf("got %.200s", got)
	}
}

func FuzzRead(f *testing.F) {
	for text := range tables {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		file, err := observed.Read("f", strings.NewReader(text), nil)
		if err != nil && !errors.Is(err, moco.ErrInvalid) {
			t.Fatal(err)
		}
		for i := 0; err == nil && i < len(file.Series); i++ {
			if len(file.Series[i].Values) != file.Times {
				t.Fatalf("%+v has not %d times", file.Series[i], file.Times)
			}
		}
	})
}
