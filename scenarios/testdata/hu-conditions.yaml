name: Conditions that need the values of their caller
databases:
  d: |
    stock(5).
    start(E, N) :- +event(E, N).
    low(N) :- N < 10.
    scarce(N) :- low(N).
    next(X, Y) :- Y = X + 1.
    add(X) :- +added(X).
    +event(sale, M), stock(S), N = S - M, scarce(N) -> +reorder(N).
    +event(sale, M), stock(S), N = S - M, not low(N) -> +plenty(N).
    +event(skip, X), next(X, Y), next(Y, Z) -> +landed(Z).
    +event(count, X), not big(X), Y = X + 1 -> +event(count, Y).
    big(X) :- X >= 3.
    +event(any, _), add(Y) -> +junk(Y).
tests:
  - {name: a computed value, tx: "start(sale, 1)", inserted: ["d:event(sale, 1)", "d:reorder(4)"]}
  - {name: under a not, tx: "start(sale, -20)", inserted: ["d:event(sale, -20)", "d:plenty(25)"]}
  - {name: from one call to the next, tx: "start(skip, 1)", inserted: ["d:event(skip, 1)", "d:landed(3)"]}
  - {name: it stops a counter in time, tx: "start(count, 1)", inserted: ["d:event(count, 1)", "d:event(count, 2)", "d:event(count, 3)"]}
  - {name: an action without a value, tx: "start(any, 1)", error: unsafe}
