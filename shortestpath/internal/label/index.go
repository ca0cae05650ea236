package label

// A digestList is the digests of a node. All but the newest lie in k-d trees (Bentley and Saxe
// 1980): runs of 64, 512 or 4,096 of them, ordered so that each block of 8, 64 or 512 is close
// together. A scan skips a block unless the least of each lane in it covers the digest in hand.
type digestList struct {
	words []uint64    // those in runs, and then the others from the oldest on
	ages  []uint16    // for each in a run, the place that it had among the 4,096 around it
	least [3][]uint64 // for each block of 8, 64 and 512 in the runs
	pages []int32     // of the signatures, from the oldest on
}

const (
	shortRun, longRun = 64, 4096
	newest            = 32 // so many stay out of the runs, since a covering label is mostly one of them
)

// below reports whether no lane of a exceeds that of b.
func below(a, b uint64) bool { return ((b|guards)-a)&guards == guards }

// lower returns the lesser of a and b in each lane.
func lower(a, b uint64) uint64 {
	keep := ((b | guards) - a) & guards >> 15 * laneMax
	return a&keep | b&^keep
}

// runAt returns the length of the run that holds the i-th word.
func (d *digestList) runAt(i int) int {
	size := longRun
	for i >= len(d.ages)/size*size {
		size /= 8
	}
	return size
}

// add appends a digest. Every so often that completes a run, or eight runs that become one.
func (d *digestList) add(word uint64) {
	if d.words = append(d.words, word); len(d.words) < len(d.ages)+shortRun+newest {
		return
	}
	for range shortRun {
		d.ages = append(d.ages, uint16(len(d.ages)%longRun))
	}
	end := len(d.ages)
	start := end - d.runAt(end-1)
	arrange(d.words[start:end], d.ages[start:end])
	finer := d.words[:end]
	for level := range d.least {
		start /= 8
		d.least[level] = d.least[level][:start]
		for block := finer[8*start:]; len(block) >= 8; block = block[8:] {
			least := block[0]
			for _, w := range block[1:8] {
				least = lower(least, w)
			}
			d.least[level] = append(d.least[level], least)
		}
		finer = d.least[level]
	}
}

// arrange splits the words at the median of their widest lane, and so on within each half.
func arrange(words []uint64, ages []uint16) {
	if len(words) <= 8 {
		return
	}
	least, most := words[0], words[0]^allMax
	for _, w := range words {
		least, most = lower(least, w), lower(most, w^allMax)
	}
	spread, shift, half := (most^allMax)-least, 0, len(words)/2
	for s := 16; s < 64; s += 16 {
		if uint16(spread>>s) > uint16(spread>>shift) {
			shift = s
		}
	}
	for low, high := 0, len(words)-1; low < high; { // Hoare's selection
		i, j, pivot := low, high, uint16(words[half]>>shift)
		for i <= j {
			for uint16(words[i]>>shift) < pivot {
				i++
			}
			for uint16(words[j]>>shift) > pivot {
				j--
			}
			if i <= j {
				words[i], words[j], ages[i], ages[j] = words[j], words[i], ages[j], ages[i]
				i, j = i+1, j-1
			}
		}
		if j < half {
			low = i
		}
		if half < i {
			high = j
		}
	}
	arrange(words[:half], ages[:half])
	arrange(words[half:], ages[half:])
}

// find reports whether covers holds for one of the labels from the skip-th on whose digest is below
// word. It may ask about earlier ones too.
func (d *digestList) find(word uint64, skip int, covers func(label int) bool) bool {
	end := len(d.ages)
	for i := len(d.words) - 1; i >= max(end, skip); i-- {
		if below(d.words[i], word) && covers(i) {
			return true
		}
	}
	if skip < end {
		skip -= skip % d.runAt(skip)
	}
	for end > skip {
		if end%512 == 0 && !below(d.least[2][end/512-1], word) {
			end -= 512
			continue
		}
		if end -= 64; !below(d.least[1][end/64], word) {
			continue
		}
		for block := end/8 + 7; block >= end/8; block-- {
			if !below(d.least[0][block], word) {
				continue
			}
			for j, w := range d.words[8*block:][:8] {
				if below(w, word) && covers(end-end%longRun+int(d.ages[8*block+j])) {
					return true
				}
			}
		}
	}
	return false
}
