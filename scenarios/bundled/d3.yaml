version: 1
name: "D3: an override that never arrives"
description: >
  The MultiLog paper's D3. The override needs p(j), which nothing gives, so the low value stands
  and is copied to s. Ask why not: c[p(k : a -c-> t)]. D4 adds the missing fact.
levels: [u, c, s]
clauses: |
  u[p(k : a -u-> v)].
  c[p(k : a -c-> t)] :- p(j).
  s[p(k : a -u-> v)] :- c[p(k : a -u-> v)] << cau.
  p(X) :- r(X).
  r(X) :- q(X).
tests:
  - {name: the intended model, clearance: s, query: "L[p(k : a -C-> V)]", expect: [{L: u, C: u, V: v}, {L: s, C: u, V: v}]}
