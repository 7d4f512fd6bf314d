// Package workload writes the benchmarks' scenarios, each with the same job for clingo.
package workload

import (
	"bufio"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

// Workload is a scenario with one table, and a goal whose answers are counted.
type Workload struct {
	Name, Goal string

	table, header  string
	scenario, peer string
	generate       func(g *generator, scale float64)
}

var levels = []string{"u", "c", "s", "ts"}

const peerLevels = "below(u,c). below(c,s). below(s,ts). below(X,Z) :- below(X,Y), below(Y,Z).\n"

// All lists the workloads.
func All() []Workload {
	return []Workload{
		{
			Name: "beliefs", Goal: "ts[asset(K : A -C-> V)] << cau", generate: assets,
			table: "asset", header: "id,c0,site,c1,owner,c2,task,c3,level",
			scenario: "levels: [u, c, s, ts]\n" +
				"data: [{file: asset.csv, relation: asset, key: id, level: level, " +
				"classes: {id: c0, site: c1, owner: c2, task: c3}}]\n",
			peer: peerLevels +
				`stated(K,id,C0,K; K,site,C1,S; K,owner,C2,O; K,task,C3,T) :- asset(K,C0,S,C1,O,C2,T,C3,_).
beaten(K,A,Low) :- stated(K,A,High,_), below(Low,High).
answers(N) :- N = #count { K,A,C,V : stated(K,A,C,V), not beaten(K,A,C) }.
#show answers/1.`,
		},
		{
			Name: "reach", Goal: "reach(X, Y)", generate: links,
			table: "link", header: "id,from,to,ends,state,level",
			scenario: `levels: [u, c, s, ts]
data: [{file: link.csv, relation: link, key: id, level: level, classes: {id: ends, from: ends, to: ends}}]
clauses: |
  hop(X, Y) :- ts[link(_ : from -_-> X, to -_-> Y, state -_-> open)] << cau.
  reach(X, Y) :- hop(X, Y).
  reach(X, Z) :- reach(X, Y), hop(Y, Z).
`,
			peer: peerLevels + `beaten(K,Low) :- link(K,_,_,_,_,High), below(Low,High).
hop(X,Y) :- link(K,X,Y,_,open,L), not beaten(K,L).
reach(X,Y) :- hop(X,Y).
reach(X,Z) :- reach(X,Y), hop(Y,Z).
answers(N) :- N = #count { X,Y : reach(X,Y) }.
#show answers/1.`,
		},
		{
			Name: "closure", Goal: "above(X, Y)", generate: taxonomy, table: "kind", header: "child,parent",
			scenario: "data: [{file: kind.csv, predicate: kind}]\n" +
				"clauses: |\n  above(X, Y) :- kind(X, Y).\n  above(X, Z) :- kind(X, Y), above(Y, Z).\n",
			peer: `above(X,Y) :- kind(X,Y).
above(X,Z) :- kind(X,Y), above(Y,Z).
answers(N) :- N = #count { X,Y : above(X,Y) }.
#show answers/1.`,
		},
		{
			Name: "objects", Goal: "X[total -> T]", generate: classes, table: "kind", header: "child,parent",
			scenario: "data: [{file: kind.csv, predicate: kind}]\n" +
				"clauses: |\n  X : Y :- kind(X, Y).\n" +
				"  n0[total -> T] :- n0[a -> A; b -> B; c -> C; d -> D], T = A + B + C + D.\n",
			peer: `defines(n0,total). defines(O,M) :- written(O,M,_).
source(O,M,O) :- defines(O,M).
offer(O,M,S) :- kind(O,P), source(P,M,S), not defines(O,M).
rivals(O,M) :- offer(O,M,S), offer(O,M,T), S < T.
source(O,M,S) :- offer(O,M,S), not rivals(O,M).
has(O,M,V) :- source(O,M,S), written(S,M,V).
total(O,A+B+C+D) :- source(O,total,n0), has(O,a,A), has(O,b,B), has(O,c,C), has(O,d,D).
#show total/2.`,
		},
		{
			Name: "layers", Goal: "s[post(K : state -_-> alert)] << cau", generate: chain,
			table: "next", header: "from,to",
			scenario: `levels: [u, s]
data: [{file: next.csv, predicate: next}]
clauses: |
  u[post(X : state -u-> quiet)] :- next(X, _).
  s[post(Y : state -s-> alert)] :- next(X, Y), s[post(X : state -u-> quiet)] << cau.
`,
			peer: "alert(Y) :- next(X,Y), not alert(X).\n#show alert/1.",
		},
		plain(Workload{Name: "pointers", Goal: "to(V, H)", generate: statements, table: "does", header: "what,a,b"},
			"copy(V, W) :- does(copy, V, W).",
			"load(V, P) :- does(load, V, P).",
			"store(P, W) :- does(store, P, W).",
			"to(V, H) :- does(new, V, H).",
			"to(V, H) :- copy(V, W), to(W, H).",
			"to(V, H) :- load(V, P), to(P, Q), to(Q, H).",
			"to(Q, H) :- store(P, W), to(P, Q), to(W, H)."),
		plain(Workload{Name: "triangles", Goal: "ring(A, B, C)", generate: hubs, table: "edge", header: "a,b"},
			"ring(A, B, C) :- edge(A, B), edge(B, C), edge(C, A)."),
	}
}

// plain completes a workload of Datalog, which clingo reads as it stands.
func plain(w Workload, rules ...string) Workload {
	_, variables, _ := strings.Cut(strings.TrimSuffix(w.Goal, ")"), "(")
	w.scenario = fmt.Sprintf("data: [{file: %[1]s.csv, predicate: %[1]s}]\nclauses: |\n  %s\n",
		w.table, strings.Join(rules, "\n  "))
	w.peer = fmt.Sprintf("%s\nanswers(N) :- N = #count { %s : %s }.\n#show answers/1.",
		strings.Join(rules, "\n"), variables, w.Goal)
	return w
}

// Named returns the workload with a name.
func Named(name string) Workload {
	for _, w := range All() {
		if w.Name == name {
			return w
		}
	}
	return Workload{}
}

type generator struct {
	*rand.Rand
	name                  string
	table, scenario, peer *bufio.Writer
}

// printf leaves a failed write in the buffer, for Flush to report.
func printf(w *bufio.Writer, format string, args ...any) { _, _ = fmt.Fprintf(w, format, args...) }

func (g *generator) row(cells ...string) {
	line := strings.Join(cells, ",")
	printf(g.table, "%s\n", line)
	printf(g.peer, "%s(%s).\n", g.name, line)
}

// Write puts scenario.yaml, its table, goal and peer.lp into folder, and returns the scenario's path.
func (w Workload) Write(folder string, scale float64) (path string, err error) {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return "", err
	}
	var writers []*bufio.Writer
	starts := [][2]string{
		{w.table + ".csv", w.header}, {"scenario.yaml", w.scenario}, {"peer.lp", w.peer}, {"goal", w.Goal},
	}
	for _, start := range starts {
		file, failure := os.Create(filepath.Join(folder, start[0]))
		if failure != nil {
			return "", failure
		}
		writer := bufio.NewWriter(file)
		defer func() { err = errors.Join(err, writer.Flush(), file.Close()) }()
		printf(writer, "%s\n", strings.TrimSpace(start[1]))
		writers = append(writers, writer)
	}
	w.generate(&generator{rand.New(rand.NewPCG(1, 1)), w.table, writers[0], writers[1], writers[2]}, scale)
	return filepath.Join(folder, "scenario.yaml"), nil
}
