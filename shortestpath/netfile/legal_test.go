package netfile_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/robustmoco/robustmoco/internal/testing/testkit"
	"github.com/robustmoco/robustmoco/shortestpath"
	"github.com/robustmoco/robustmoco/shortestpath/netfile"
)

// An inspector knows what a map allows the lorry with its dangerous goods. It goes from node
// to node of the raw map, and knows only the tags that the test maps have.
type inspector struct {
	nodes map[int64]*rawElement
	steps map[int64][]rawStep
	rules map[int64][]rawRule // by the way that they begin with
}

type rawStep struct {
	way, to int64
	metres  float64
	local   bool
}

type rawRule struct {
	only bool
	ways []int64
	node int64 // or 0 if it goes via ways
}

// A position is a node with what matters of the way to it.
type position struct {
	node, previous int64
	ways           [4]int64 // the latest first, as far as a rule can look back
	kinds          string   // of road so far, each run written once
}

var (
	drivable = regexp.MustCompile(`^((motorway|trunk|primary|secondary|tertiary)(_link)?|unclassified|residential|living_street|service)$`)
	forbids  = regexp.MustCompile(`^(no|private|permit|psv|bus|emergency|agricultural|forestry)$`)
	restrict = regexp.MustCompile(`^(destination|delivery|customers)$`)
	opens    = regexp.MustCompile(`^(|gate|lift_gate|swing_gate|toll_booth|entrance|kerb|cattle_grid|border_control|height_restrictor)$`)
)

func access(e *rawElement) string {
	return e.tag("hgv", "motorcar", "motor_vehicle", "vehicle", "access")
}

func bars(e *rawElement) bool {
	for key, own := range map[string]float64{"maxweight": 26, "maxaxleload": 11.5, "maxheight": 3.6, "maxwidth": 2.55, "maxlength": 10} {
		if most, err := strconv.ParseFloat(strings.TrimRight(e.tag(key), " mt"), 64); err == nil && most < own {
			return true
		}
	}
	return forbids.MatchString(access(e)) || e.tag("hazmat", "hazmat:A") == "no"
}

func newInspector(m rawMap) *inspector {
	in := &inspector{map[int64]*rawElement{}, map[int64][]rawStep{}, map[int64][]rawRule{}}
	for i, n := range m.Nodes {
		in.nodes[n.ID] = &m.Nodes[i]
	}
	known := map[int64]bool{}
	for _, w := range m.Ways {
		if known[w.ID] = drivable.MatchString(w.tag("highway")); !known[w.ID] || bars(&w) || w.tag("service") == "emergency_access" && access(&w) == "" {
			continue
		}
		oneway, local := w.tag("oneway"), restrict.MatchString(access(&w)) || restrict.MatchString(w.tag("hazmat", "hazmat:A"))
		if oneway == "" && (w.tag("junction") == "roundabout" || w.tag("highway") == "motorway") {
			oneway = "yes"
		}
		for i := 1; i < len(w.Refs); i++ {
			a, b := in.nodes[w.Refs[i-1].Ref], in.nodes[w.Refs[i].Ref]
			if a == nil || b == nil {
				continue
			}
			metres := 6371008.8 * math.Pi / 180 * math.Hypot(a.Lat-b.Lat, (a.Lon-b.Lon)*math.Cos((a.Lat+b.Lat)*math.Pi/360))
			if forward := w.tag("motor_vehicle:forward", "hazmat:A:forward"); oneway != "-1" && forward != "no" {
				in.steps[a.ID] = append(in.steps[a.ID], rawStep{w.ID, b.ID, metres, local || forward == "destination"})
			}
			if oneway != "yes" && w.tag("motor_vehicle:backward", "oneway:motor_vehicle") == "" {
				in.steps[b.ID] = append(in.steps[b.ID], rawStep{w.ID, a.ID, metres, local})
			}
		}
	}
	for _, r := range m.Relations {
		rule := rawRule{only: strings.HasPrefix(r.tag("restriction"), "only_")}
		for _, role := range list("from", "via", "to") {
			for _, member := range r.Members {
				if member.Role == role && member.Type == "way" {
					rule.ways = append(rule.ways, member.Ref)
				} else if member.Role == role {
					rule.node = member.Ref
				}
			}
		}
		whole := len(rule.ways) >= 2 && !slices.ContainsFunc(rule.ways, func(id int64) bool { return !known[id] })
		if r.tag("type") == "restriction" && r.tag("restriction") != "" && whole {
			in.rules[rule.ways[0]] = append(in.rules[rule.ways[0]], rule)
		}
	}
	return in
}

