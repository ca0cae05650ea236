// Package shortestpath solves multi-objective shortest path problems in gonum
// graphs under budgeted uncertainty. It finds the Pareto front: a path for each
// non-dominated trade-off between several objectives, each judged by its worst
// case when at most Γ links turn out badly. Package [robust] defines that model.
//
// [Solve] answers one query. For more, prepare a [Network] once. It also yields
// paths as they are proven ([Network.Stream]), serves all destinations in one
// search ([Network.SolveAll]) and compares budgets ([Network.Sweep]).
// [Network.Contract] makes it faster for many queries. [NewProblem] hands the same
// query to the general solvers.
//
// # Trips
//
// [Network.Via] adds places to pass, [AnyOf] stands for several starts or ends, and
// [Network.Without] closes links. A [TurnGraph] bans turns or gives them costs, and
// a [Local] link is closed to through traffic.
//
// # Graphs
//
// Any graph.Graph will do, directed or undirected, with any node IDs. The links
// of a graph.Multigraph are its lines, and those of other graphs their edges. An
// undirected link is one element, whichever way it is travelled. Weights are not
// read: costs come from the objectives, which receive each link as the type E.
// A node that is a [Terminal] can forbid paths through it, and one that is a
// fmt.Stringer is called by that name in errors.
//
// Costs may be zero, and nominal costs negative as long as no cycle that the
// routes can touch is. A path visits a node twice only where turns, local links or
// via points call for that.
//
// Package [github.com/robustmoco/robustmoco/shortestpath/netfile] reads graphs
// and their objectives from files.
package shortestpath
