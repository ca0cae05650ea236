// Package observed takes a robust model from measurements, and tests its promises on them.
//
// Few people know their deviations and their Γ. They have last year's travel times, prices or
// returns, and ask for a value that will be exceeded at most so often. [Solve] answers that
// for any problem, and [Fit] for any other way of solving, such as package shortestpath's.
// [Backtest] tells how a solution would have fared at other times. [Read] reads a table
// from a file.
//
// # The fit
//
// An element's nominal cost is its mean. Its deviation reaches to the value that it exceeds
// with the given risk. Γ is then the least at which each solution of the front has a worst
// case that its own observed totals exceed with at most that risk. Totals carry the
// correlation, so costs need not be independent or symmetric. As the front moves with Γ,
// finding both takes a few solves.
//
// If rare events make the totals so wide that no Γ is enough, the deviations are widened to
// a higher quantile.
//
// # Limits
//
// The future must resemble the past. Observations that are close in time are not independent,
// so a table tells less than its length suggests, and the interval of a backtest is then
// too narrow. A solution is also chosen on the table that it is calibrated on: with few times
// and many choices, test it on others.
package observed
