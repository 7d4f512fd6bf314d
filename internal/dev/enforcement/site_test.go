package enforcement

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"credence/internal/cli"
	"credence/internal/dev/cluster"
	"credence/internal/files/pgtext"
	"credence/internal/files/postgres"
	"credence/scenarios"
)

const admin = cluster.Superuser

// site is a server, and a folder for the scenario that is enforced on it.
type site struct {
	*cluster.Cluster
	t      testing.TB
	folder string
}

func newSite(t testing.TB) *site {
	t.Helper()
	return &site{Cluster: cluster.Start(t), t: t, folder: t.TempDir()}
}

func (s *site) write(name, text string) (path string) {
	s.t.Helper()
	path = filepath.Join(s.folder, name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		s.t.Fatal(err)
	}
	return path
}

// translate runs credence sql.
func (s *site) translate(path string, flags ...string) (script, complaints string, status int) {
	var out, errs bytes.Buffer
	status = cli.Main(append([]string{"sql", path, "--postgres", s.URL(admin)}, flags...), nil, &out, &errs)
	return out.String(), errs.String(), status
}

func (s *site) script(scenario string, flags ...string) (script, warnings string) {
	s.t.Helper()
	script, warnings, status := s.translate(s.write("s.yaml", scenario), flags...)
	if status != 0 {
		s.t.Fatalf("%s\n%s", warnings, scenario)
	}
	return script, warnings
}

func (s *site) enforce(scenario string, flags ...string) (warnings string) {
	s.t.Helper()
	script, warnings := s.script(scenario, flags...)
	s.Exec(script)
	return warnings
}

func (s *site) expect(role, query string, want ...string) {
	s.t.Helper()
	slices.Sort(want)
	if diff := cmp.Diff(want, s.Rows(role, query), cmpopts.EquateEmpty()); diff != "" {
		s.t.Errorf("%s as %s (-want +got):\n%s", query, role, diff)
	}
}

func (s *site) expectDenied(role string, statements ...string) {
	s.t.Helper()
	for _, statement := range statements {
		rows, err := s.Select(role, statement)
		if err == nil || !strings.Contains(err.Error(), "SQLSTATE 42501") {
			s.t.Errorf("%s as %s gives %q, %v; want it denied", statement, role, rows, err)
		}
	}
}

func (s *site) expectIn(text string, parts ...string) {
	s.t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			s.t.Errorf("%q is missing from:\n%.3000s", part, text)
		}
	}
}

// expectBeliefs holds the views of a relation to what Credence believes at the clearance of each reader.
func (s *site) expectBeliefs(path, relation string, readers ...string) {
	s.t.Helper()
	ctx := postgres.WithURL(s.t.Context(), s.URL(admin))
	loaded, err := scenarios.Load(ctx, path)
	if err != nil {
		s.t.Fatal(err)
	}
	compared := 0
	for _, reader := range readers {
		clearance, err := loaded.Clearance(reader)
		if err != nil {
			s.t.Fatal(err)
		}
		m, err := loaded.Model(ctx, clearance)
		if err != nil {
			s.t.Fatal(err)
		}
		for _, mode := range []string{"fir", "opt", "cau"} {
			answers, err := m.Query(ctx, fmt.Sprintf("clearance(_L), _L[%s(K : A -C-> V)] << %s", relation, mode))
			if err != nil {
				s.t.Fatal(err)
			}
			var want []string
			for i := range answers.Len() {
				row := answers.Row(i)
				want = append(want, row[0].Plain()+"|"+row[1].Plain()+"|"+row[2].Plain()+"|"+row[3].Plain())
			}
			s.expect(reader, "SELECT * FROM "+pgtext.Name("credence", relation+"_"+mode), want...)
			compared += len(want)
		}
	}
	if compared == 0 {
		s.t.Errorf("nobody believes anything of %s", relation)
	}
}
