// Package robustmoco is the root of a library for choosing well when goals
// conflict and costs are uncertain: multi-objective minmax robust combinatorial
// optimisation. It has no code of its own.
//
// It works under budgeted uncertainty: each element of a solution has a nominal
// cost and a deviation in every objective, and at most Γ elements deviate at once.
// It finds the Pareto front, one solution for each non-dominated worst case.
//
// Start with the package for your problem:
//
//   - [github.com/robustmoco/robustmoco/shortestpath] finds robust paths in gonum
//     graphs, and its sub-package netfile reads networks from files.
//   - [github.com/robustmoco/robustmoco/robust] defines the uncertainty and solves
//     any problem that has an oracle. Its sub-package observed fits the uncertainty
//     to measurements, and tests the answer on them.
//   - [github.com/robustmoco/robustmoco/moco] defines oracles. Its sub-packages
//     have them for knapsacks, assignments, spanning trees, selections and integer
//     programs, and a conformance check for your own.
//   - [github.com/robustmoco/robustmoco/pareto] filters and compares fronts, and
//     picks a point from one.
package robustmoco
