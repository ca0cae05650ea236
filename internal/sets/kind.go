package sets

// A Kind tells the solvers how one of this module's own oracles finds its sets.
// Knowing it only saves time.
type Kind int

const (
	General    Kind = iota
	Scanning        // it reads all its sets, so one row takes as long as several
	Signed          // it takes any costs of any sign, and is no slower on large ones
	OnlyScalar      // it minimises single rows, and can do nothing else
)

// Kinded is an oracle that is not of the General kind.
type Kinded interface{ Kind() Kind }

// Partitioned is an oracle that knows cliques: disjoint lists of elements, of each of
// which a feasible set has at most one.
type Partitioned interface{ Cliques() [][]int }
