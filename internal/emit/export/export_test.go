package export

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"credence/internal/files/scenario"
)

func TestALargeTableIsWrittenInPartsThatHoldAllItsRows(t *testing.T) {
	defer func(size int) { partSize = size }(partSize)
	partSize = 1
	folder := t.TempDir()
	for name, content := range map[string]string{
		"t.csv":   "id,tags,level\n1,\"a,b\",u\n2,c,u\n3,d,s\n",
		"p.jsonl": `{"n": 1} {"n": "1"}`,
		"s.yaml": `levels: [u, s]
data:
  - {file: t.csv, relation: r, key: id, level: level}
  - {file: t.csv, relation: c, key: id, level: level, split: {tags: ","}, visibility: cell}
  - {file: p.jsonl, predicate: p}
`,
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	source, err := scenario.Load(t.Context(), filepath.Join(folder, "s.yaml"))
	if err != nil {
		t.Fatal(err)
	}
	out := filepath.Join(folder, "out")
	names, err := Write(source, source.Order().Levels()[0], out)
	if err != nil {
		t.Fatal(err)
	}
	exported, err := scenario.Load(t.Context(), out)
	if err != nil {
		t.Fatal(err)
	}
	var rows []int
	for _, table := range exported.Program.Tables {
		rows = append(rows, table.Len())
	}
	if want := []int{1, 1, 1, 2, 1, 1, 1, 1}; !slices.Equal(rows, want) { // the values of a list stay together
		t.Errorf("the files %q have %v rows, want %v", names, rows, want)
	}
}
