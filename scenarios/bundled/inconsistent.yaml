version: 1
name: A clause that overrides its own premise
description: >
  The MultiLog paper's Example 3.3. If the clause fires, its head overrides the belief that made
  it fire, so no partitioning exists at s. Read the cycle, then lower the clearance: a lower
  reader cannot tell that anything is wrong.
levels: [u, c, s]
clauses: |
  u[q(k : a -u-> v)].
  s[p(k : a -c-> t)] :- s[p(k : a -u-> v)] << cau.
tests:
  - {name: inconsistent at s, clearance: s, query: "u[q(k : a -u-> v)]", error: inconsistent}
  - {name: a lower reader cannot tell, clearance: c, query: "u[q(k : a -u-> v)]", expect: true}
