// Package bundled holds the scenarios that are built in. Programs load them through package scenarios.
package bundled

import (
	"embed"
	"strings"
)

//go:embed *.yaml
var files embed.FS

// Names lists the scenarios as a newcomer should meet them.
func Names() []string {
	return strings.Fields("mission hospital threats coalition " +
		"d1 d2 d3 d4 inconsistent aircraft hangar p1 tweety fleet schools")
}

// Text returns the file of a scenario, if there is one of that name.
func Text(name string) ([]byte, bool) {
	content, err := files.ReadFile(name + ".yaml")
	return content, err == nil
}
