// Package doctest keeps the fenced blocks of the manual true. With UPDATE_DOCS=1 it rewrites them.
package doctest

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// Block is a fenced block. Note is the text of an HTML comment on the line before it.
type Block struct{ Note, Language, Text string }

var fenced = regexp.MustCompile("(?ms)^(?:<!-- ([^\n]*) -->\n)?```(\\w*)\n(.*?)^```$")

// Check runs a subtest in an empty folder for each page under root. It calls want for the blocks
// in order, and fails where a block's text is not what that returns.
func Check(t *testing.T, root string, want func(*testing.T, Block) string) {
	t.Helper()
	root, err := filepath.Abs(root)
	if err != nil {
		t.Fatal(err)
	}
	pages, err := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	if err != nil || len(pages) == 0 {
		t.Fatal("no pages", err)
	}
	for _, page := range append(pages, filepath.Join(root, "README.md")) {
		t.Run(filepath.Base(page), func(t *testing.T) { checkPage(t, page, want) })
	}
}

func checkPage(t *testing.T, page string, want func(*testing.T, Block) string) {
	content, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	right := fenced.ReplaceAllStringFunc(string(content), func(whole string) string {
		parts := fenced.FindStringSubmatch(whole)
		return strings.TrimSuffix(whole, parts[3]+"```") + want(t, Block{parts[1], parts[2], parts[3]}) + "```"
	})
	switch {
	case right == string(content):
	case os.Getenv("UPDATE_DOCS") == "":
		t.Errorf("the page is out of date; UPDATE_DOCS=1 rewrites it (-page +product):\n%s",
			cmp.Diff(string(content), right))
	default:
		if err := os.WriteFile(page, []byte(right), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}
