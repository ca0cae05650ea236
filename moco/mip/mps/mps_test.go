package mps_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/robustmoco/robustmoco/internal/testing/testkit"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/moco/mip"
	"github.com/robustmoco/robustmoco/moco/mip/mps"
)

func TestMain(m *testing.M) {
	testkit.SkipWithoutSolver("^(Test|Example)")
	testkit.Main(m, 120)
}

func solve(ctx context.Context, text string) (*mps.File, *mip.Result[*mps.Variable], error) {
	f, err := mps.Read("m", strings.NewReader(text))
	if err != nil {
		return nil, nil, err
	}
	m, err := f.Model()
	if err != nil {
		return nil, nil, err
	}
	result, err := mip.Solve(ctx, m, nil)
	return f, result, err
}

// model has the objective x, with the given lines added. A bar ends a line.
func model(head, rows, columns, rest string) string {
	return strings.ReplaceAll("NAME t|"+head+"|ROWS| N z|"+rows+"|COLUMNS|"+columns+"|"+rest+"|ENDATA|", "|", "\n")
}

const wholeX = " M 'MARKER' 'INTORG'| x z 1| M 'MARKER' 'INTEND'"

var cases = map[string]string{
	model("OBJSENSE| MAX", " L c", " x z 1 c 2", "RHS| r c 7"):                                                     "[3.5] map[x:3.5]",
	model("OBJSENSE MAXIMIZE", " E c", " x z 1 c 1", "RHS| c 7|RANGES| c 2"):                                       "[9] map[x:9]",
	model("", " E c", " x z 1 c 1", "RHS|RHS c 7|RANGES| r c -2.5D0"):                                              "[4.5] map[x:4.5]",
	model("*SENSE:Maximize", " G c", " x z 1 c 1 $ a remark", "RANGES| r c -2"):                                    "[2] map[x:2]",
	model("", "", " x z 1", "RHS| r z 5|BOUNDS| LO b x 2"):                                                         "[-3] map[x:2] m: the right-hand side",
	model("OBJSENSE| MAX", "", wholeX, ""):                                                                         "[1] map[x:1] m: whole variables without a bound",
	model("OBJSENSE| MAX", " L c", wholeX+"| x c 2", "RHS| r c 9|BOUNDS| PL b x"):                                  "[4] map[x:4]",
	model("", " G c", " x z 1 c 1", "RHS| r c -8|BOUNDS| UP b x -2"):                                               "[-8] map[x:-8] m: variables with only a negative",
	model("", " G c", " x z 1 c 1", "RHS| r c 1| s c 9|BOUNDS| SC b x 9| LO b x 4"):                                "[4] map[x:4] m: only the first set of RHS",
	model("", "", " x z 1", "BOUNDS| SC b x 9| LO b x 4"):                                                          "[0] map[x:0]",
	model("", " G c", " x z 1 c 2", "RHS| r c -3|BOUNDS| MI x| UI x 1e30"):                                         "[-1] map[x:-1]",
	model("", " G  my row", "    my x      z         1              my row    2", "RHS|              my row    6"): "[3] map[my x:3]",

	model("", "", " x z -1", ""):                          `the variable "x" needs an upper bound, as the constraints give it none; add a line such as " UP BND x 1000"`,
	model("", "", " x z -1", "BOUNDS| UP BND x 1000"):     "[-1000]",
	model("", "", " x z 1", "BOUNDS| FR b x"):             `the variable "x" needs a lower bound`,
	model("", "", " x z 1", "BOUNDS| LO b x 2| UP b x 1"): `moco: no feasible solution: the bounds and constraints leave no value for "x"`,
	model("", "", " x y 1", ""):                           `m, line 7: there is no row "y"`,
	model("", "", " x z 1,5", ""):                         `m, line 7: "1,5" has a comma`,
	model("", "", " x z 1| x z 2", ""):                    `m: the column "x" has two coefficients`,
	model("", " L z", " x z 1", ""):                       `m, line 5: the row "z" is defined twice`,
	model("", "", " x z 1", "BOUNDS| XX b x 1"):           `m, line 9: "XX" is no type of bound`,
	model("", "", " x z 1", "BOUNDS| BV b y"):             `m, line 9: there is no column "y"`,
	model("", "", " x z 1", "QUADOBJ| x x 1"):             "m, line 8: the section QUADOBJ is not supported",
	"NAME t\nROWS\n N z\n":                                "m: the file is cut short",
	"Minimize\n obj: x\nEnd\n":                            "m, line 1: want a section of MPS",
	"":                                                    "m: this is not MPS",
}

func TestFiles(t *testing.T) {
	for text, want := range cases {
		f, result, err := solve(t.Context(), text)
		got := fmt.Sprint(err)
		if err == nil {
			s := result.Solutions[0]
			got = fmt.Sprint(s.Worst, " ", f.Values(s), " ", strings.Join(f.Warnings, " "))
		}
		if !strings.HasPrefix(got, want) || err != nil && !errors.Is(err, moco.ErrInvalid) && !errors.Is(err, moco.ErrInfeasible) {
			t.Errorf("%q:\n got %s\nwant %s", text, got, want)
		}
	}
}

