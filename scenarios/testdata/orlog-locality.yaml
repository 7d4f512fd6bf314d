name: A hierarchy that reads locality
clauses: |
  a : b.  c : e.  e[].
  X[m -> 1] :- X : b.
  X : plain :- X : e, not X[m/0].
  X : plain :- X : b, not X[m/0].
tests:
  - {name: it is no cycle, query: "X : plain", expect: [{X: c}]}
