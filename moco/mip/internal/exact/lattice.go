package exact

import (
	"context"
	"math"
	"math/big"

	"gonum.org/v1/gonum/floats"
)

// Branching on variables fails where the solutions lie in a long, thin region. To
// keep 1000003x + 999983y = b it moves x by one and then y by one, a million times.
// But all whole points are also the whole combinations of another basis, and there
// is one whose first vectors run along the region and whose last ones cross it. In
// those terms the region is round, and a few branches either find a point or
// exhaust it (Lenstra 1983; Aardal, Hurkens and Lenstra 2000).

// A vector is a whole step of the variables.
type vector struct {
	steps  []Term    // what it adds to each sum
	scaled []float64 // the same as shares of the sums' ranges
	across []float64 // the part of scaled that is orthogonal to the earlier vectors
}

// maxLattice is the most sums times free whole variables for which a basis is sought.
const maxLattice = 1 << 20

// solveOnLattice branches on a reduced basis. All variables must have bounds.
func (s *system) solveOnLattice(ctx context.Context) ([]*big.Rat, error) {
	columns := make([][]Term, len(s.variables))
	for k, sum := range s.sums {
		for _, t := range sum.terms {
			columns[t.Variable] = append(columns[t.Variable], Term{k, t.Coefficient})
		}
	}
	var others, steps [][]Term
	for j, column := range columns {
		if v := s.variables[j]; v.Whole && !v.fixed() {
			steps = append(steps, column)
		} else {
			others = append(others, column)
		}
	}
	if len(steps) > maxLattice/len(s.sums) {
		return nil, ErrUndecided
	}
	if err := reduce(ctx, steps, s.ranges()); err != nil {
		return nil, err
	}

	// The new variables are the multiples of these columns.
	columns = append(others, steps...)
	variables, terms := make([]Variable, len(columns)), make([][]Term, len(s.sums))
	for j, column := range columns {
		variables[j] = Variable{Start: new(big.Rat), Whole: j >= len(others)}
		for _, t := range column {
			terms[t.Variable] = append(terms[t.Variable], Term{j, t.Coefficient})
		}
	}
	var rows []Row
	for k, sum := range s.sums {
		if sum.high.value != nil {
			rows = append(rows, Row{terms[k], sum.high.value})
		}
		if sum.low.value != nil {
			rows = append(rows, Row{Add(nil, neg(one), terms[k]), neg(sum.low.value)})
		}
	}
	multiples, err := newTableau(newSystem(variables, rows)).branch(ctx, latticeBranches)
	if multiples == nil {
		return nil, err
	}
	values := make([]*big.Rat, len(s.variables))
	for j := range values {
		values[j] = new(big.Rat)
		for _, t := range terms[j] {
			values[j].Add(values[j], mul(t.Coefficient, multiples[t.Variable]))
		}
	}
	return values, nil
}

// ranges returns about how far each sum can move. None is zero.
func (s *system) ranges() []float64 {
	ranges := make([]float64, len(s.sums))
	for k, sum := range s.sums {
		least, most := new(big.Rat), new(big.Rat)
		for _, t := range sum.terms {
			v, sign := &s.sums[t.Variable], t.Coefficient.Sign()
			least.Add(least, mul(t.Coefficient, v.side(-sign).value))
			most.Add(most, mul(t.Coefficient, v.side(sign).value))
		}
		size, _ := sub(sum.nearest(most), sum.nearest(least)).Float64()
		ranges[k] = size + 0x1p-10
	}
	return ranges
}

// reduce makes the steps short and nearly orthogonal, measured in the ranges, by
// the algorithm of Lenstra, Lenstra and Lovász (1982). It only exchanges steps and
// adds whole multiples of one to another, so they reach the same points however
// floating point may misguide it.
func reduce(ctx context.Context, steps [][]Term, ranges []float64) error {
	basis := make([]vector, len(steps))
	for k := range basis {
		basis[k] = vector{steps[k], make([]float64, len(ranges)), make([]float64, len(ranges))}
	}
	const workLimit = 1 << 32 // in floating-point operations, about
	for k, work := 0, int64(0); k < len(basis) && work < workLimit; work += int64((k + 100) * (len(ranges) + 100)) {
		if err := ctx.Err(); err != nil {
			return err
		}
		v := &basis[k]
		v.measure(ranges)
		if v.shorten(basis[:k]) {
			continue
		}
		if k == 0 || !v.precedes(&basis[k-1]) {
			k++
		} else {
			basis[k-1], basis[k], k = basis[k], basis[k-1], k-1
		}
	}
	for k, v := range basis {
		steps[k] = v.steps
	}
	return nil
}

func (v *vector) measure(ranges []float64) {
	clear(v.scaled)
	for _, t := range v.steps {
		step, _ := t.Coefficient.Float64()
		v.scaled[t.Variable] = step / ranges[t.Variable]
	}
}

// shorten takes whole multiples of the earlier vectors from v, and reports whether
// it took any. If not, v.across is up to date.
func (v *vector) shorten(earlier []vector) (changed bool) {
	for i := len(earlier) - 1; i >= 0; i-- {
		if share := earlier[i].share(v.scaled); math.Abs(share) > 0.51 && !math.IsInf(share, 0) {
			times := -math.Round(share)
			v.steps, changed = Add(v.steps, new(big.Rat).SetFloat64(times), earlier[i].steps), true
			floats.AddScaled(v.scaled, times, earlier[i].scaled)
		}
	}
	copy(v.across, v.scaled)
	for i := range earlier {
		floats.AddScaled(v.across, -earlier[i].share(v.across), earlier[i].across)
	}
	return changed
}

// share returns how many times x holds v.across.
func (v *vector) share(x []float64) float64 {
	return floats.Dot(x, v.across) / floats.Dot(v.across, v.across)
}

// precedes reports whether v would be clearly shorter in the place of the vector before it.
func (v *vector) precedes(before *vector) bool {
	share := before.share(v.scaled)
	return floats.Dot(v.across, v.across) < (0.9-share*share)*floats.Dot(before.across, before.across)
}
