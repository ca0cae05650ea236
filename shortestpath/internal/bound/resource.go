// Package bound computes the heuristics of label setting: lower bounds on the
// worst case of every way from a node to the target.
package bound

// A Sum is the type of the running sums. The narrow one, where it is enough,
// halves the memory that the search reads and keeps.
type Sum interface{ int32 | int64 }

// Longest returns a cost that no simple path reaches where T is in use. Twice
// that still fits a T.
func Longest[T Sum]() T {
	if wide := int64(1 << 61); T(wide) > 0 {
		return T(wide)
	}
	return 1<<30 - 1
}

// A Resource is one series of running sums: for j from 0 to Ranks, P_j is the worst
// case of a path if j of its arcs deviate.
type Resource[T Sum] struct {
	Cost, Deviation []T // by arc, never negative; Deviation is unused if Ranks is 0
	Ranks           int
	// Unless it is empty, the arcs are shortcuts: Deviation is the largest of each, and its
	// others are More[MoreFirst[arc]:MoreFirst[arc+1]], in falling order.
	MoreFirst []int32
	More      []T

	// Heuristic[v*stride+j] is H_j(v), the cost from v to the target of a traveller who
	// may plan anew whenever an arc deviates, with j deviations to come. No fixed
	// path has a better worst case. H_j serves for every j from Levels-1 up.
	Heuristic      []T
	stride, Levels int
}

// Extend sets next to the sums p of a path, continued along an arc. It is as
// long as p or one longer: sums beyond the end of a row equal its last.
func (r *Resource[T]) Extend(next, p []T, arc int32) {
	c := r.Cost[arc]
	next[0] = p[0] + c
	if r.Ranks == 0 {
		return
	}
	d, before := r.Deviation[arc], p[0]
	after := next[1:len(p)]
	for j, x := range p[1:] {
		after[j] = c + max(x, before+d)
		before = x
	}
	if len(next) > len(p) {
		next[len(p)] = c + before + d
	}
	if len(r.MoreFirst) > 0 {
		r.extendFurther(next, arc)
	}
}

// Further returns the deviations of an arc after its largest.
func (r *Resource[T]) Further(arc int32) []T {
	if len(r.MoreFirst) == 0 {
		return nil
	}
	return r.More[r.MoreFirst[arc]:r.MoreFirst[arc+1]]
}

// extendFurther adds those to a full row of sums, as long as they are among the largest.
func (r *Resource[T]) extendFurther(sums []T, arc int32) {
	for _, d := range r.More[r.MoreFirst[arc]:r.MoreFirst[arc+1]] {
		if sums[len(sums)-2]+d <= sums[len(sums)-1] {
			return
		}
		before := sums[0]
		for j, x := range sums[1:] {
			sums[j+1], before = max(x, before+d), x
		}
	}
}

// join returns the worst case under the budget gamma of two parts with the sums p and h.
// An adversary may split the budget between them as it likes.
func join[T Sum](p, h []T, gamma int) T {
	last := min(gamma, len(p)-1)
	first := gamma - (len(h) - 1) // spending less than this on p gains nothing
	if first >= last {
		return p[last] + h[len(h)-1]
	}
	first = max(first, 0)
	p, h = p[first:last+1], h[gamma-last:gamma-first+1]
	var f, g T // two at a time, which do not wait for each other
	for i, j := 0, len(p)-1; i <= j; i, j = i+1, j-1 {
		f, g = max(f, p[i]+h[j]), max(g, p[j]+h[i])
	}
	return max(f, g)
}

// Detour returns what the arc from v to w adds to the bound of a resource without ranks.
func (r *Resource[T]) Detour(v, w, arc int32) int64 {
	return int64(r.Cost[arc] + r.Heuristic[w] - r.Heuristic[v])
}

// Scale returns a typical sum of a whole path from source: the least if there are
// heuristics, and otherwise a guess from the costs of some arcs.
func (r *Resource[T]) Scale(source int32) int64 {
	if r.Levels > 0 {
		if least := r.Heuristic[int(source)*r.stride+r.Levels-1]; least > 0 {
			return int64(least)
		}
	}
	var sum int64
	for _, c := range r.Cost[:min(len(r.Cost), 32)] {
		sum += int64(c)
	}
	return sum
}
