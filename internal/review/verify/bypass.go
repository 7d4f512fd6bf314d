package verify

import (
	"context"
	"fmt"
	"slices"

	"credence/internal/files/pgtext"
	"credence/internal/files/scenario"
)

// A superuser is a member of every role, which is no news.
const listRoles = `SELECT r.rolname::text FROM pg_catalog.pg_roles r, pg_catalog.pg_roles me WHERE me.rolname = %s
  AND (r.oid = me.oid OR NOT me.rolsuper AND pg_has_role(me.oid, r.oid, ` + maySet + `)) ORDER BY r.oid <> me.oid, 1`

// checkBypasses reports the ways round a table's policies that the reader has.
func (r *visit) checkBypasses(ctx context.Context, t *target) (err error) {
	if !t.canHideFrom(r.reader.Clearance) {
		return nil
	}
	if r.roles == nil {
		query := fmt.Sprintf(listRoles, pgtext.Text(r.reader.Role))
		if r.roles, err = r.list(ctx, "list the roles of "+r.reader.Role, query); err != nil {
			return err
		}
	}
	if err := r.loadRights(ctx, t, r.roles); err != nil {
		return err
	}
	reported := map[*relative]bool{}
	for _, role := range r.roles {
		s := &search{visit: r, target: t, role: role, reported: reported, ways: map[step]string{}}
		if err := s.run(ctx); err != nil {
			return err
		}
	}
	return nil
}

// search looks for the ways to a table's rows that the reader has in one role.
type search struct {
	*visit
	target   *target
	role     string
	reported map[*relative]bool
	ways     map[step]string
}

// step is a relation that is read with a role's rights, while current_user may be another.
type step struct {
	*relative
	rightsOf, current string
}