// move returns the position after a step, unless that is not allowed.
func (in *inspector) move(p position, s rawStep) (position, bool) {
	n := in.nodes[p.node]
	if p.previous != 0 && (bars(n) || access(n) == "" && !opens.MatchString(n.tag("barrier"))) {
		return p, false
	}
	for back, way := range p.ways {
		for _, r := range in.rules[way] {
			taken := slices.Clone(p.ways[:back+1])
			if slices.Reverse(taken); len(r.ways) != back+2 || !slices.Equal(taken, r.ways[:back+1]) || r.node != 0 && r.node != p.node || r.node == 0 && s.way == p.ways[0] {
				continue
			}
			if named := s.way == r.ways[back+1] && (s.way != way || s.to == p.previous); named != r.only {
				return p, false
			}
		}
	}
	if kind := map[bool]string{true: "l", false: "t"}[s.local]; !strings.HasSuffix(p.kinds, kind) {
		p.kinds += kind
	}
	if s.way != p.ways[0] {
		p.ways = [4]int64{s.way, p.ways[0], p.ways[1], p.ways[2]}
		for i := 3; i > 0 && !slices.ContainsFunc(in.rules[p.ways[i]], func(r rawRule) bool { return r.node == 0 }); i-- {
			p.ways[i] = 0
		}
	}
	p.node, p.previous = s.to, p.node
	return p, strings.Contains("ltl", p.kinds)
}

// walk returns an error unless the lorry may drive the route.
func (in *inspector) walk(start int64, route shortestpath.Path[netfile.Link]) error {
	p := position{node: start}
	for _, link := range route.Elements {
		first := true
		for x, y := range link.Shape() {
			if first {
				first = false
				continue
			}
			i := slices.IndexFunc(in.steps[p.node], func(s rawStep) bool {
				return fmt.Sprint(s.way) == link.Name() && math.Hypot(in.nodes[s.to].Lon-x, in.nodes[s.to].Lat-y) < 1e-7
			})
			ok := i >= 0
			if ok {
				p, ok = in.move(p, in.steps[p.node][i])
			}
			if !ok {
				return fmt.Errorf("at node %d, it may not go on along way %s", p.node, link.Name())
			}
		}
	}
	return nil
}

// distances returns the lengths of the shortest legal routes from a node, which turn round
// only at the given junctions, and take roads for destination traffic only if local is set.
func (in *inspector) distances(start int64, junctions map[int64]bool, local bool) map[int64]float64 {
	best, nearest := map[position]float64{{node: start}: 0}, map[int64]float64{start: 0}
	for queue := []position{{node: start}}; len(queue) > 0; queue = queue[1:] {
		p := queue[0]
		for _, s := range in.steps[p.node] {
			next, ok := in.move(p, s)
			if old, seen := best[next]; ok && (local || !s.local) && (s.to != p.previous || junctions[p.node]) && (!seen || best[p]+s.metres < old) {
				best[next], queue = best[p]+s.metres, append(queue, next)
				if old, seen := nearest[s.to]; !seen || best[next] < old {
					nearest[s.to] = best[next]
				}
			}
		}
	}
	return nearest
}

var realMaps = list("osm-helsinki/Helsinki.osm.pbf", "osm-moscow/moscow.osm.gz", "osm-monaco/monaco.osm.gz")

