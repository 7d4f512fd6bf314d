package scenario

import (
	"context"
	"hash/maphash"
	"io/fs"
	"os"
	"reflect"
	"slices"
	"time"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
)

const (
	// clockGrain is the coarsest that a file system keeps times. A file that was read so soon after a change may have
	// changed again without a new time.
	clockGrain = 2 * time.Second
	// mostLayers bounds the chain of tables of symbols, through which every new value is looked for.
	mostLayers = 4
)

var digestSeed = maphash.MakeSeed()

// version is a file as it was read.
type version struct {
	info   fs.FileInfo // from before it was read; nil if it cannot vouch for the content
	digest uint64
}

func (v version) isCurrent(now fs.FileInfo) bool {
	return v.info != nil && now != nil && os.SameFile(v.info, now) && v.info.Size() == now.Size() &&
		v.info.ModTime().Equal(now.ModTime()) && changeTime(v.info).Equal(changeTime(now))
}

// settledInfo describes a regular file on the disk, unless it has only just changed.
func settledInfo(path string) fs.FileInfo {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return nil
	}
	if time.Since(info.ModTime()) < clockGrain || time.Since(changeTime(info)) < clockGrain {
		return nil
	}
	return info
}

// noting is a Source that notes what it is asked to read.
type noting struct {
	Source
	paths    []string
	versions map[string]version
	earlier  *Scenario         // or nil
	waiting  map[string][]byte // read for a look, and not yet asked for
}

func (n *noting) Read(ctx context.Context, path, code string) ([]byte, error) {
	if content, isRead := n.waiting[path]; isRead {
		delete(n.waiting, path)
		return content, nil
	}
	n.paths = append(n.paths, path)
	info := n.info(path)
	content, err := n.Source.Read(ctx, path, code)
	if err != nil {
		return nil, err
	}
	read := version{info, maphash.Bytes(digestSeed, content)}
	if first, isRepeated := n.versions[path]; isRepeated && first.digest != read.digest {
		read = version{} // it changed between two entries, so neither is used again
	}
	n.versions[path] = read
	return content, nil
}

func (n *noting) info(path string) fs.FileInfo {
	if n.Source != (disk{}) {
		return nil
	}
	return settledInfo(path)
}

// isUnchanged reports whether a table's file holds what it did. It reads the file only if its times cannot tell.
func (n *noting) isUnchanged(ctx context.Context, path string) bool {
	old := n.earlier.versions[path]
	if _, isKnown := n.versions[path]; !isKnown && old.isCurrent(n.info(path)) {
		n.paths, n.versions[path] = append(n.paths, path), old
	} else if !isKnown {
		content, err := n.Read(ctx, path, diag.Data)
		if err != nil {
			return false // the load meets it again, and gives it its place
		}
		n.waiting[path] = content
	}
	return n.versions[path].digest == old.digest
}

// Reload is Load for a scenario that will be loaded again. It shares the tables that have not changed with the last
// version, which may be nil. It also lists the files that it tried to read: after a refusal, the mend lies in one.
func Reload(ctx context.Context, path string, last *Scenario) (s *Scenario, tried []string, err error) {
	source := &noting{
		Source: sourceOf(ctx), versions: map[string]version{}, earlier: last, waiting: map[string][]byte{},
	}
	s, err = Load(WithSource(ctx, source), path)
	if err == nil {
		s.versions = source.versions
	}
	return s, source.paths, err
}

// SameFiles reports whether two scenarios from Reload were read from the same bytes.
func (s *Scenario) SameFiles(other *Scenario) bool {
	differs := func(path string) bool { return s.versions[path].digest != other.versions[path].digest }
	return len(s.versions) > 0 && slices.Equal(s.Files, other.Files) && !slices.ContainsFunc(s.Files, differs)
}

// SameOrder reports whether two scenarios declare the same labels, with the same aliases.
func (s *Scenario) SameOrder(other *Scenario) bool {
	return reflect.DeepEqual(s.orderSpec, other.orderSpec)
}

// reading is what an entry has read.
type reading struct {
	table   *program.Table
	warning *diag.Error
	symbols *value.Symbols // which the table was read into
	layer   int            // how many tables those extend
}

// readingName is the same for entries that read one path in one way.
func (e *DataEntry) readingName() [2]string { return [2]string{e.Path, e.In.spell(e.node, nil)} }

// reuseTables takes over the last version's readings that still hold, with the symbols that they need.
func (l *loader) reuseTables(ctx context.Context) {
	s := l.scenario
	s.readings, l.reusable = map[[2]string]reading{}, map[[2]string]reading{}
	source, isReload := sourceOf(ctx).(*noting)
	if !isReload || source.earlier == nil || !s.SameOrder(source.earlier) {
		return
	}
	for _, entry := range s.Data {
		name := entry.readingName()
		old, isKnown := source.earlier.readings[name]
		if !isKnown || old.layer >= mostLayers || !source.isUnchanged(ctx, entry.Path) {
			continue
		}
		l.reusable[name] = old
		if old.layer >= l.layer { // the symbols of all readings lie on one chain
			s.Program.Symbols, l.layer = old.symbols.Extend(), old.layer+1
		}
	}
}

// readTable is loadTable, unless the entry has been read before.
func (l *loader) readTable(ctx context.Context, entry *DataEntry) (*program.Table, *diag.Error, error) {
	s, name := l.scenario, entry.readingName()
	if old, isReused := l.reusable[name]; isReused {
		delete(l.reusable, name) // no two entries share a table
		s.readings[name] = old
		s.Files = append(s.Files, entry.Path)
		return old.table, old.warning, nil
	}
	t, warning, err := l.loadTable(ctx, entry)
	// What is unmet has its place in the scenario's file, whose lines may move.
	if err == nil && entry.Table == "" && len(t.Unmet) == 0 {
		s.readings[name] = reading{t, warning, s.Program.Symbols, l.layer}
	}
	return t, warning, err
}
