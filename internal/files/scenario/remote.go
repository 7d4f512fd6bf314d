package scenario

import (
	"context"
	"slices"
	"strings"
	"sync"

	"gopkg.in/yaml.v3"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/files/postgres"
	"credence/internal/lang/program"
)

// fileKeys are those that say how the bytes of a file are read.
var fileKeys = []string{"file", "header", "skip", "encoding", "separator", "decimal", "sheet", "escaped"}

// readRemote reads the key of an entry that names a table in PostgreSQL.
func (f *File) readRemote(e *DataEntry, fields map[string]*yaml.Node) {
	if fields["table"] == nil {
		return
	}
	e.File, e.Table = fields["table"], f.Name(fields["table"], "table")
	e.Path = e.Table
	if strings.Contains(e.Table, "://") && f.Err == nil {
		refusal := diag.New(diag.Scenario, "table takes a name, as in schema.name; give the connection with --postgres")
		refusal.Place = f.Pos(e.File).Place() // without the line, which may hold a password
		f.Err = refusal
	}
	for _, name := range fileKeys {
		if fields[name] != nil {
			f.Fail(fields[name], diag.Scenario, "%s does not apply to a table in PostgreSQL; remove it, or table", name)
		}
	}
}

// LoadInPlace is Load, but leaves the rows of the tables in PostgreSQL where they are, for session to work on.
func LoadInPlace(ctx context.Context, path string, session *postgres.Session) (*Scenario, error) {
	f, err := Open(ctx, path)
	if err != nil {
		return nil, err
	}
	return f.load(ctx, &loader{session: session, inPlace: true})
}

// snapshot is a session that loads take turns in.
type snapshot struct {
	turn    sync.Mutex
	session postgres.Session
}

type snapshotKey struct{}

// InOneSnapshot returns a context under which all scenarios see PostgreSQL in the same state, until end is called.
func InOneSnapshot(ctx context.Context) (_ context.Context, end func()) {
	shared := &snapshot{}
	return context.WithValue(ctx, snapshotKey{}, shared), func() { shared.session.Close(ctx) }
}

// loadAllTables is loadTables within a snapshot. One that is its own ends with it, and so holds no locks for longer.
func (l *loader) loadAllTables(ctx context.Context) (err error) {
	l.scenario.Data = slices.Clone(l.mergeData(ctx))
	first := l.scenario.firstRemote()
	if first == nil || l.earlier != nil {
		return l.loadTables(ctx)
	}
	var names []string
	for _, e := range l.scenario.Data {
		if e.Table != "" {
			names = append(names, e.Table)
		}
	}
	if shared, isShared := ctx.Value(snapshotKey{}).(*snapshot); isShared && l.session == nil {
		shared.turn.Lock()
		defer shared.turn.Unlock()
		l.session = &shared.session
		defer func() {
			if err != nil { // the transaction may have failed, which would mislead the next load
				l.session.Close(ctx)
			}
		}()
	} else if l.session == nil {
		l.session = &postgres.Session{}
		defer l.session.Close(ctx)
	}
	if err := l.session.Hold(ctx, names); err != nil {
		return diag.Placed(err, first.In.Pos(first.File))
	}
	return l.loadTables(ctx)
}

func (s *Scenario) firstRemote() *DataEntry {
	if at := slices.IndexFunc(s.Data, func(e DataEntry) bool { return e.Table != "" }); at >= 0 {
		return &s.Data[at]
	}
	return nil
}

// ReadsPostgres reports whether a table of s comes from PostgreSQL.
func (s *Scenario) ReadsPostgres() bool { return s.firstRemote() != nil }

// IsRemote reports whether a place is one of the tables that s reads from PostgreSQL.
func (s *Scenario) IsRemote(place diag.Place) bool {
	return place.Line == 0 && slices.ContainsFunc(s.Data, func(e DataEntry) bool {
		return e.Remote != nil && e.Remote.String() == place.File
	})
}

// LoadDatabases is Load for an edited copy of a scenario, of which only the HU-Datalog databases matter.
// It does not ask PostgreSQL again, but takes their rows from the earlier scenario.
func (f *File) LoadDatabases(ctx context.Context, earlier *Scenario) (*Scenario, error) {
	return f.load(ctx, &loader{earlier: earlier})
}

func (l *loader) copyRemote(e *DataEntry) (*program.Table, error) {
	p, spelled := l.scenario.Program, e.In.spell(e.node, nil)
	for _, old := range l.earlier.Data {
		if old.Remote == nil || old.In.spell(old.node, nil) != spelled {
			continue
		}
		r, err := postgres.NewReader(old.Remote, p.Order, p.Symbols)
		for row := 0; err == nil && e.Database != "" && row < old.Loaded.Len(); row++ {
			var columns [][]value.ID
			for _, v := range l.earlier.Program.Symbols.Values(old.Loaded.Rows.Row(row)) {
				columns = append(columns, []value.ID{p.Symbols.Intern(v)})
			}
			err = r.AddFacts(columns)
		}
		if err != nil {
			return nil, err
		}
		return r.Table(), nil
	}
	return nil, diag.New(diag.Scenario, "the entry for %s has changed since it was read; run this again", e.Table)
}

func (l *loader) loadRemote(ctx context.Context, e *DataEntry) (*program.Table, error) {
	if l.earlier != nil {
		return l.copyRemote(e)
	}
	p := l.scenario.Program
	described, err := l.session.Describe(ctx, e.Table)
	if err != nil {
		return nil, err
	}
	if e.Remote, err = postgres.Map(described, e.Spec, p.Order); err != nil {
		return nil, err
	}
	if !l.inPlace {
		return l.session.Read(ctx, e.Remote, p.Order, p.Symbols)
	}
	empty, err := postgres.NewReader(e.Remote, p.Order, p.Symbols)
	if err != nil {
		return nil, err
	}
	return empty.Table(), nil
}
