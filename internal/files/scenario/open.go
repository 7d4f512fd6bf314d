package scenarios

import (
	"embed"
	"os"
	"path/filepath"
	"strings"

	"credence/internal/base/diag"
)

//go:embed bundled/*.yaml
var bundled embed.FS

// bundledOrder lists the bundled scenarios as a newcomer should meet them.
const bundledOrder = "mission hospital threats d1 d2 d3 d4 inconsistent aircraft p1 tweety fleet schools"

func bundledText(name string) ([]byte, bool) {
	content, err := bundled.ReadFile("bundled/" + name + ".yaml")
	return content, err == nil
}

// Bundled lists the names of the scenarios that are built in. Load takes them in place of a path.
func Bundled() []string { return strings.Fields(bundledOrder) }

// BundledText returns the file of a bundled scenario.
func BundledText(name string) ([]byte, error) {
	content, exists := bundledText(name)
	if !exists {
		return nil, diag.New(diag.Usage, "no bundled scenario is named %q (there are %s)%s", name, strings.Join(Bundled(), ", "), diag.Suggest(name, Bundled()))
	}
	return content, nil
}

// InFolder lists the YAML files in a folder, less hidden ones, in order.
func InFolder(folder string) (paths []string) {
	entries, _ := os.ReadDir(folder) // a folder that cannot be read has none
	for _, entry := range entries {
		extension := strings.ToLower(filepath.Ext(entry.Name()))
		if !entry.IsDir() && entry.Name()[0] != '.' && (extension == ".yaml" || extension == ".yml") {
			paths = append(paths, filepath.Join(folder, entry.Name()))
		}
	}
	return paths
}
