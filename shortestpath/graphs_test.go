package shortestpath_test

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/multi"
	"gonum.org/v1/gonum/graph/simple"
	"pgregory.net/rapid"

	"github.com/robustmoco/robustmoco/internal/testing/testkit"
	"github.com/robustmoco/robustmoco/robust"
	"github.com/robustmoco/robustmoco/shortestpath"
)

// A numbered link knows its place in a testkit.Model.
type numbered interface {
	shortestpath.Link
	number() int
}

// These lose their number when gonum reverses them.
type (
	numberedEdge struct {
		simple.Edge
		n     int
		local bool
	}
	numberedLine struct {
		multi.Line
		n     int
		local bool
	}
)

func (e numberedEdge) number() int { return e.n }
func (l numberedLine) number() int { return l.n }

func (e numberedEdge) Local() bool { return e.local }
func (l numberedLine) Local() bool { return l.local }

type place struct {
	id       int64
	terminal bool
}

func (p place) ID() int64      { return p.id }
func (p place) Terminal() bool { return p.terminal }

// A sample is a random graph with objectives, and its links as plain numbers.
type sample struct {
	graph      graph.Graph
	nodes      []place
	ends       [][2]int // by link
	lines      []int64  // by link, its ID in a multigraph
	local      map[int]bool
	undirected bool
	model      *testkit.Model
	objectives []robust.Objective[numbered]
}

// drawSample draws a graph of any kind. Half are layered, which gives long paths
// and large fronts; the rest are dense with cycles.
func drawSample(t *rapid.T) *sample {
	rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "shape"), 0))
	s := &sample{undirected: rng.IntN(3) == 0}
	parallel, layered := rng.IntN(2) == 0, rng.IntN(2) == 0
	n, stride := 1+rng.IntN(8), []int64{1, 1e17, -7}[rng.IntN(3)]
	if layered {
		n += 3
	}
	for v := range n {
		s.nodes = append(s.nodes, place{int64(v-2) * stride, rng.IntN(25) == 0})
	}
	for i := range n + rng.IntN(2*n) {
		u, v := rng.IntN(n), rng.IntN(n)
		if layered && i < n-1 {
			u, v = i, i+1
		} else if layered {
			v = min(max(u+[]int{1, 1, 2, 2, 3, -1}[rng.IntN(6)], 0), n-1)
		}
		taken := slices.Contains(s.ends, [2]int{u, v}) || s.undirected && slices.Contains(s.ends, [2]int{v, u})
		if parallel || u != v && !taken {
			s.ends = append(s.ends, [2]int{u, v})
		}
	}
	s.build(parallel)
	s.model = testkit.DrawModel(t, len(s.ends), false)
	for _, g := range s.model.Goals {
		if s.undirected || rng.IntN(3) > 0 {
			continue
		}
		// Heights make costs negative and leave every cycle as it was.
		heights := rng.Perm(4 * n)
		for l, e := range s.ends {
			g.Nominal[l] += int64(heights[e[1]] - heights[e[0]])
		}
	}
	s.model.DrawRoles(t, false)
	s.objectives = testkit.Objectives(s.model, numbered.number)
	return s
}

func (s *sample) build(parallel bool) {
	var g interface {
		graph.Graph
		graph.NodeAdder
	}
	switch {
	case parallel && s.undirected:
		g = multi.NewUndirectedGraph()
	case parallel:
		g = multi.NewDirectedGraph()
	case s.undirected:
		g = simple.NewUndirectedGraph()
	default:
		g = simple.NewDirectedGraph()
	}
	for _, v := range s.nodes {
		g.AddNode(v)
	}
	ids := map[[2]int]int64{} // line IDs are unique only between two nodes
	for l, e := range s.ends {
		from, to := s.nodes[e[0]], s.nodes[e[1]]
		if parallel {
			pair := [2]int{min(e[0], e[1]), max(e[0], e[1])}
			g.(graph.LineAdder).SetLine(numberedLine{multi.Line{F: from, T: to, UID: ids[pair]}, l, s.local[l]})
			s.lines = append(s.lines[:l], ids[pair])
			ids[pair]++
		} else {
			g.(graph.EdgeAdder).SetEdge(numberedEdge{simple.Edge{F: from, T: to}, l, s.local[l]})
		}
	}
	s.graph = g
}

// paths enumerates the simple paths between two nodes.
func (s *sample) paths(from, to int) (all [][]int) {
	visited := make([]bool, len(s.nodes))
	var extend func(v int, path []int)
	extend = func(v int, path []int) {
		if v == to {
			all = append(all, slices.Clone(path))
			return
		}
		if visited[v] || s.nodes[v].terminal && v != from {
			return
		}
		visited[v] = true
		for l, e := range s.ends {
			if e[0] == v {
				extend(e[1], append(path, l))
			} else if e[1] == v && s.undirected {
				extend(e[0], append(path, l))
			}
		}
		visited[v] = false
	}
	extend(from, nil)
	return all
}

// verify checks an answer against enumeration, and each path's order and nodes.
func (s *sample) verify(from, to int, got []shortestpath.Path[numbered], err error) error {
	var solutions []robust.Solution[numbered]
	for _, p := range got {
		solutions = append(solutions, p.Solution)
		v, want := from, []graph.Node{s.nodes[from]}
		for _, link := range p.Elements {
			switch e := s.ends[link.number()]; {
			case e[0] == v:
				v = e[1]
			case e[1] == v && s.undirected:
				v = e[0]
			default:
				return fmt.Errorf("links %v are not in travel order", p.Elements)
			}
			want = append(want, s.nodes[v])
		}
		if !slices.Equal(p.Nodes, want) {
			return fmt.Errorf("nodes are %v, want %v", p.Nodes, want)
		}
	}
	return testkit.Verify(s.model, s.paths(from, to), numbered.number, solutions, err)
}
