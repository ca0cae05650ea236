package shortestpath_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/robustmoco/robustmoco/internal/testing/testkit"
	"github.com/robustmoco/robustmoco/robust"
	"github.com/robustmoco/robustmoco/shortestpath"
	"github.com/robustmoco/robustmoco/shortestpath/netfile"
)

// newYork has random pairs of nodes.
var newYork = strings.Fields(`
	70446:33087 133730:61824 259751:235663 247593:199028 110077:49210
	255778:14863 204373:226895 1105:233512 139634:119938 53597:166425
	16038:11704 13341:4827 199861:113561 221311:15226 116231:229580
	259949:122204 181247:121041 114705:240965 151930:11267 218199:52429`)

// BenchmarkLarge times sets of queries on public networks, with deviations where the
// files have none.
func BenchmarkLarge(b *testing.B) {
	ny, netmaker := []string{"dimacs/USA-road-d.NY.gr.gz", "dimacs/USA-road-t.NY.gr.gz"}, []string{"dimacs/netmaker.gr"}
	for _, c := range []struct {
		name             string
		files, queries   []string
		deviation, gamma float64
	}{
		{"new-york", ny, newYork[:10], 0, 0},
		{"new-york", ny, newYork, 0.3, 5},
		{"netmaker", netmaker, []string{"0:2500", "0:5000", "0:9000"}, 0.5, 3},
		{"netmaker", netmaker, []string{"0:2500", "0:5000", "0:9000"}, 0.5, 10},
		{"chicago-length", []string{"roads/chicago.csv"}, []string{"11748:9110"}, 0, 0},
		{"chicago-length", []string{"roads/chicago.csv"}, []string{"11748:9110"}, 0, 2},
		{"chicago-length", []string{"roads/chicago.csv"}, []string{"11748:9110"}, 0, 5},
	} {
		b.Run(fmt.Sprintf("%s/gamma=%v", c.name, c.gamma), func(b *testing.B) {
			var paths []string
			for _, name := range c.files {
				paths = append(paths, testkit.Shared(b, name))
			}
			file := must(netfile.ReadFiles(paths, &netfile.Options{Deviation: c.deviation}))(b)
			if c.name == "chicago-length" {
				file.Objectives = append(file.Objectives, chicagoLength(b))
			}
			n := must(must(shortestpath.NewNetwork(file.Graph, file.Objectives))(b).WithGamma(c.gamma))(b)
			for _, s := range []shortestpath.Settings{{Workers: 1}, {Workers: 2}, {Workers: 1, Epsilon: 0.01}} {
				b.Run(fmt.Sprintf("epsilon=%v/workers=%d", s.Epsilon, s.Workers), func(b *testing.B) {
					found := 0
					for b.Loop() {
						for _, query := range c.queries {
							from, to, _ := strings.Cut(query, ":")
							found += len(roadQuery{network: n, from: must(file.Node(from))(b), to: must(file.Node(to))(b)}.solve(b, s).Paths)
						}
					}
					b.ReportMetric(float64(found)/float64(b.N), "paths")
				})
			}
		})
	}
}

// chicagoLength is the links' length in hundredths of a mile, with a deviation of up to half.
func chicagoLength(b *testing.B) robust.Objective[netfile.Link] {
	file := must(netfile.ReadFiles([]string{testkit.Shared(b, "tntp/ChicagoRegional_net.tntp")}, &netfile.Options{Objectives: []string{"length"}}))(b)
	lengths := map[string]int64{}
	for l := range file.Links() {
		miles, _ := file.Objectives[0].Cost(l)
		lengths[fmt.Sprint(l.From(), l.To())] = int64(math.Round(100 * miles))
	}
	return robust.Objective[netfile.Link]{Name: "length", Cost: func(l netfile.Link) (float64, float64) {
		length := lengths[fmt.Sprint(l.From(), l.To())]
		return float64(length), float64((31*(l.ID()-1) + 34) % (length/2 + 1))
	}}
}
