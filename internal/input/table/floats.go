package table

import "slices"

// Floats collects an unknown number of values in blocks. A growing slice would
// copy each of them several times.
type Floats struct {
	full [][]float64
	last []float64
}

// Add appends x.
func (p *Floats) Add(x float64) {
	const block = 1 << 14
	if len(p.last) == block {
		p.full, p.last = append(p.full, p.last), make([]float64, 0, block)
	}
	p.last = append(p.last, x)
}

// Take empties the list and returns its values, or nil if it had none.
func (p *Floats) Take() []float64 {
	values := slices.Concat(append(p.full, p.last)...)
	*p = Floats{}
	return values
}
