package scenario

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"credence/internal/base/diag"
	"credence/internal/files/pgtext"
	"credence/internal/files/yamldoc"
	"credence/levels"
)

// Reader is a person or a role with a clearance.
type Reader struct {
	Name      string
	Clearance levels.Label
	Pos       diag.Pos
	// Role is the reader's in PostgreSQL, and Settings are those that their sessions have there.
	Role     string
	Settings []Declaration
}

// Clearance reads a reader's name, or a label as people write it. For "" it returns the
// scenario's default, or else the greatest label; without levels, that is the zero Label.
func (s *Scenario) Clearance(text string) (levels.Label, error) {
	if text == "" {
		return s.defaultClearance()
	}
	if number, isNamed := s.named[foldAlias(text)]; isNamed {
		return s.Readers[number].Clearance, nil
	}
	label, err := parseClearance(s.Order(), text)
	if err == nil || len(s.Readers) == 0 {
		return label, err
	}
	var names []string
	for _, reader := range s.Readers {
		names = append(names, reader.Name)
	}
	if suggestion := diag.Suggest(text, names); suggestion != "" {
		return label, diag.New(diag.UnknownLabel, "%q is no label and no reader%s", text, suggestion)
	}
	return label, err
}

// Under returns s with only those named readers whom a label dominates, so that not even a refusal names the others.
func (s *Scenario) Under(ceiling levels.Label) *Scenario {
	under := *s
	under.Readers, under.named = nil, map[string]int{}
	for _, reader := range s.Readers {
		if ceiling.Dominates(reader.Clearance) {
			under.named[foldAlias(reader.Name)] = len(under.Readers)
			under.Readers = append(under.Readers, reader)
		}
	}
	return &under
}

// parseClearance also reads Oracle's LEVEL:COMPARTMENTS:GROUPS, whose reader holds all that it lists.
func parseClearance(order *levels.Order, text string) (levels.Label, error) {
	label, err := order.Parse(text)
	parts := strings.Split(text, ":")
	if err == nil || len(parts) < 2 || len(parts) > 3 || strings.Contains(text, "{") {
		return label, err
	}
	lists := slices.DeleteFunc(parts[1:], func(list string) bool { return strings.TrimSpace(list) == "" })
	if len(parts) == 2 && len(lists) > 0 { // that is s:a,b, which has been tried
		return label, err
	}
	return order.Parse(parts[0] + "{" + strings.Join(lists, ",") + "}")
}

func (s *Scenario) defaultClearance() (levels.Label, error) {
	order := s.Order()
	if s.clearance != (levels.Label{}) || len(order.Levels()) == 0 {
		return s.clearance, nil
	}
	greatest, exists := order.Greatest()
	if !exists {
		var names []string
		for _, level := range order.Levels() {
			names = append(names, level.String())
		}
		return greatest, diag.New(diag.Usage, "no label dominates all others, so there is no default clearance; "+
			"give one with --clearance (the levels are %s)", diag.List(names))
	}
	return greatest, nil
}

func (l *loader) loadReaders(context.Context) error {
	s, clearances := l.scenario, agreement{}
	s.named = map[string]int{}
	for _, f := range l.files {
		for _, entry := range f.Entries(f.Keys["readers"], "readers") {
			reader, err := f.readReader(s.Order(), entry)
			if err != nil {
				return err
			}
			name := foldAlias(reader.Name)
			if err := clearances.declare("the reader "+name, reader.Clearance.Compact(), reader.Pos); err != nil {
				return err
			}
			if _, known := s.named[name]; !known {
				s.named[name] = len(s.Readers)
				s.Readers = append(s.Readers, reader)
			}
		}
	}
	return nil
}

func (f *File) readReader(order *levels.Order, entry yamldoc.Entry) (reader Reader, err error) {
	reader = Reader{Name: entry.Name, Pos: f.Pos(entry.Key)}
	written := entry.Value
	if written.Kind == yaml.MappingNode {
		fields := f.Fields(written, "a reader", readerKeys.names()...)
		written, reader.Role = fields["clearance"], f.Name(fields["role"], "role")
		for _, setting := range f.Entries(fields["settings"], "settings") {
			text := f.Text(setting.Value, "a setting")
			reader.Settings = append(reader.Settings, Declaration{setting.Name, text, f.Pos(setting.Key)})
		}
	}
	reader.Role = pgtext.Fit(cmp.Or(reader.Role, reader.Name), "")
	if yamldoc.IsNull(written) || foldAlias(reader.Name) == "" {
		return reader, diag.At(reader.Pos, diag.Scenario,
			"a reader needs a name and a clearance, as in ann: \"s{usa}\"")
	}
	if reader.Clearance, err = parseClearance(order, f.Name(written, "a clearance")); err != nil {
		return reader, diag.Placed(err, f.Pos(written))
	}
	if spelled, err := parseClearance(order, reader.Name); err == nil && spelled != reader.Clearance {
		return reader, diag.At(reader.Pos, diag.Scenario,
			"%q spells the label %s, so it cannot name a reader with another; choose another name",
			reader.Name, spelled.Compact())
	}
	return reader, nil
}

// loadClearance reads the root's alone, since the default reader belongs with a file's tests.
func (l *loader) loadClearance(context.Context) (err error) {
	f := l.root
	n := f.Keys["clearance"]
	if n == nil || yamldoc.IsNull(n) && n.Value == "" {
		return nil
	}
	// Clearance would take an empty text for the default, and an empty label is an error.
	if l.scenario.clearance, err = l.scenario.Clearance(cmp.Or(f.Name(n, "clearance"), " ")); err != nil {
		return diag.Placed(err, f.Pos(n))
	}
	return nil
}
