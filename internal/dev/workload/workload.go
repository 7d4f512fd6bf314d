// Package workload writes the benchmarks' scenarios, each with the same job for clingo.
package workload

import (
	"bufio"
	"errors"
	"fmt"
	"math"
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
	}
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

func name(stem string, n int) string { return fmt.Sprint(stem, n) }

// assets gives each key a tuple at u, and at each higher level perhaps one that changes some cells.
func assets(g *generator, scale float64) {
	for key := range int(100_000 * scale) {
		cells := []string{name("k", key), "u", "", "", "", "", "", "", ""}
		for i, level := range levels {
			if i > 0 && g.IntN(5) >= 2 {
				continue
			}
			for column := 2; column < 8; column += 2 {
				if i == 0 || g.IntN(2) == 0 {
					cells[column], cells[column+1] = name("v", g.IntN(5000)), level
				}
			}
			cells[8] = level
			g.row(cells...)
		}
	}
}

// links is a random graph in which some links are closed at a higher level. Its closure grows with scale.
func links(g *generator, scale float64) {
	nodes := int(1500 * math.Sqrt(scale))
	for key := range 4 * nodes {
		from, to := name("n", g.IntN(nodes)), name("n", g.IntN(nodes))
		g.row(name("l", key), from, to, "u", "open", "u")
		if g.IntN(10) < 3 {
			g.row(name("l", key), from, to, "u", "closed", levels[1+g.IntN(3)])
		}
	}
}

const taxonomySize = 82_000

// taxonomy is a tree about nine deep, in which one object in forty has a second parent.
func taxonomy(g *generator, scale float64) {
	for child := 1; child < int(taxonomySize*scale); child++ {
		parent := func() int { return child/6 + g.IntN(child/4+1) }
		first := parent()
		g.row(name("n", child), name("n", first))
		if second := parent(); g.IntN(40) == 0 && second != first {
			g.row(name("n", child), name("n", second))
		}
	}
}

// classes is a taxonomy in which the root and one class in thirty define each of four methods.
func classes(g *generator, scale float64) {
	taxonomy(g, scale)
	for _, method := range []string{"a", "b", "c", "d"} {
		for object := range int(taxonomySize * scale * 0.4) {
			v := g.IntN(100)
			if object == 0 || object > 100 && g.IntN(30) == 0 {
				printf(g.scenario, "  n%d[%s -> %d].\n", object, method, v)
				printf(g.peer, "written(n%d,%s,%d).\n", object, method, v)
			}
		}
	}
}

// chain is one long path, with its links in random order.
func chain(g *generator, scale float64) {
	for _, i := range g.Perm(int(100_000 * scale)) {
		g.row(name("p", i), name("p", i+1))
	}
}