func (s *search) run(ctx context.Context) error {
	t := s.target
	for _, r := range t.relatives {
		if r.holdsRows() && s.isOpen(r) {
			if err := s.checkTable(ctx, r); err != nil {
				return err
			}
		}
	}
	s.checkClearance()
	if s.has(t.byOID[t.OID]).exemption == superuser {
		return nil // who can read everything
	}
	for _, r := range t.relatives {
		if !r.holdsRows() && !r.isInvoker && s.isOpen(r) {
			if err := s.checkView(ctx, r); err != nil {
				return err
			}
		}
	}
	// A view with the reader's own rights adds a way only if it reaches into a schema that they cannot use.
	for _, r := range t.relatives {
		if len(s.reported) == 0 && r.isInvoker && !r.holdsRows() && s.isOpen(r) {
			if err := s.checkView(ctx, r); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *search) has(r *relative) rights { return s.target.rights[s.role][r.OID] }

// isOpen reports whether the role can select from a relation that has not been reported yet.
func (s *search) isOpen(r *relative) bool {
	return s.has(r).maySelect && s.has(r).mayName && !s.reported[r]
}

func (s *search) isOwnRole() bool { return s.role == s.reader.Role }

func (s *search) tell(r *relative, way string) {
	s.reported[r] = true
	who, pos, exemption := s.who(), s.target.pos, s.has(r).exemption
	if !s.isOwnRole() {
		who += ", after SET ROLE " + s.role + ","
	}
	if !s.isOwnRole() || exemption == superuser || exemption == bypassesRLS {
		pos = s.reader.Pos
	}
	s.find(PolicyBypass, pos, s.reader.Clearance, "%s can get round the policies of %s: %s", who, s.target, way)
}

func (s *search) checkTable(ctx context.Context, r *relative) error {
	t, exemption := s.target, s.has(r).exemption
	isExempt := exemption != subject && (exemption != admittedByName || !s.isOwnRole())
	switch {
	case r.OID == t.OID:
		// What a view or a policy gives the reader's own role has been compared row by row.
		if isExempt && (t.TakesPolicies() || !s.isOwnRole() && !s.readerMaySelect(r)) {
			s.tell(r, exemption.explain(s.role, r))
		}
		return nil
	case s.reported[t.byOID[t.OID]] && exemption != securityOff || s.isTarget(r) && s.isOwnRole():
		return nil
	case isExempt && (!t.isSplitByLabel || !r.isPart):
		s.tell(r, fmt.Sprintf("%s can be read on its own, and %s", r.describe(), exemption.explain(s.role, r)))
		return nil
	case r.isRoot || !r.isPart || !s.isOwnRole() && !isExempt:
		return nil
	}
	// The part has policies of its own, or only some of the labels, so it depends on what it shows.
	reader := s.reader
	reader.Role = s.role
	leaks, err := s.probe(ctx, reader, func(as *visit) ([]*difference, error) {
		columns, err := as.readable(ctx, &r.Table)
		if err != nil {
			return nil, err
		}
		d, err := as.compareRows(ctx, t, &r.Table, columns)
		return []*difference{d}, err
	})
	if leaks {
		s.tell(r, r.describe()+" can be read on its own, and shows hidden rows; revoke SELECT on it")
	}
	return err
}

func (s *search) readerMaySelect(r *relative) bool {
	has := s.target.rights[s.reader.Role][r.OID]
	return has.maySelect && has.mayName
}

// isTarget reports whether the scenario says what a relation may show, so that it is verified by its rows.
func (s *search) isTarget(r *relative) bool {
	return slices.ContainsFunc(s.targets, func(t *target) bool { return t.OID == r.OID })
}

// probe reports whether a role gets rows that the reader may not see. It assumes so if the role cannot be taken.
func (s *search) probe(
	ctx context.Context, as scenario.Reader, read func(*visit) ([]*difference, error),
) (leaks bool, err error) {
	visit := s.visit
	if as.Role != s.reader.Role {
		if why, err := s.whyNotTaken(ctx, as.Role); err != nil || why != "" {
			return err == nil, err
		}
		if visit, err = s.visitAs(ctx, as); err != nil {
			return false, err
		}
		defer visit.session.Close(ctx)
	}
	differences, err := read(visit)
	return err == nil && slices.ContainsFunc(differences, func(d *difference) bool { return d.leaked.count > 0 }), err
}

// checkClearance reports a role that belongs to a reader who may see more.
func (s *search) checkClearance() {
	t := s.target
	table := t.byOID[t.OID]
	hasGuard := t.guard != nil && s.isOpen(t.byOID[t.guard.OID])
	if s.isOwnRole() || s.reported[table] || !s.isOpen(table) && !hasGuard {
		return
	}
	for _, other := range s.Readers {
		if other.Role == s.role && len(other.Settings) == 0 && !s.reader.Clearance.Dominates(other.Clearance) {
			s.tell(table, fmt.Sprintf("that role has the clearance %s; revoke the membership", other.Clearance))
			return
		}
	}
}

func (s *search) checkView(ctx context.Context, r *relative) error {
	way, err := s.wayThrough(ctx, step{r, s.role, s.role})
	if way != "" {
		s.tell(r, way)
	}
	return err
}

// wayThrough says how a step leads to rows that no policy has filtered, or nothing if it does not.
func (s *search) wayThrough(ctx context.Context, at step) (way string, err error) {
	if at.relative == nil || !s.target.rights[at.rightsOf][at.OID].maySelect {
		return "", nil
	}
	way, isKnown := s.ways[at]
	if !isKnown {
		s.ways[at] = "" // views can be made to read each other
		way, err = s.findWay(ctx, at)
		s.ways[at] = way
	}
	return way, err
}

func (s *search) findWay(ctx context.Context, at step) (string, error) {
	has := s.target.rights[at.rightsOf][at.OID]
	switch {
	case at.holdsRows() && at.TakesPolicies():
		if has.exemption == admittedByName && s.target.rights[s.reader.Role][at.OID].exemption == admittedByName {
			return "", nil
		}
		return has.exemption.explain(at.rightsOf, at.relative), nil
	case s.isTarget(at.relative) && s.readerMaySelect(at.relative) && at.current == s.role && !at.isInvoker:
		return "", nil // it gives what it gives the reader
	case at.holdsRows() && (!at.isInvoker || len(at.sources) == 0):
		return securityOff.explain(at.rightsOf, at.relative), nil
	case at.isScripts && !at.isInvoker || at.isEmpty:
		return "", nil
	}
	next, manner := step{rightsOf: at.owner, current: at.current}, "reads with the rights of its owner "+at.owner
	if at.Kind == materialized {
		next.current, manner = at.owner, "was filled with the rights of its owner "+at.owner
	} else if at.isInvoker {
		next.rightsOf, manner = at.current, "reads with the rights of "+at.current
	}
	for _, source := range at.sources {
		next.relative = s.target.byOID[source]
		if way, err := s.wayThrough(ctx, next); way != "" || err != nil {
			return fmt.Sprintf("%s %s, and %s", at.describe(), manner, way), err
		}
	}
	if at.Kind != materialized {
		return "", nil
	}
	owner := scenario.Reader{Name: at.owner, Role: at.owner, Clearance: s.reader.Clearance, Pos: s.target.pos}
	leaks, err := s.probe(ctx, owner, func(as *visit) ([]*difference, error) { return as.differences(ctx, s.target) })
	if !leaks {
		return "", err
	}
	return fmt.Sprintf("%s %s, who may see more; revoke SELECT on it", at.describe(), manner), nil
}

func (r *relative) describe() string {
	switch {
	case r.Kind == plainView:
		return "the view " + r.String()
	case r.Kind == materialized:
		return "the materialized view " + r.String()
	case r.isRoot:
		return "the table " + r.String()
	case r.isPart:
		return "the partition or heir " + r.String()
	}
	return "the parent table " + r.String()
}

// explain says why a role gets all the rows of a table.
func (e exemption) explain(role string, r *relative) string {
	switch {
	case e == subject:
		return ""
	case !r.TakesPolicies():
		return r.String() + " can have no row security"
	case e == securityOff:
		return "row security is not enabled on " + r.String()
	case e == superuser:
		return role + " is a superuser"
	case e == bypassesRLS:
		return role + " has BYPASSRLS"
	case e == admittedByName:
		return fmt.Sprintf("a policy gives %s every row of %s", role, r)
	case role == r.owner:
		return fmt.Sprintf("%s owns %s, which lacks FORCE ROW LEVEL SECURITY", role, r)
	}
	return fmt.Sprintf("%s is a member of %s, the owner of %s, which lacks FORCE ROW LEVEL SECURITY", role, r.owner, r)
}
