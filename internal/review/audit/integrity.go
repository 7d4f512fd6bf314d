package audit

import (
	"context"
	"slices"

	"credence/internal/base/diag"
	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/syntax"
)

// entity is the tuples of one key.
type entity struct {
	*auditor
	relation     *relation
	keyAttribute value.ID
	members      []member
	repeats      []member            // the rows of records that say the same as a member
	keyless      record              // the last that was reported for a null key
	having       map[cellValue][]int // the members with each cell; only where members or cells are many
}

type member struct {
	tuple
	number   int // among the entity's members
	cells    [][]value.ID
	keyClass value.ID // null if nothing says
}

type cellValue struct{ attribute, class, value value.ID }

func valueOf(cell []value.ID) cellValue {
	return cellValue{cell[syntax.AttributeArg], cell[syntax.ClassArg], cell[syntax.ValueArg]}
}

func (m *member) level() value.ID { return m.cells[0][syntax.LevelArg] }

func (a *auditor) checkIntegrity(ctx context.Context, r *relation) {
	attribute := a.program.Keys[r.symbol.Name]
	if attribute == "" {
		a.checkRecordKeys(r)
		return
	}
	keys := engine.NewRelation(2)
	for number, t := range r.tuples {
		keys.Append([]value.ID{r.cells.Row(int(t.start))[syntax.KeyArg], value.ID(number)})
	}
	e := &entity{auditor: a, relation: r, keyAttribute: a.symbols.InternText(attribute)}
	index := keys.Index(0)
	var numbers []int
	for number := range r.tuples {
		if index.Newest(keys.Row(number)[:1]) != number {
			continue
		}
		numbers = numbers[:0]
		for other := number; other >= 0; other = index.Older(other) {
			numbers = append(numbers, other)
		}
		e.gather(numbers)
		for i := range e.members {
			e.checkTuple(&e.members[i])
			e.checkSurprise(&e.members[i])
		}
		e.checkPolyinstantiation()
		if ctx.Err() != nil {
			break
		}
	}
}

// gather loads the tuples with these numbers, oldest first and without repeats.
func (e *entity) gather(numbers []int) {
	const many = 16
	e.members, e.repeats = e.members[:0], e.repeats[:0]
	e.having = nil
	if first := e.relation.tuples[numbers[0]]; len(numbers) > many || first.end-first.start > many {
		e.having = map[cellValue][]int{}
	}
	for _, number := range slices.Backward(numbers) {
		m := member{tuple: e.relation.tuples[number], number: len(e.members)}
		for row := m.start; row < m.end; row++ {
			cell := e.relation.cells.Row(int(row))
			m.cells = append(m.cells, cell)
			if cell[syntax.AttributeArg] == e.keyAttribute {
				m.keyClass = cell[syntax.ClassArg]
			}
		}
		isTwin := func(other *member) bool { return other.level() == m.level() && len(other.cells) == len(m.cells) }
		if twin := e.memberWith(m.cells, isTwin); twin != nil {
			if twin.holders != nil {
				twin.holders = slices.Clone(twin.holders).Or(e.holders(e.relation, &m.tuple))
			}
			if m.record != noRecord {
				e.repeats = append(e.repeats, m)
			}
			continue
		}
		for i := 0; e.having != nil && i < len(m.cells); i++ {
			e.having[valueOf(m.cells[i])] = append(e.having[valueOf(m.cells[i])], len(e.members))
		}
		e.members = append(e.members, m)
	}
	e.lendKeyClasses()
}

// lendKeyClasses gives a molecule without the key attribute the key class of its level, if that has just one.
func (e *entity) lendKeyClasses() {
	if !slices.ContainsFunc(e.members, func(m member) bool { return m.keyClass == value.NullID }) {
		return
	}
	classes := map[value.ID][]value.ID{}
	for _, m := range e.members {
		if m.keyClass != value.NullID && !slices.Contains(classes[m.level()], m.keyClass) {
			classes[m.level()] = append(classes[m.level()], m.keyClass)
		}
	}
	for i := range e.members {
		if m := &e.members[i]; m.keyClass == value.NullID && len(classes[m.level()]) == 1 {
			m.keyClass = classes[m.level()][0]
		}
	}
}

