// Package moco describes deterministic multi-objective combinatorial problems:
// a list of elements, a family of feasible sets of them, and integer costs that
// add up over a set.
//
// A [Problem] does not hold the costs. Its [Oracle] finds the Pareto front, a
// set for each non-dominated point, for whatever costs a [Query] gives it. That is
// all that package robust needs to solve the problem under budgeted uncertainty.
// [Solve] answers a single query.
//
// # Getting a problem
//
// The sub-packages knapsack, assignment, spanningtree and selection, and package
// shortestpath, have fast oracles for those problems. Sub-package mip takes any
// linear program with whole variables. For a problem of your own:
//
//   - [FromSets] takes a list of the feasible sets;
//   - [FromScalar] takes a solver for one objective, and proves what it can;
//   - [FromMinimizer] takes a solver for one objective with limits on the others;
//   - [NewProblem] takes an oracle as one function.
//
// An oracle may also prune with Query.Covered, keep work with [Cached], and
// implement [ConcurrentOracle], [ScalarOracle], [ListOracle], [RobustOracle] or
// [BottleneckOracle]. A [Wrapper] keeps those of another. Sub-package mocotest
// checks that an oracle keeps its contract.
package moco
