version: 1
name: "P1: overriding, conflict and withdrawal"
description: >
  The program P1 of Jamil's thesis on ORLog, with one more object, k. The object r reaches o's
  method m by two paths, which is no conflict; it is offered s by two sources, which is one.
clauses: |
  o[]. q[]. q : o. p : o. r : p. r : q. k : p.
  r[t/0 <| p].
  o[m -> X] :- o[s -> X], o[v -> g].
  o[s -> 5].
  P[u -> d] :- P : o.
  p[s -> 2].
  p[t -> a].
  q[t -> c].
  Q[v -> g].
tests:
  - {name: m, query: "X[m -> V]", expect: [{X: o, V: 5}, {X: p, V: 2}, {X: q, V: 5}, {X: k, V: 2}]}
  - {name: s, query: "X[s -> V]", expect: [{X: o, V: 5}, {X: p, V: 2}, {X: q, V: 5}, {X: k, V: 2}]}
  - {name: t, query: "X[t -> V]", expect: [{X: p, V: a}, {X: q, V: c}, {X: r, V: c}, {X: k, V: a}]}
  - {name: u, query: "X[u -> d]", expect: [{X: p}, {X: q}]}
  - {name: v, query: "X[v -> g]", expect: [{X: o}, {X: p}, {X: q}, {X: r}, {X: k}]}
  - {name: one source by two paths, query: "r[S @ m/0]", expect: [{S: o}]}
  - {name: two sources, query: "r[S @ s/0]", expect: false}
  - {name: locality, query: "X[s/0]", expect: [{X: o}, {X: p}]}
  - {name: blocking mirrors inhibition, query: "p[t/0 |> X]", expect: [{X: r}]}
