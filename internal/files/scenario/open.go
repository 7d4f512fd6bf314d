package scenario

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"credence/internal/base/diag"
	"credence/scenarios/bundled"
)

// BundledText returns the file of a bundled scenario.
func BundledText(name string) ([]byte, error) {
	content, exists := bundled.Text(name)
	if !exists {
		return nil, diag.New(diag.Usage, "no bundled scenario is named %q (there are %s)%s",
			name, strings.Join(bundled.Names(), ", "), diag.Suggest(name, bundled.Names()))
	}
	return content, nil
}

// InFolder lists the YAML files in a folder, less hidden ones, in order.
func InFolder(folder string) (paths []string) {
	entries, _ := os.ReadDir(folder) // a folder that cannot be read has none
	for _, entry := range entries {
		if !entry.IsDir() && entry.Name()[0] != '.' && isYAML(entry.Name()) {
			paths = append(paths, filepath.Join(folder, entry.Name()))
		}
	}
	return paths
}

// ExportName is the name of the scenario file in the folder of an export.
const ExportName = "scenario.yaml"

// Load reads the scenario at a path or, if no file is there, the bundled one with that name.
// The folder of an export stands for the scenario in it.
func Load(ctx context.Context, path string) (*Scenario, error) {
	f, err := Open(ctx, path)
	if err != nil {
		return nil, err
	}
	return f.Load(ctx)
}

// Parse reads a scenario from memory. Its tables and includes are looked for beside path.
func Parse(ctx context.Context, path string, content []byte) (*Scenario, error) {
	f, err := parseFile(path, slices.Clone(content))
	if err != nil {
		return nil, err
	}
	return f.Load(ctx)
}

// Open is Load as far as the form of the file.
func Open(ctx context.Context, path string) (*File, error) {
	source := sourceOf(ctx)
	if mode, err := source.Mode(path); err != nil || mode.IsDir() {
		if content, isBundled := bundled.Text(path); isBundled {
			f, err := parseFile(path+".yaml", content)
			if err == nil {
				f.Bundled = true
			}
			return f, err
		}
	}
	inside := filepath.Join(path, ExportName)
	if mode, err := source.Mode(inside); err == nil && !mode.IsDir() && path != "" {
		path = inside
	}
	content, err := source.Read(ctx, path, diag.Scenario)
	if err != nil {
		refusal := *diag.From(err)
		refusal.File = path
		refusal.Message += diag.Suggest(path, bundled.Names())
		return nil, &refusal
	}
	return parseFile(path, content)
}
