name: Modes of one's own, at labels that only the data or the goal has
levels: [u, s]
compartments: [a, b, c]
clauses: |
  u[p(k : x -u-> low)].  s{a}[p(k : x -s{a}-> high)].  s{b}[q(k : x -s{b}-> other)].
  cleared(ann, s{a}).  cleared(bo, s{b}).
  L[R(K : A -C-> V)] << secret :- L[R(K : A -C-> V)] << cau, C != u.
tests:
  - {name: a label from data, query: "cleared(W, _L), _L[p(k : x -_-> V)] << secret", expect: [{W: ann, V: high}]}
  - {name: a label that occurs nowhere, query: "s{b,c}[q(k : x -_-> V)] << secret", expect: [{V: other}]}
  - {name: an unbound level ranges, query: "L[p(k : x -_-> high)] << secret", expect: [{L: "s{a,b,c}"}]}
  - {name: above the reader, clearance: "s{b}", query: "s{a}[p(k : x -_-> V)] << secret", expect: false}
  - name: a view has one row for a key
    view: p
    mode: secret
    rows: [{key: k, level: "s{a,b,c}", cells: [{attribute: x, class: "s{a}", value: high}]}]
  - {name: an undefined mode, query: "s[p(K : A -C-> V)] << secert", error: unknown-mode}
  - {name: an undeclared compartment, query: "s{d}[p(K : A -C-> V)]", error: unknown-label}
