package shortestpath_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/robustmoco/robustmoco/pareto"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"
	"pgregory.net/rapid"

	"github.com/robustmoco/robustmoco/internal/testing/testkit"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/robust"
	"github.com/robustmoco/robustmoco/shortestpath"
)

// A move is a link with the nodes between which it is travelled.
type move struct{ link, from, to int }

// A rule is a turn. Its cost is an element of the model.
type rule struct {
	moves   []move
	anyLine bool
	element int // or -1 for a ban
}

// A journey is a sample with rules and stops.
type journey struct {
	*sample
	rules  []rule
	turns  []shortestpath.Turn
	closed map[int]bool
	stops  [][]int
}

// A journey's graph is passed through one of these, by its kind.
type (
	simpleTurns struct {
		graph.Directed
		turnList
	}
	undirectedTurns struct {
		graph.Undirected
		turnList
	}
	turnList []shortestpath.Turn
	lines    interface{ Lines(u, v int64) graph.Lines }
)

func (l turnList) Turns() []shortestpath.Turn { return l }

func (j *journey) withTurns() graph.Graph {
	m, parallel := j.graph.(lines)
	switch g, directed := j.graph.(graph.Directed); {
	case directed && parallel:
		return struct {
			simpleTurns
			lines
		}{simpleTurns{g, j.turns}, m}
	case directed:
		return simpleTurns{g, j.turns}
	case parallel:
		return struct {
			undirectedTurns
			lines
		}{undirectedTurns{j.graph.(graph.Undirected), j.turns}, m}
	}
	return undirectedTurns{j.graph.(graph.Undirected), j.turns}
}

func (s *sample) moves(v int) (moves []move) {
	for l, e := range s.ends {
		if e[0] == v {
			moves = append(moves, move{l, v, e[1]})
		} else if e[1] == v && s.undirected {
			moves = append(moves, move{l, v, e[0]})
		}
	}
	return moves
}

func drawJourney(t *rapid.T) *journey {
	j := &journey{sample: rapid.Custom(drawSample).Filter(func(s *sample) bool { return len(s.ends) <= 12 }).Draw(t, "sample"), closed: map[int]bool{}}
	rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "journey"), 1))
	n, local, closed := len(j.nodes), rng.IntN(3) == 0, rng.IntN(3) == 0
	j.local = map[int]bool{}
	for l := range j.ends {
		j.local[l], j.closed[l] = local && rng.IntN(3) == 0, closed && rng.IntN(5) == 0
	}
	j.build(j.lines != nil)
	priced := rng.IntN(3) == 0 && !slices.ContainsFunc(j.model.Goals, func(g testkit.Goal) bool { return g.Coarse })
	for range rng.IntN(3) * rng.IntN(5) {
		r, v := rule{anyLine: j.lines == nil || rng.IntN(3) == 0, element: -1}, rng.IntN(n)
		turn := shortestpath.Turn{Nodes: []graph.Node{j.nodes[v]}, Banned: !priced || rng.IntN(2) == 0}
		for steps := 2 + rng.IntN(4)/3; steps > 0 && j.moves(v) != nil; steps-- {
			m := j.moves(v)[rng.IntN(len(j.moves(v)))]
			if r.moves, turn.Nodes, v = append(r.moves, m), append(turn.Nodes, j.nodes[m.to]), m.to; !r.anyLine {
				turn.Lines = append(turn.Lines, j.lines[m.link])
			}
		}
		for i := 0; i < len(j.model.Goals) && !turn.Banned; i++ {
			g := &j.model.Goals[i]
			r.element, g.Nominal, g.Deviation = len(g.Nominal), append(g.Nominal, rng.Int64N(9)), append(g.Deviation, 0)
			cost, _ := testkit.Objectives(j.model, testkit.Identity)[i].Cost(r.element)
			turn.Costs = append(turn.Costs, cost)
		}
		if len(r.moves) >= 2 {
			j.rules, j.turns = append(j.rules, r), append(j.turns, turn)
		}
	}
	for i := range 2 + rng.IntN(4)/2 + rng.IntN(8)/7 {
		j.stops = append(j.stops, []int{rng.IntN(n)})
		for rng.IntN(5) == 0 {
			j.stops[i] = append(j.stops[i], rng.IntN(n))
		}
	}
	j.stops[0][0], j.stops[len(j.stops)-1][0] = 0, n-1
	j.model.DrawWishes(t, j.walks())
	return j
}

// A progress is how far a walk has come: its leg, and the kinds of link in that, with
// neighbours of one kind written once.
type progress struct {
	leg   int
	kinds string
}

// A walk is some moves, with the elements that they add up to.
type walk struct {
	start, at int
	moves     []move
	set       []int
	progress
}

