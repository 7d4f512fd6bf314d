package engine

// A relation that no join has asked for a unique index keeps its rows distinct in a smaller way: pairs that
// lie densely in a pairSet, and all else in a rowSet. Which of them it is changes no result.

// sparseFrom is the number of rows from which pairs must be dense to stay in a pairSet.
const (
	// sparseFrom is the number of rows from which pairs must be dense to stay in a pairSet.
	sparseFrom = 1 << 12
	// manyPairs is the number of rows from which a sparse pairSet takes too much memory.
	manyPairs = 1 << 18
	// dense is how many rows must share a slot from there on.
	dense = 4
)

// keepsSet reports whether Add goes by a set, and not by the unique index or the index of groups.
func (r *Relation) keepsSet() bool {
	return !r.Functional && r.GroupWidth == 0 && (r.unique == nil || r.pairs.synced+r.rowSet.synced > 0)
}

// keepsPairs chooses between the sets whenever the one in use is out of room for more rows.
func (r *Relation) keepsPairs(more int) bool {
	switch {
	case r.width > 2:
		return false
	case r.rowSet.slots == nil && r.pairs.hasRoom(r.rows-r.pairs.synced+more):
		return true
	case r.rowSet.hasRoom(r.rows + more):
		return false
	case r.width < 2 || r.rows < sparseFrom:
		if r.pairs.slots == nil {
			r.pairs.packed = r.width / 2
		}
		return true
	}
	density := [2]float64{r.density(0), r.density(1)}
	if max(density[0], density[1]) < r.leastDensity() {
		r.pairs = pairSet{}
		return false
	}
	r.rowSet = rowSet{}
	if packed := r.pairs.packed; density[1-packed] > 1.5*density[packed] {
		r.pairs = pairSet{packed: 1 - packed}
	}
	r.pairs.fixed = 1 - r.pairs.packed
	r.pairs.sync(r)
	r.pairs.reserve(more + r.pairs.used/4)
	return true
}

// leastDensity says from what density a pairSet pays. Relations mostly grow denser, and changing sets is dear,
// so a small one gets the benefit of the doubt and a change back needs a clear gain.
func (r *Relation) leastDensity() float64 {
	switch {
	case r.rowSet.slots != nil:
		return 2 * dense
	case r.rows < manyPairs:
		return 1.5
	}
	return dense
}

// fillsPairs brings the pairSet up to the rows for those who only ask, unless it would be large and sparse.
func (r *Relation) fillsPairs() bool {
	if r.pairs.slots == nil {
		if r.rows < 2*r.sparseAt {
			return false
		}
		density := [2]float64{r.density(0), r.density(1)}
		if r.rows >= manyPairs && max(density[0], density[1]) < dense {
			r.sparseAt = r.rows
			return false
		}
		packed := oneIf(density[1] >= density[0])
		r.pairs = pairSet{packed: packed, fixed: 1 - packed}
	}
	r.pairs.sync(r)
	return true
}

// density estimates how many rows would share a slot of a pairSet that packs a column.
func (r *Relation) density(packed int) float64 {
	const sampled = 1 << 10
	sample := pairSet{packed: packed, fixed: 1 - packed}
	share := uint64(1<<32) * sampled / uint64(r.rows)
	rows := 0
	for _, page := range r.pages {
		for at := 0; at < len(page); at += 2 {
			slot := uint64(page[at+1-packed])<<32 | uint64(page[at+packed]>>5)
			if slot*0xc2b2ae3d27d4eb4f>>32 < share {
				sample.reserve(1)
				sample.addTuple(page[at : at+2])
				rows++
			}
		}
	}
	return float64(rows) / float64(max(1, sample.used))
}

// addToSet is Add for a relation that keeps a set.
func (r *Relation) addToSet(tuple []ID) (added bool) {
	if r.keepsPairs(1) {
		if added = r.preparePairs(1).addTuple(tuple); added {
			r.pairs.synced++
		}
	} else {
		r.rowSet.prepare(r, 1)
		if added = r.rowSet.add(r, tuple, hashTuple(tuple), r.rows); added {
			r.rowSet.synced++
		}
	}
	if added {
		r.Append(tuple)
	}
	return added
}

// addAllToSet is addToSet for a batch.
func (r *Relation) addAllToSet(tuples []ID) {
	if r.keepsPairs(len(tuples) / r.width) {
		r.addPairs(tuples)
	} else {
		r.rowSet.addAll(r, tuples)
	}
}
