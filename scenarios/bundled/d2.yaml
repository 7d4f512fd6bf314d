version: 1
name: "D2: two partitions"
description: >
  The MultiLog paper's D2. One clause could override the belief that another needs, so the second
  waits in a later partition, although the first never fires. Look at the partitions at s, and
  then at c.
levels: [u, c, s]
clauses: |
  c[p(k : a -u-> v)].
  c[p(k : a -c-> t)] :- p(j).
  s[p(k : a -c-> t)] :- c[p(k : a -c-> t)] << cau.
  s[p(k : a -u-> v)] :- c[p(k : a -u-> v)] << cau.
tests:
  - {name: two partitions, clearance: s, partitions: 2}
  - {name: one where the s clauses are out of sight, clearance: c, partitions: 1}
  - name: the layered fixpoint
    clearance: s
    trace:
      - [["c[p(k : a -u-> v)]"]]
      - [["s[p(k : a -u-> v)]"]]
  - {name: the model, clearance: s, query: "L[p(k : a -C-> V)]", expect: [{L: c, C: u, V: v}, {L: s, C: u, V: v}]}