// has reports whether a member has a cell's attribute, class and value.
func (e *entity) has(m *member, cell []value.ID) bool {
	if e.having != nil {
		_, found := slices.BinarySearch(e.having[valueOf(cell)], m.number)
		return found
	}
	return slices.ContainsFunc(m.cells, func(own []value.ID) bool { return valueOf(own) == valueOf(cell) })
}

// memberWith returns a member that has all of cells and passes a test, or nil.
func (e *entity) memberWith(cells [][]value.ID, passes func(*member) bool) *member {
	fits := func(m *member) bool {
		return passes(m) && !slices.ContainsFunc(cells, func(cell []value.ID) bool { return !e.has(m, cell) })
	}
	if e.having == nil || len(cells) == 0 {
		for i := range e.members {
			if fits(&e.members[i]) {
				return &e.members[i]
			}
		}
		return nil
	}
	rarest := slices.MinFunc(cells, func(x, y []value.ID) int {
		return len(e.having[valueOf(x)]) - len(e.having[valueOf(y)])
	})
	for _, number := range e.having[valueOf(rarest)] {
		if fits(&e.members[number]) {
			return &e.members[number]
		}
	}
	return nil
}

func (e *entity) flag(code string, m *member, reader value.ID, format string, args ...any) {
	text := e.text(e.relation, m.cells...)
	shownAt := e.label(m.level())
	if lowest, found := m.holders.Lowest(); found {
		shownAt = e.readers.Labels[lowest]
	}
	finding := Finding{Code: code, Reader: e.label(reader), Goal: text, ShownAt: shownAt}
	e.warn(finding, m.pos, format, append([]any{text}, args...)...)
}

// flagNullKey reports a record once, however many molecules it has.
func (e *entity) flagNullKey(m *member) {
	if m.record == noRecord || m.record != e.keyless {
		e.flag(diag.EntityIntegrity, m, m.level(), "the key of %s is null; give it one")
	}
	e.keyless = m.record
}

func (e *entity) checkTuple(m *member) {
	find := func(offends func(cell []value.ID) bool) (attribute value.Value, class string, found bool) {
		at := slices.IndexFunc(m.cells, offends)
		if at < 0 {
			return attribute, "", false
		}
		return e.symbols.Value(m.cells[at][syntax.AttributeArg]), e.label(m.cells[at][syntax.ClassArg]).Compact(), true
	}
	_, _, nullKey := find(func(cell []value.ID) bool {
		isKey := cell[syntax.AttributeArg] == e.keyAttribute
		return cell[syntax.KeyArg] == value.NullID || isKey && cell[syntax.ValueArg] == value.NullID
	})
	if nullKey {
		e.flagNullKey(m)
	}
	if m.keyClass == value.NullID {
		return
	}
	missesKeyClass := func(cell []value.ID) bool { return !e.labels.Dominates(cell[syntax.ClassArg], m.keyClass) }
	if attribute, class, found := find(missesKeyClass); found && !nullKey {
		e.flag(diag.EntityIntegrity, m, m.level(),
			"in %s, the class of %s, %s, does not dominate the key's, %s; raise the one or lower the other",
			attribute, class, e.label(m.keyClass).Compact())
	}
	isMisclassedNull := func(cell []value.ID) bool {
		return cell[syntax.ValueArg] == value.NullID && cell[syntax.ClassArg] != m.keyClass
	}
	if attribute, class, found := find(isMisclassedNull); found {
		e.flag(diag.NullIntegrity, m, m.level(), "in %s, the null in %s has the class %s; give it the key's, %s",
			attribute, class, e.label(m.keyClass).Compact())
	}
}
