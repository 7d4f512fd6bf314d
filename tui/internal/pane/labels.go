package pane

import (
	"slices"
	"strings"

	"credence/internal/lang/program"
	"credence/levels"
)

// NoLabel is the zero Label: the clearance in a scenario without levels, and the ceiling where there is none.
var NoLabel levels.Label

// Roster is the named readers under a ceiling, which may be NoLabel.
type Roster struct {
	Ceiling levels.Label
	Readers []Reader
	// Clearance reads the name of one of them, or any label as people write it.
	Clearance func(text string) (levels.Label, error)
}

// Reader is a person or a role.
type Reader struct {
	Name      string
	Clearance levels.Label
}

// Label returns the label with these names, or NoLabel if the order has none.
func Label(order *levels.Order, level string, compartments []string) levels.Label {
	label, _ := order.Label(level, compartments...) // the zero Label on failure
	return label
}

// AtLevel returns the label with a level, and all that another label asks for beyond its own.
func AtLevel(order *levels.Order, level string, other levels.Label) levels.Label {
	braced := strings.TrimPrefix(other.String(), other.Level())
	label, _ := program.ExactLabel(order, level+braced) // the zero Label on failure
	return label
}

// Carry takes a label over to an order that may have been reloaded since. It returns NoLabel if the label is gone.
func Carry(order *levels.Order, label levels.Label) levels.Label {
	carried, _ := program.ExactLabel(order, label.String()) // the zero Label on failure
	return carried
}

// Dominates reports whether the clearance dominates a label, which may come from before a reload.
func Dominates(reader Knowledge, label levels.Label) bool {
	if label == NoLabel {
		return true
	}
	carried := Carry(reader.Order(), label)
	return carried != NoLabel && reader.Clearance().Dominates(carried)
}

// LevelsSeen lists the levels that the clearance dominates, from low to high.
func LevelsSeen(reader Knowledge) []levels.Label {
	unseen := func(level levels.Label) bool { return !reader.Clearance().Dominates(level) }
	return slices.DeleteFunc(reader.Order().Levels(), unseen)
}

// Below lists the labels one step down from the clearance: a lower level or, at the bottom, no compartments.
func Below(reader Knowledge) []levels.Label {
	clearance := reader.Clearance()
	labels := reader.Order().Below(clearance)
	bare := Label(reader.Order(), clearance.Level(), nil)
	if len(labels) == 0 && bare != clearance {
		return []levels.Label{bare}
	}
	return labels
}
