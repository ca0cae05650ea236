// Package robust finds the Pareto front of any combinatorial problem under
// budgeted uncertainty: the non-dominated trade-offs between the worst cases of
// several objectives.
//
// # The model
//
// A solution is a feasible set of elements. In each [Objective] an element has a
// nominal cost and a deviation, the most by which it can turn out worse. At most
// Γ elements deviate at once, so the worst case of a set is its nominal sum plus
// its Γ largest deviations. Each objective has its own Γ and its own worst case.
// One that is LimitOnly is an uncertain constraint, such as a load or a risk.
//
// [Solve] returns the robust front: one feasible set for each vector of worst
// cases that no other set improves on. It asks a [moco.Problem] about ordinary,
// certain costs and knows nothing else of the problem. [Stream] yields solutions
// as they are proven, and [Evaluate] gives the worst case of any set with the
// scenario behind it. [Risk], [GammaForRisk] and [Sweep] help to choose Γ.
// If you have measurements, sub-package observed fits Γ and the deviations to them.
//
// # Large problems
//
// An exact front can have exponentially many points. With [Settings].Epsilon the
// front is small and still proven to be within that factor of the exact one. A
// search that is stopped returns solutions from all over the front, and
// [Result].Gap says how near they are proven to be. For both, a solver for a
// single objective is often enough: see [moco.FromScalar].
//
// # Promises
//
// Results are exact. Each objective is scaled to integers by a power of ten, so
// 0.1 + 0.2 ties with 0.3. Only if its absolute costs and deviations then add up
// to 2^53 or more are they rounded, which [Result] reports. Limits hold in the
// numbers as given, whatever was rounded. A number of more than 15 digits is
// taken to be computed, and its last bits count in a set's favour.
//
// The worst cases of an exact front, and their order, do not depend on the
// algorithm or the number of workers. With one worker the sets repeat too.
//
// A result is never silently short: it is complete, or comes with an error. Bad
// input gives an error that names the objective and element, and a front too
// large for memory ends with [moco.ErrMemoryLimit].
//
// The model and the classic algorithms are those of Raith, Schmidt, Schöbel and
// Thom, "Multi-objective minmax robust combinatorial optimization with
// cardinality-constrained uncertainty" (2017).
package robust
