name: An alternative that is left out never fires
description: The rule for trap has no μ until its instance is left out. So is the alternative "not low(1)".
clauses: |
  n(1). link(1, 2). link(2, 3). link(3, 4). link(4, 5).
  trap(X) :- n(X), not trap(X), not n(X).
  odd(X) :- link(X, Y), not odd(Y).
  low(1) :- odd(2).
  w(2).
  w(X) :- n(X), (not low(X) ; link(X, Y), not w(Y)).
tests:
  - {name: the model, query: "w(X)", expect: [{X: 2}]}
  - name: the trace
    trace:
      - [['link(1, 2)', 'link(2, 3)', 'link(3, 4)', 'link(4, 5)', n(1), w(2)], [odd(4)]]
      - []
      - [[odd(2)], [low(1)]]
      - []
