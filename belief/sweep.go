package belief

import (
	"credence/internal/engine/value"
	"credence/internal/lang/syntax"
)

// Once a level has asked about a good part of a relation, all of it is decided in one sweep. That compares each
// pair of rivals once, and looks up no key.

// question is what the verdicts of a sweep answer, while the relation has so many rows.
type question struct {
	level    value.ID
	cautious bool
	rows     int
}

type outcome uint8

const (
	believed outcome = iota
	rejected
	unseen
	inCrowd // left to the crowd's summary
)

// sweepFor returns the outcome for each row, or nil if a sweep would not pay yet.
func (x *Index) sweepFor(q question) []outcome {
	const share, fewest = 32, 64
	if q != x.asked {
		x.asked, x.askings, x.outcomes = q, 0, nil
	}
	if x.askings++; x.askings == q.rows/share+fewest {
		x.outcomes = x.sweep(q)
	}
	return x.outcomes
}

func (x *Index) sweep(q question) []outcome {
	outcomes := make([]outcome, q.rows)
	var lastLevel value.ID
	isSeen := false
	for row := range q.rows {
		cell := x.cells.Row(row)
		if cell[syntax.LevelArg] != lastLevel {
			lastLevel = cell[syntax.LevelArg]
			isSeen = x.labels.Dominates(q.level, lastLevel)
		}
		if !isSeen {
			outcomes[row] = unseen
			continue
		}
		for other, walked := x.rivals.Older(row), 0; other >= 0; other, walked = x.rivals.Older(other), walked+1 {
			if walked == crowded || outcomes[other] == inCrowd {
				x.markCrowd(outcomes, row)
				break
			}
			if outcomes[other] == unseen {
				continue
			}
			rival := x.cells.Row(other)
			class, rivalClass := cell[syntax.ClassArg], rival[syntax.ClassArg]
			switch {
			case class == rivalClass:
				if cell[syntax.ValueArg] == rival[syntax.ValueArg] {
					outcomes[row] = rejected // the rival is an older witness
				}
			case !q.cautious:
			case x.labels.Dominates(class, rivalClass):
				outcomes[other] = rejected
			case x.labels.Dominates(rivalClass, class):
				outcomes[row] = rejected
			}
		}
	}
	return outcomes
}

func (x *Index) markCrowd(outcomes []outcome, row int) {
	for ; row >= 0 && outcomes[row] != inCrowd; row = x.rivals.Older(row) {
		outcomes[row] = inCrowd
	}
}
