package cluster

import (
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

// entry is a file or a folder of a new cluster.
type entry struct {
	path     string
	isFolder bool
	content  []byte
}

// pristine is what initdb first wrote, since a copy costs a tenth of another run.
// It lies in memory, so that nothing is left to remove when the tests end.
var pristine struct {
	sync.Mutex
	entries []entry
}

func (c *Cluster) initdb(bin, data string, flags ...string) {
	c.t.Helper()
	flags = append(flags, "-D", data, "-U", Superuser, "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync")
	if out, err := c.command(bin, "initdb", flags...).CombinedOutput(); err != nil {
		c.t.Fatalf("initdb: %v\n%s", err, out)
	}
}

// copyPristine gives data the files of a new cluster.
func (c *Cluster) copyPristine(bin, data string) (err error) {
	c.t.Helper()
	pristine.Lock()
	defer pristine.Unlock()
	if pristine.entries != nil {
		return writeEntries(data, pristine.entries)
	}
	c.initdb(bin, data, "--wal-segsize=1")
	pristine.entries, err = readEntries(data)
	return err
}

func readEntries(folder string) ([]entry, error) {
	var entries []entry
	files := os.DirFS(folder)
	err := fs.WalkDir(files, ".", func(path string, found fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		e := entry{path: path, isFolder: found.IsDir()}
		if !e.isFolder {
			e.content, err = fs.ReadFile(files, path)
		}
		entries = append(entries, e)
		return err
	})
	if err != nil {
		return nil, err
	}
	return entries, nil
}

func writeEntries(folder string, entries []entry) (err error) {
	for _, e := range entries {
		path := filepath.Join(folder, e.path)
		if e.isFolder {
			err = os.Mkdir(path, 0o700)
		} else {
			err = os.WriteFile(path, e.content, 0o600)
		}
		if err == nil {
			err = giveToServer(path)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
