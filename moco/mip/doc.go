// Package mip makes a [moco.Problem] of any 0/1 linear program: a set of elements
// is feasible if it keeps a list of linear constraints. These may be sparse, and
// may have whole-numbered or continuous helper variables.
//
// The oracle runs a mixed-integer solver as a subprocess, about once for each
// point of a Pareto front. Under budgeted uncertainty it puts the worst cases into
// the solver's model. One of these must be on PATH:
//
//   - CBC, the program cbc (Debian's package coinor-cbc);
//   - GLPK, the program glpsol (Debian's package glpk-utils).
//
// Where one of the other sub-packages of moco fits, it is far faster.
//
// # Exactness
//
// Constraints and costs may have any ordinary size, such as millions in cents.
// The solvers compute in floating point and cannot be trusted with such numbers,
// so they get rows of about four digits that are rounded outward. Each answer is
// checked in exact arithmetic. A set that fails is cut off, and a row that lets
// several through is written out in digits, with carries. That no better set
// exists, or none at all, rests on the solver's proof for those small numbers.
//
// No solver is trusted to make a helper beyond 1,000 whole. It gets that helper as a
// continuous one, and whole values for its sets are then found, or ruled out, in
// rational numbers.
//
// A constraint with a continuous helper is the exception: it is checked to within
// 1e-7 of the size of its terms, with every whole variable exactly whole. Worst
// cases and all other constraints stay exact. Use whole helpers, in cents or
// kilograms, where the last digit matters.
//
// [moco.ErrPrecision] is left for a whole helper of more than 15 digits, for a big M
// that cannot be narrowed to ten million times the amounts that pass it, and for
// large whole helpers on which the search for whole values gives up.
//
// # The subprocess
//
// Each run has a temporary directory, which is removed afterwards. The solver
// sees only numbers and generated names. Those of its options that are known to
// lose optima are switched off, and a run that crashes or cycles is repeated with
// others. When the context ends, the process is killed. The memory limit applies
// to the search here and to GLPK; CBC has no such setting.
package mip