func TestRoutesAreLegalAndNoneIsLost(t *testing.T) {
	testkit.Bulky(t)
	for _, name := range realMaps {
		path := testkit.Shared(t, "networks/"+name)
		in := newInspector(readRaw(t, path))
		n, err := netfile.ReadFiles(list(path), &netfile.Options{Vehicle: lorry, Hazmat: true, Objectives: list("length", "time")})
		if err != nil {
			t.Fatal(err)
		}
		n.Objectives[1].Gamma = 3
		prepared, err := shortestpath.NewNetwork(n.Graph, n.Objectives)
		if err != nil {
			t.Fatal(err)
		}
		id := func(node *netfile.Node) int64 { id, _ := strconv.ParseInt(node.String(), 10, 64); return id }
		nodes, junctions, rng, routes := slices.Collect(n.Nodes()), map[int64]bool{}, rand.New(rand.NewPCG(1, 2)), 0
		for _, node := range nodes {
			junctions[id(node)] = true
		}
		for range 20 {
			from := nodes[rng.IntN(len(nodes))]
			least, most := in.distances(id(from), junctions, true), in.distances(id(from), junctions, false)
			for range 25 {
				to := nodes[rng.IntN(len(nodes))]
				result, err := prepared.Solve(t.Context(), from, to, nil)
				got := math.Inf(1)
				if err == nil {
					got = result.Paths[0].Worst[0]
				}
				if low, ok := least[id(to)]; ok != (err == nil) || got < low-0.1 || most[id(to)] > 0 && got > most[id(to)]+0.1 {
					t.Errorf("%s from %v to %v: got %v m, want %v to %v; %v", name, from, to, got, low, most[id(to)], n.Obstacles(from, to))
				}
				for _, p := range result.Paths {
					if routes++; in.walk(id(from), p) != nil {
						t.Errorf("%s from %v to %v: %v", name, from, to, in.walk(id(from), p))
					}
				}
			}
		}
		if t.Logf("%s: %d routes", name, routes); routes < 100 {
			t.Errorf("%s has only %d routes", name, routes)
		}
	}
}

// BenchmarkTurns reports how much turn restrictions add to the time and memory of queries.
func BenchmarkTurns(b *testing.B) {
	for _, name := range realMaps[:2] {
		b.Run(name[4:strings.IndexByte(name, '/')], func(b *testing.B) {
			var seconds, bytes [2]float64
			var queries [2]func(from, to string) error
			var names []string
			for i, ignore := range []bool{false, true} {
				n, err := netfile.ReadFiles(list(testkit.Shared(b, "networks/"+name)), &netfile.Options{IgnoreTurns: ignore})
				if err != nil {
					b.Fatal(err)
				}
				n.Objectives[0].Gamma, names = 5, nil
				prepared, _ := shortestpath.NewNetwork(n.Graph, n.Objectives)
				for node := range n.Nodes() {
					names = append(names, node.String())
				}
				queries[i] = func(from, to string) error {
					start, end, _ := n.Locate(from, to)
					_, err := prepared.Solve(b.Context(), start.Node, end.Node, &shortestpath.Settings{Workers: 1})
					return err
				}
			}
			var pairs [][2]string
			for rng := rand.New(rand.NewPCG(1, 2)); len(pairs) < 300; {
				if from, to := names[rng.IntN(len(names))], names[rng.IntN(len(names))]; queries[0](from, to) == nil {
					pairs = append(pairs, [2]string{from, to})
				}
			}
			for b.Loop() {
				for i, query := range queries {
					var before, after runtime.MemStats
					runtime.ReadMemStats(&before)
					start := time.Now()
					for _, pair := range pairs {
						_ = query(pair[0], pair[1]) // it has a route
					}
					seconds[i] += time.Since(start).Seconds()
					runtime.ReadMemStats(&after)
					bytes[i] += float64(after.TotalAlloc - before.TotalAlloc)
				}
			}
			b.ReportMetric(seconds[0]/seconds[1], "time-ratio")
			b.ReportMetric(bytes[0]/bytes[1], "memory-ratio")
		})
	}
}
