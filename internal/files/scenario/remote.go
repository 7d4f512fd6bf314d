package scenario

import (
	"context"

	"gopkg.in/yaml.v3"

	"credence/internal/base/diag"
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

func (l *loader) loadRemote(ctx context.Context, e *DataEntry) (*program.Table, error) {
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