// drawFile writes a model in the fixed format, which is free too. Its bounds are often open.
func drawFile(rng *rand.Rand) string {
	line := func(kind, a, b string, x float64) string {
		return fmt.Sprintf(" %-2s %-8s  %-8s  %12v\n", kind, a, b, x)
	}
	rows, columns, sides, ranges, bounds := "", "", "", "", ""
	m := 1 + rng.IntN(3)
	for i := range m {
		name := fmt.Sprint("r", i)
		rows += fmt.Sprintf(" %c  %s\n", "LLGGE"[rng.IntN(5)], name)
		if sides += line("", "rhs", name, float64(rng.IntN(20)-4)); rng.IntN(3) == 0 {
			ranges += line("", "rng", name, float64(rng.IntN(13)-6))
		}
	}
	for j := range 2 + rng.IntN(3) {
		name, marked := fmt.Sprint("x", j), rng.IntN(3) == 0
		entries := line("", name, "z", float64(rng.IntN(12)-3))
		for i := range m {
			entries += line("", name, fmt.Sprint("r", i), float64(rng.IntN(12)-2)/2)
		}
		kinds := strings.Fields([]string{"", "UP", "LO UP", "FX", "MI UP", "FR", "PL", "BV", "LI UI", "LO"}[rng.IntN(10)])
		if marked {
			entries = "    M         'MARKER'                 'INTORG'\n" + entries + "    M         'MARKER'                 'INTEND'\n"
			kinds = [][]string{nil, {"UP"}, {"LO", "UP"}}[rng.IntN(3)] // on which the two solvers agree
		}
		for _, kind := range kinds {
			x := float64(1 + rng.IntN(6))
			if kind[0] == 'L' {
				x -= 5
			}
			bounds += line(kind, "bnd", name, x)
		}
		columns += entries
	}
	return "NAME          t\nROWS\n N  z\n" + rows + "COLUMNS\n" + columns + "RHS\n" + sides + "RANGES\n" + ranges + "BOUNDS\n" + bounds + "ENDATA\n"
}

func TestAgreesWithWhatTheSolversRead(t *testing.T) {
	dir, solved := t.TempDir(), 0
	in, out := filepath.Join(dir, "in.mps"), filepath.Join(dir, "out")
	readers := map[*regexp.Regexp][]string{
		regexp.MustCompile(`Status: +(?:INTEGER )?OPTIMAL\nObjective: +z = (\S+)`): {"glpsol", "--tmlim", "2", "--mps", in, "-o", out},
		regexp.MustCompile(`^Optimal - objective value (\S+)`):                     {"cbc", in, "sec", "2", "preprocess", "off", "solve", "solu", out},
	}
	testkit.Check(t, func(t *rapid.T) {
		text := drawFile(rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "file"), 0)))
		_, result, err := solve(t.Context(), text)
		if err != nil && strings.Contains(err.Error(), "as the constraints give it none") {
			return
		} else if err != nil && !errors.Is(err, moco.ErrInfeasible) || os.WriteFile(in, []byte(text), 0o644) != nil {
			t.Fatalf("%v:\n%s", err, text)
		}
		for pattern, words := range readers {
			if _, missing := exec.LookPath(words[0]); missing != nil {
				continue
			}
			os.Remove(out)
			log, crash := exec.Command(words[0], words[1:]...).CombinedOutput()
			if crash != nil && bytes.Contains(log, []byte("Assertion")) {
				continue // it has no answer to compare with
			}
			answer, _ := os.ReadFile(out)
			if m := pattern.FindSubmatch(answer); m == nil != (err != nil) {
				t.Fatalf("we give %v, and %s %s%s\n%s", err, words[0], log, answer, text)
			} else if m != nil {
				want, _ := strconv.ParseFloat(string(m[1]), 64)
				if solved++; math.Abs(result.Solutions[0].Worst[0]-want) > 1e-4*(1+math.Abs(want)) {
					t.Fatalf("we give %v, and %s %v:\n%s", result.Solutions[0].Worst, words[0], want, text)
				}
			}
		}
	})
	if solved < 3 || solved < 10 && !testing.Short() { // a short run draws fewer files
		t.Errorf("only %d optima were compared", solved)
	}
}

func TestPublishedFront(t *testing.T) {
	testkit.Bulky(t)
	read := func(name string) string {
		text, err := os.ReadFile(testkit.Shared(t, "mps/moip_2_30_1_knapsack."+name))
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	_, result, err := solve(t.Context(), read("mop"))
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, s := range slices.Backward(result.Solutions) {
		got = append(got, fmt.Sprintf("%v\t%v", s.Worst[0], s.Worst[1]))
	}
	if want := regexp.MustCompile(`-\d+\t-\d+`).FindAllString(read("out"), -1); len(want) != 70 || !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func FuzzRead(f *testing.F) {
	for text := range cases {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		file, err := mps.Read("m", strings.NewReader(text))
		if err == nil {
			_, err = file.Model()
		}
		if err != nil && !errors.Is(err, moco.ErrInvalid) && !errors.Is(err, moco.ErrInfeasible) {
			t.Fatal(err)
		}
	})
}