// readings returns w, and w with as many more stops counted as it has reached.
func (j *journey) readings(w walk) (all []walk) {
	for all = []walk{w}; w.leg+2 < len(j.stops) && slices.Contains(j.stops[w.leg+1], w.at); all = append(all, w) {
		w.progress = progress{leg: w.leg + 1}
	}
	return all
}

func (j *journey) done(w walk) bool {
	return w.leg+2 == len(j.stops) && slices.Contains(j.stops[w.leg+1], w.at)
}

// extend returns the readings of a walk after one more move, and none if that is not allowed.
func (j *journey) extend(w walk, m move) []walk {
	if j.closed[m.link] || j.nodes[w.at].terminal && w.kinds != "" {
		return nil
	}
	if kind := map[bool]string{true: "l", false: "t"}[j.local[m.link]]; !strings.HasSuffix(w.kinds, kind) {
		w.kinds += kind
	}
	w.at, w.moves, w.set = m.to, append(slices.Clip(w.moves), m), append(slices.Clip(w.set), m.link)
	for _, r := range j.rules {
		if slices.EqualFunc(w.moves[max(0, len(w.moves)-len(r.moves)):], r.moves, func(a, b move) bool {
			return a.from == b.from && a.to == b.to && (r.anyLine || a.link == b.link)
		}) {
			if w.set = append(w.set, r.element); r.element < 0 {
				return nil
			}
		}
	}
	if !strings.Contains("ltl", w.kinds) {
		return nil
	}
	return j.readings(w)
}

// walks lists the sets of the journey's walks, shortest first. It leaves out a walk that has
// all the elements of another which can go on in the same ways.
func (j *journey) walks() (sets [][]int) {
	var queue []walk
	for _, v := range j.stops[0] {
		queue = append(queue, j.readings(walk{start: v, at: v})...)
	}
	type situation struct {
		start, at int
		last      [2]move
		progress
	}
	seen := map[situation][][32]uint8{}
	for ; len(queue) > 0; queue = queue[1:] {
		w := queue[0]
		key, counts := situation{start: w.start, at: w.at, progress: w.progress}, [32]uint8{}
		for _, r := range j.rules {
			copy(key.last[:len(r.moves)-1], slices.Collect(func(yield func(move) bool) {
				for _, m := range slices.Backward(w.moves[max(0, len(w.moves)-2):]) {
					yield(move{m.link + 1, m.from, m.to})
				}
			}))
		}
		for _, e := range w.set {
			counts[e]++
		}
		if slices.ContainsFunc(seen[key], func(other [32]uint8) bool { return pareto.Covers(other[:], counts[:]) }) {
			continue
		}
		if seen[key] = append(seen[key], counts); j.done(w) {
			sets = append(sets, w.set)
		}
		for _, m := range j.moves(w.at) {
			queue = append(queue, j.extend(w, m)...)
		}
	}
	return sets
}

// verify walks each path, and compares them all with enumeration.
func (j *journey) verify(got []shortestpath.Path[numbered], err error) error {
	sets := j.walks()
	var solutions []robust.Solution[int]
	for _, p := range got {
		index := func(i int) int { return slices.Index(j.nodes, p.Nodes[i].(place)) }
		walks := j.readings(walk{at: index(0)})
		for i, link := range p.Elements {
			var next []walk
			for _, w := range walks {
				if m := (move{link.number(), index(i), index(i + 1)}); slices.Contains(j.moves(w.at), m) {
					next = append(next, j.extend(w, m)...)
				}
			}
			walks = next
		}
		if !slices.Contains(j.stops[0], index(0)) || !slices.ContainsFunc(walks, j.done) {
			return fmt.Errorf("the path %v is not allowed", p.Nodes)
		}
		sets, solutions = append(sets, walks[0].set), append(solutions, robust.Solution[int]{Elements: walks[0].set, Worst: p.Worst, Nominal: p.Nominal})
	}
	return testkit.Verify(j.model, sets, testkit.Identity, solutions, err)
}

// network returns the view for a journey, and its two ends.
func (j *journey) network(t *rapid.T) (n *shortestpath.Network[numbered], from, to graph.Node) {
	n, err := shortestpath.NewNetwork(j.withTurns(), j.objectives)
	if err != nil {
		t.Fatal(err)
	}
	var stops []graph.Node
	for _, stop := range j.stops {
		var nodes []graph.Node
		for _, v := range stop {
			nodes = append(nodes, j.nodes[v])
		}
		stops = append(stops, shortestpath.AnyOf(nodes...))
	}
	return perhapsContracted(t, n, j.objectives).Without(func(l numbered) bool { return j.closed[l.number()] }).Via(stops[1 : len(stops)-1]...), stops[0], stops[len(stops)-1]
}

