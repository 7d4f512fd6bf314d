version: 1
name: "D4: why partitions matter"
description: >
  The MultiLog paper's D4. The override takes four iterations to arrive. Step through the
  fixpoint, and then run it unpartitioned: a belief is used before it is overturned, and a wrong
  atom stays for good.
levels: [u, c, s]
clauses: |
  u[p(k : a -u-> v)].
  c[p(k : a -c-> t)] :- p(j).
  s[p(k : a -u-> v)] :- c[p(k : a -u-> v)] << cau.
  p(X) :- r(X).
  r(X) :- q(X).
  q(j).
tests:
  - {name: the intended model, clearance: s, query: "L[p(k : a -C-> V)]", expect: [{L: u, C: u, V: v}, {L: c, C: c, V: t}]}
  - name: the late override wins
    clearance: s
    trace:
      - [["q(j)", "u[p(k : a -u-> v)]"], ["r(j)"], ["p(j)"], ["c[p(k : a -c-> t)]"]]
      - []
  - name: without partitions a wrong atom gets in
    clearance: s
    unpartitioned: true
    trace:
      - [["q(j)", "u[p(k : a -u-> v)]"], ["r(j)", "s[p(k : a -u-> v)]"], ["p(j)"], ["c[p(k : a -c-> t)]"]]
