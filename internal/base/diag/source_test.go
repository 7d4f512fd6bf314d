package diag

import (
	"strings"
	"testing"
)

func TestPlacesOnALongLine(t *testing.T) {
	const length = 3 * stride
	s := &Source{Text: "é\n" + strings.Repeat("é", length) + "\nx"}
	for column := 1; column <= length+1; column++ {
		offset := s.Offset(2, column)
		if place := s.At(offset).Place(); offset != 3+2*(column-1) || place != (Place{Line: 2, Column: column}) {
			t.Fatalf("column %d is at offset %d, which is at %v", column, offset, place)
		}
	}
	if got := s.Offset(2, 2*length); got != 3+2*length {
		t.Errorf("a column past the line's end is at offset %d", got)
	}
}
