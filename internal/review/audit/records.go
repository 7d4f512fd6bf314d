package audit

import (
	"slices"

	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
)

// record numbers, within a relation, the tuples that a loose table states together. The values
// that one record gives an attribute are a list, and no conflict.
type record int32

// noRecord is that of clauses and plain tables, where each m-atom stands for itself.
const noRecord record = 0

// numberRecords marks the tuples of a table, which follow some others.
func (r *relation) numberRecords(table *program.Table, before int) {
	ends := table.RecordEnds
	first, firstOf := 0, map[int32]int{}
	for row := range table.Len() {
		for len(ends) > 0 && int(ends[0]) <= row {
			first, ends = row, ends[1:]
		}
		if len(ends) == 0 {
			first = row
		}
		if table.Records != nil {
			if earlier, seen := firstOf[table.Records[row]]; seen {
				first = earlier
			}
			firstOf[table.Records[row]] = first
		}
		r.tuples[before+row].record = record(1 + before + first)
	}
}

// disagreement returns two statements, in order, of records that do not say the same set of things.
// The statements of a record must be adjacent.
func disagreement[S any, T comparable](
	statements []S, recordOf func(S) record, says func(S) T,
) (first, second S, found bool) {
	if len(statements) < 2 {
		return first, second, false
	}
	length := recordLength(statements, recordOf)
	oldest, rest := statements[:length], statements[length:]
	for len(rest) > 0 {
		next := rest[:recordLength(rest, recordOf)]
		if extra, found := unsaid(next, oldest, says); found {
			return oldest[0], extra, true
		}
		if extra, found := unsaid(oldest, next, says); found {
			return extra, next[0], true
		}
		rest = rest[len(next):]
	}
	return first, second, false
}

// recordLength returns how many statements belong to the record of the first.
func recordLength[S any](statements []S, recordOf func(S) record) int {
	length, own := 1, recordOf(statements[0])
	for own != noRecord && length < len(statements) && recordOf(statements[length]) == own {
		length++
	}
	return length
}

// unsaid returns the first of some statements whose like is not among others.
func unsaid[S any, T comparable](some, others []S, says func(S) T) (extra S, found bool) {
	said := map[T]bool{}
	for _, other := range others {
		said[says(other)] = true
	}
	if at := slices.IndexFunc(some, func(s S) bool { return !said[says(s)] }); at >= 0 {
		return some[at], true
	}
	return extra, false
}

// checkRecordKeys looks for null keys in a relation without a key attribute, such as a long table's.
func (a *auditor) checkRecordKeys(r *relation) {
	e := &entity{auditor: a, relation: r}
	for _, t := range r.tuples {
		if cell := r.cells.Row(int(t.start)); t.record != noRecord && cell[syntax.KeyArg] == value.NullID {
			e.flagNullKey(&member{tuple: t, cells: [][]value.ID{cell}})
		}
	}
}
