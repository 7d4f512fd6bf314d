package access

import (
	"slices"
	"strings"

	"credence/internal/files/scenario"
	"credence/internal/lang/program"
	"credence/internal/review/audience"
	"credence/levels"
)

// pairReaders returns the readers of either version, with their clearance in each: the zero
// Label where they have none.
func pairReaders(before, after *scenario.Scenario) (readers []Reader, oldLabels, newLabels []levels.Label) {
	named := len(before.Readers)+len(after.Readers) > 0
	numbers := map[string]int{}
	for _, version := range []*scenario.Scenario{after, before} {
		if named && len(version.Readers) == 0 {
			continue
		}
		if !named && version == before && len(readers) > 0 && !hasLevels(before) {
			continue // its one reader, "everyone", is any of those who are listed
		}
		for _, reader := range Readers(version) {
			name := strings.ToLower(reader.Name)
			if !named {
				name = reader.Name
			}
			number, known := numbers[name]
			if !known {
				number = len(readers)
				numbers[name] = number
				readers = append(readers, reader)
				oldLabels, newLabels = append(oldLabels, levels.Label{}), append(newLabels, levels.Label{})
			}
			if version == after {
				newLabels[number] = reader.Clearance
			}
			if version == before {
				oldLabels[number] = reader.Clearance
			}
		}
	}
	for i := 0; i < len(readers) && !named; i++ {
		if oldLabels[i] == (levels.Label{}) {
			oldLabels[i] = carry(newLabels[i], before.Order())
		} else if newLabels[i] == (levels.Label{}) {
			newLabels[i] = carry(oldLabels[i], after.Order())
		}
	}
	return readers, oldLabels, newLabels
}

func hasLevels(s *scenario.Scenario) bool { return Readers(s)[0].Clearance != levels.Label{} }

// carry returns what the holder of a label is in another order. Compartments that it lacks give
// them nothing there, and without the level they have no clearance.
func carry(label levels.Label, order *levels.Order) levels.Label {
	if same, err := program.ExactLabel(order, label.String()); err == nil {
		return same
	}
	known := order.Compartments()
	held := slices.DeleteFunc(label.Compartments(), func(name string) bool { return !slices.Contains(known, name) })
	return audience.Exactly(order, label.Level(), held...)
}