func TestJourneysAgreeWithEnumeration(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		j := drawJourney(t)
		n, from, to := j.network(t)
		r, err := n.Solve(t.Context(), from, to, j.settings(rapid.SampledFrom(algorithms).Draw(t, "algorithm"), 2))
		if r == nil {
			t.Fatal(err)
		} else if err := j.verify(r.Paths, err); err != nil {
			t.Fatalf("%+v: %v", j, err)
		}
		tree, err := n.SolveAll(t.Context(), from, j.settings(shortestpath.Auto, 1))
		if err != nil && !errors.Is(err, moco.ErrInfeasible) {
			t.Fatal(err)
		}
		end, total := rapid.IntRange(0, len(j.nodes)-1).Draw(t, "end"), 0
		for _, node := range j.nodes {
			total += len(tree.To(node))
		}
		paths := tree.To(j.nodes[end])
		if j.stops[len(j.stops)-1], err = []int{end}, nil; paths == nil {
			err = moco.ErrInfeasible
		}
		if err := j.verify(paths, err); err != nil || total != tree.Stats.Solutions {
			t.Fatalf("%+v: %d paths of %d to all: %v", j, total, tree.Stats.Solutions, err)
		}
	})
}

func TestProblemKeepsBannedTurns(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		j := drawJourney(t)
		j.stops, j.closed = [][]int{{0}, {len(j.nodes) - 1}}, nil
		p, err := shortestpath.NewProblem[numbered](j.withTurns(), j.nodes[0], j.nodes[len(j.nodes)-1])
		if slices.ContainsFunc(j.rules, func(r rule) bool { return r.element >= 0 }) && errors.Is(err, moco.ErrInvalid) {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		j.model.Epsilon = 0
		r, _ := robust.Solve(t.Context(), p, j.objectives, &robust.Settings{Limits: j.model.Limits})
		n, from, to := j.network(t)
		want, _ := n.Solve(t.Context(), from, to, j.settings(shortestpath.LSA, 1))
		if !slices.EqualFunc(r.Solutions, want.Paths, func(s robust.Solution[numbered], p shortestpath.Path[numbered]) bool {
			return slices.Equal(s.Worst, p.Worst)
		}) {
			t.Fatalf("got %v, want %v", r.Solutions, want.Paths)
		}
	})
}

// Costs with all their digits leave no room for a second layer at the network's own scale.
func TestTripThatOutgrowsTheScale(t *testing.T) {
	g := digraph(from(0, 1, 400/3.0, 0), from(1, 0, 2000/3.0, 0))
	n := must(shortestpath.NewNetwork(g, budgets(0)))(t)
	r := must(n.Via(simple.Node(1), simple.Node(0)).Solve(t.Context(), simple.Node(0), simple.Node(1), nil))(t)
	if got := r.Paths[0].Worst[0]; math.Abs(got-2800/3.0) > 2*r.Resolution[0] || r.Resolution[0] <= n.Resolution()[0] {
		t.Errorf("got %v to within %v, want 933.33… to within more than %v", got, r.Resolution, n.Resolution())
	}
}

func TestBadTurnsAndStops(t *testing.T) {
	g, objectives := town()
	turn := func(turn shortestpath.Turn) error {
		return errorOf(shortestpath.NewNetwork(undirectedTurns{g.(graph.Undirected), turnList{turn}}, objectives))
	}
	corner, n := []graph.Node{depot, ring, port}, townNetwork()
	for want, err := range map[string]error{
		"turn 0: it has 2 nodes":             turn(shortestpath.Turn{Nodes: corner[:2]}),
		"turn 0: it has 1 lines for 3 nodes": turn(shortestpath.Turn{Nodes: corner, Lines: []int64{1}}),
		"no such link from 0 to 2":           turn(shortestpath.Turn{Nodes: corner, Lines: []int64{1, 2}}),
		"no such link from 0 to 4":           turn(shortestpath.Turn{Nodes: []graph.Node{depot, port, ring}}),
		"no such node: nil":                  turn(shortestpath.Turn{Nodes: []graph.Node{depot, nil, ring}}),
		"set Banned":                         turn(shortestpath.Turn{Nodes: corner, Costs: []float64{math.Inf(1), 0}}),
		"one for each of the 2 objectives":   turn(shortestpath.Turn{Nodes: corner, Costs: []float64{1}}),
		"the via point is 9":                 errorOf(n.Via(simple.Node(9)).Solve(t.Context(), depot, port, nil)),
		"the destination is nil":             errorOf(n.Solve(t.Context(), depot, shortestpath.AnyOf(port, nil), nil)),
		`the start is "any of []"`:           errorOf(n.Solve(t.Context(), shortestpath.AnyOf(), port, nil)),
		"use NewNetwork":                     errorOf(shortestpath.NewProblem[road](g, shortestpath.AnyOf(depot, ring), port)),
		"not made by NewNetwork":             errorOf(new(shortestpath.Network[road]).Via(ring).Without(nil).Solve(t.Context(), depot, port, nil)),
	} {
		if !errors.Is(err, moco.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
