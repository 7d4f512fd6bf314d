package wording

import (
	"fmt"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/base/inert"
	"credence/tmodel"
)

// deepest is how many levels of a tree are drawn; deeper lines show their depth as a number.
const deepest = 24

// Branches draws the lines of a tree that is given in preorder.
type Branches struct {
	depths []int
	open   []uint32 // by line: bit d says that the branch at depth d goes on below it
}

// NewBranches returns the branches of lines with these depths.
func NewBranches(depths []int) Branches {
	b := Branches{depths, make([]uint32, len(depths))}
	var open uint32
	for i := len(depths) - 1; i >= 0; i-- {
		depth := min(depths[i], deepest)
		open &= 1<<(depth+1) - 1
		b.open[i] = open
		open |= 1 << depth
	}
	return b
}

// Prefix returns what goes before line i, and before the lines that continue it.
func (b Branches) Prefix(i int) (first, rest string) {
	var trunk strings.Builder
	depth := min(b.depths[i], deepest)
	for d := 1; d <= depth; d++ {
		branch, continued := "└─ ", "   "
		if b.open[i]&(1<<d) != 0 {
			branch, continued = "├─ ", "│  "
		}
		if d == depth {
			first = trunk.String() + branch
		}
		trunk.WriteString(continued)
	}
	if b.depths[i] > deepest {
		first += fmt.Sprintf("(%d) ", b.depths[i])
	}
	if i+1 < len(b.depths) && b.depths[i+1] > b.depths[i] {
		return first, trunk.String() + "│ "
	}
	return first, trunk.String() + "  "
}

// ProofBranches returns the branches of a proof.
func ProofBranches(lines []tmodel.Line) Branches {
	depths := make([]int, len(lines))
	for i, line := range lines {
		depths[i] = line.Depth
	}
	return NewBranches(depths)
}

// Verdict returns the mark before a line of a proof.
func Verdict(line tmodel.Line) string {
	switch {
	case line.Kind == tmodel.Rival || line.Kind == tmodel.Remark:
		return "·"
	case line.Holds:
		return "✓"
	}
	return "✗"
}

// Placed appends a place to text, if there is one.
func Placed(text string, place diag.Place) string {
	if place.File != "" {
		text += "  (" + place.Short() + ")"
	}
	return inert.Line(text)
}
