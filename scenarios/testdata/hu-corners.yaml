name: Rules that are safe only for their callers
databases:
  d: |
    item(a). item(b). price(a, 3).
    add(X) :- +item(X).
    drop(X) :- -item(X).
    known(X) :- item(X).
    any(X).
    dear(X, N) :- price(X, P), P > N, +flag(X).
    raise(X) :- price(X, P), Q = P + 1, -price(X, P), +price(X, Q).
    +item(X), any(X), not price(X, _) -> +unpriced(X).
  e: |
    level(1).
tests:
  - {name: a constant makes it safe, tx: "d:add(c)", inserted: ["d:item(c)", "d:unpriced(c)"], deleted: []}
  - {name: so does a later call, tx: "d:drop(X), d:known(X)", expect: [{X: a}, {X: b}], deleted: ["d:item(a)", "d:item(b)"]}
  - {name: a step that is not ground leaves the earlier ones, tx: "d:drop(a); d:add(X)", expect: false, inserted: [], deleted: ["d:item(a)"]}
  - {name: a failed step leaves them too, tx: "d:drop(a); d:known(a)", expect: false, deleted: ["d:item(a)"]}
  - {name: changes are net, tx: "d:drop(a); d:add(a)", inserted: [], deleted: []}
  - {name: arithmetic, tx: "d:raise(a); d:raise(a); d:dear(X, 4)", expect: [{X: a}], inserted: ["d:flag(a)", "d:price(a, 5)"], deleted: ["d:price(a, 3)"]}
  - {name: a database has no built-ins, tx: "level(N)", expect: [{N: 1}]}
  - {name: a comparison needs a value, tx: "d:dear(a, N)", error: unsafe}
  - {name: so does an answer, tx: "d:any(X)", error: unsafe}
  - {name: an update in a goal, tx: "d:+item(c)", error: syntax}
  - {name: an unknown database, tx: "f:item(X)", error: usage}
  - {name: nobody to ask, tx: "d:add(c)", policy: ask, error: usage}
