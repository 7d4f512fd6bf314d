package engine

import "slices"

const sampleSize = 256

// statistics estimates the sizes of joins from a sample. They depend only on the rows and
// their order, so a plan is the same on every run.
type statistics struct {
	sampledAt int    // the number of rows then
	sample    [][]ID // by column, sorted
	agreement []float64
	scans     int // passes over the whole relation that an index would have saved
}

func (r *Relation) resample() {
	if r.sample != nil && r.rows < 2*r.sampledAt {
		return
	}
	size := min(r.rows, sampleSize)
	r.sampledAt = r.rows
	r.sample = make([][]ID, r.width)
	r.agreement = make([]float64, r.width)
	for column := range r.sample {
		ids := make([]ID, size)
		for i := range ids {
			// Jitter keeps a stride from falling in step with a table's columns.
			ids[i] = r.Row(i*r.rows/size + int(mix(uint64(i))>>33)%(r.rows/size))[column]
		}
		slices.Sort(ids)
		pairs := 0
		for i, run := 1, 0; i < size; i++ {
			run++
			if ids[i] != ids[i-1] {
				run = 0
			}
			pairs += run
		}
		r.sample[column] = ids
		r.agreement[column] = float64(2*pairs) / float64(max(1, size*(size-1)))
	}
}

// share estimates the fraction of rows that hold id in a column.
func (r *Relation) share(column int, id ID) float64 {
	ids := r.sample[column]
	start, _ := slices.BinarySearch(ids, id)
	end := start
	for end < len(ids) && ids[end] == id {
		end++
	}
	if end-start > 1 {
		return float64(end-start) / float64(len(ids))
	}
	return min(r.agreement[column], 1/float64(len(ids)))
}

// fanout estimates how many rows match an atom once the registers in bound are known.
func (a Atom) fanout(scope *Scope, bound []bool) float64 {
	r := a.Relation
	if r.rows == 0 {
		return 0
	}
	r.resample()
	others := float64(r.rows - 1)
	for column, reg := range a.Args {
		if scope.constant[reg] {
			others *= r.share(column, scope.initial[reg])
		} else if bound[reg] {
			others *= r.agreement[column]
		}
	}
	return 1 + others
}
