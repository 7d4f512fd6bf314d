package propose

import (
	"fmt"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/base/inert"
	"credence/internal/files/stix"
)

// ForBundle returns the scenario for the STIX bundle in file, and its guesses in words.
func ForBundle(stem, file string, survey stix.Survey) (text []byte, guesses []string) {
	guesses = []string{"this is a STIX bundle: its key is id, and its markings give each value a level of TLP"}
	if survey.Unmarked {
		guesses = append(guesses,
			"values without a marking are taken for red; set unmarked to clear if they are public")
	}
	if len(survey.Unknown) > 0 {
		guesses = append(guesses, "left to fill in: aliases, with a label for each marking that is not TLP ("+
			inert.Line(diag.List(survey.Unknown))+")")
	}
	var out strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&out, format+"\n", args...) }
	writeHead(line, identifier(stem), guesses)
	order := vocabulary{preset: "tlp"}
	order.write(line)
	if len(survey.Unknown) > 0 {
		line("aliases:\n  # TODO: give each of these markings the label that it means.")
	}
	for _, marking := range survey.Unknown {
		line("  # %s: LABEL", scalar(marking))
	}
	line("\ndata:\n  - file: %s\n    relation: %s\n    stix: true", scalar(file), identifier(stem))
	if survey.Unmarked {
		line("    unmarked: red  # the label of what no marking restricts")
	}
	return []byte(out.String()), guesses
}
