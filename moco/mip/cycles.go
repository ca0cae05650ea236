package mip

import "math"

// dropCycles narrows the helpers of one kind that are flows in a network, and
// reports whether it has halved a range. No other rule can, as a flow may circle
// at any size. But a flow without cycles keeps the same rows, and is at most the
// sum of what the nodes supply and demand.
//
// A node is a row that a smaller flow might break. An arc is a helper in at most
// two nodes, each time with the size of coefficient that the node's other arcs
// have. Its signs may be any, and so a path may have to use it twice.
func (m *model) dropCycles(whole bool) (halved bool) {
	var nodes []row[float64]
	degrees := make([]int, len(m.variables))
	for _, c := range m.helped {
		if c.equation || !m.isCapacity(c.row) {
			nodes = append(nodes, c.row)
			for _, t := range c.terms {
				degrees[t.variable]++
			}
		}
	}
	isArc := make([]bool, len(m.variables))
	for j := m.elements; j < len(isArc); j++ {
		isArc[j] = m.variables[j].whole == whole && degrees[j] <= 2 && !m.keen[j]
	}
	units := make([]float64, len(nodes))
	for i, r := range nodes {
		for _, t := range r.terms {
			if size := math.Abs(t.coefficient); isArc[t.variable] && units[i] == 0 {
				units[i] = size
			} else if size != units[i] {
				isArc[t.variable] = false
			}
		}
	}

	networks := newPartition(len(m.variables))
	supplies := make([]float64, len(m.variables)) // those of the nodes, at one arc of each
	for i, r := range nodes {
		arc, supply := -1, math.Abs(r.bound)
		for _, t := range r.terms {
			v := m.variables[t.variable]
			if !isArc[t.variable] {
				supply += math.Abs(t.coefficient) * max(-v.low, v.high)
				continue
			}
			if supply += math.Abs(t.coefficient * v.idle()); arc >= 0 {
				networks.join(arc, t.variable)
			}
			arc = t.variable
		}
		if arc >= 0 {
			if supply *= (1 + allowance) / units[i]; whole {
				supply = math.Ceil(supply)
			}
			supplies[arc] += supply
		}
	}
	totals := make([]float64, len(m.variables))
	for j, supply := range supplies {
		totals[networks.find(j)] += supply
	}
	for j := range m.variables {
		v, most := &m.variables[j], 2*totals[networks.find(j)]
		if low, high := max(v.low, v.idle()-most), min(v.high, v.idle()+most); isArc[j] && high-low < (v.high-v.low)/2 {
			v.low, v.high, halved = low, high, true
		}
	}
	return halved
}

// idle returns the value of v that is nearest to 0.
func (v variable) idle() float64 { return min(max(0, v.low), v.high) }

// isCapacity reports whether r stays kept as helpers move towards idle.
func (m *model) isCapacity(r row[float64]) bool {
	helpers, relieved, idle := 0, true, 0.0
	for _, t := range r.terms {
		v := m.variables[t.variable]
		if t.variable < m.elements {
			idle += max(t.coefficient, 0)
			continue
		}
		helpers, idle = helpers+1, idle+t.coefficient*v.idle()
		relieved = relieved && (t.coefficient > 0 && v.idle() == v.low || t.coefficient < 0 && v.idle() == v.high)
	}
	return relieved || helpers == 1 && idle <= r.bound
}

// A partition is a disjoint-set forest.
type partition []int

func newPartition(n int) partition {
	p := make(partition, n)
	for j := range p {
		p[j] = j
	}
	return p
}

func (p partition) find(j int) int {
	for p[j] != j {
		p[j], j = p[p[j]], p[p[j]]
	}
	return j
}

func (p partition) join(a, b int) { p[p.find(b)] = p.find(a) }
