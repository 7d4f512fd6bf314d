package table

import (
	"encoding/binary"
	"slices"
	"strings"
	"sync"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/levels"
)

// labeller interns the labels of one table, and reads each spelling and works out each join only once.
type labeller struct {
	spec    *Spec
	order   *levels.Order
	labels  *program.Labels
	spelled map[string]spelledLabel
	recent  [256]spelledLabel // in front of spelled: most tables have a handful of labels
	joins   map[string]value.ID
	parsed  *sync.Map // from a cell to its levels.Label; the parts of a table share it

	rowLevel value.ID            // from label, or null
	fixed    map[string]value.ID // from labels, by the folded name of the column
}

type spelledLabel struct {
	text string
	id   value.ID
}

func newLabeller(spec *Spec, order *levels.Order, symbols *value.Symbols) (l *labeller, err error) {
	spec.parseLabel = spec.Syntax.Parser(order)
	l = &labeller{
		spec:    spec,
		order:   order,
		labels:  program.NewLabels(order, symbols),
		spelled: map[string]spelledLabel{},
		parsed:  &sync.Map{},
		joins:   map[string]value.ID{},
		fixed:   map[string]value.ID{},
	}
	if spec.Label.Value != "" {
		if l.rowLevel, err = l.setting(spec.Label); err != nil {
			return nil, err
		}
	}
	for _, setting := range spec.Labels {
		class, err := l.setting(setting)
		if err != nil {
			return nil, err
		}
		if l.rowLevel != value.NullID && !spec.ByCell && !l.labels.Dominates(l.rowLevel, class) {
			return nil, diag.At(setting.Pos, diag.ClassAboveLevel, "the rows' level %s does not dominate the class %s "+
				"of %q; add visibility: cell to hide that column alone, or raise label",
				spec.Label.Value, setting.Value, setting.Column)
		}
		l.fixed[fold(setting.Column)] = class
	}
	return l, nil
}

// FixedLabel reads a label in the scenario, which may be spelled as the scenario's or as the table's are.
func (s *Spec) FixedLabel(order *levels.Order, setting Setting) (levels.Label, error) {
	label, err := order.Parse(setting.Value)
	if err == nil {
		return label, nil
	}
	if label, foreign := s.Syntax.Parser(order)(setting.Value); foreign == nil {
		return label, nil
	}
	return label, diag.Placed(err, setting.Pos)
}

func (l *labeller) setting(s Setting) (value.ID, error) {
	label, err := l.spec.FixedLabel(l.order, s)
	return l.labels.ID(label), err
}

// read returns the label in a cell. Its error has no place yet.
func (l *labeller) read(cell string) (value.ID, error) {
	recent := &l.recent[0]
	if cell != "" {
		recent = &l.recent[cell[0]*31+cell[len(cell)-1]*7+byte(len(cell))]
		if recent.text == cell {
			return recent.id, nil
		}
	}
	spelled, known := l.spelled[cell]
	if !known {
		cell = strings.Clone(cell) // so that the spellings lie together, and not all over the file
		label, err := l.parse(cell)
		if err != nil {
			code := diag.From(err).Code
			return value.NullID, diag.New(code, "%s; no row gets a label by default, so %s",
				strings.TrimSuffix(err.Error(), "?"), l.spec.labelRemedy(code))
		}
		spelled = spelledLabel{cell, l.labels.ID(label)}
		l.spelled[cell] = spelled
	}
	*recent = spelled
	return spelled.id, nil
}

func (l *labeller) parse(cell string) (levels.Label, error) {
	found, _ := l.parsed.Load(cell)
	if label, isParsed := found.(levels.Label); isParsed {
		return label, nil
	}
	label, err := l.spec.labelIn(cell)
	if err == nil {
		l.parsed.Store(cell, label)
	}
	return label, err
}

// join returns the least label above some, of which any may be null. Its error has no place yet.
func (l *labeller) join(ids ...value.ID) (value.ID, error) {
	key := make([]byte, 0, 64)
	for _, id := range ids {
		key = binary.LittleEndian.AppendUint32(key, uint32(id))
	}
	if id, known := l.joins[string(key)]; known {
		return id, nil
	}
	var classes []levels.Label
	for _, id := range ids {
		if class, isLabel := l.labels.Of(id); isLabel {
			classes = append(classes, class)
		}
	}
	least, exists := l.order.Join(classes...)
	if !exists {
		remedy := "give the table a column for the row's level, and name it with level"
		if l.spec.ByCell {
			remedy = "declare a level that is, or give a cell a class that dominates its key's and its row's"
		}
		return value.NullID, diag.New(diag.Data, "no one label is the least above this row's classes (%s); %s",
			syntax.Join(slices.Compact(classes), ", "), remedy)
	}
	l.joins[string(key)] = l.labels.ID(least)
	return l.joins[string(key)], nil
}
