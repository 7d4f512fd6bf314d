name: Private methods under not, in aggregates and in constraints
clauses: |
  safe : box.  vault : safe.
  box[code -> 1].  vault[code -> 7].
  safe[private code/0; private keys/0->>].
  safe[keys ->> {a, b}].

  safe[key_count -> N] :- N = count { K | safe[keys ->> K] }.
  safe[changed -> yes] :- not safe[code -> 1].
  safe[codes_seen -> N] :- N = count { O | O[code -> _] }.
  safe[either -> yes] :- (safe[code -> 7] ; safe[keys ->> z]).
  X[twice -> N * 2] :- X : safe, X[code -> N].
  box[vault_code -> N] :- vault[code -> N].
  codeless(X) :- X[], not X[code -> _].

  safe[never default_code] :- safe[code -> 1].
  never known_code(X) :- X[code -> _].
tests:
  - {name: it stays public above the declaration, query: "X[code -> N]", expect: [{X: box, N: 1}]}
  - {name: its own aggregate counts it, query: "vault[key_count -> N]", expect: [{N: 2}]}
  - {name: another aggregate does not, query: "N = count { K | _[keys ->> K] }", expect: [{N: 0}]}
  - {name: its own negation sees it, query: "X[changed -> yes]", expect: [{X: vault}]}
  - {name: another negation does not, query: "codeless(X)", expect: [{X: safe}, {X: vault}]}
  - {name: an object sees its own and the public ones, query: "X[codes_seen -> N]", expect: [{X: safe, N: 2}, {X: vault, N: 2}]}
  - {name: in a choice, query: "X[either -> yes]", expect: [{X: vault}]}
  - {name: through a variable, query: "X[twice -> N]", expect: [{X: vault, N: 14}]}
  - {name: an ancestor's clause reads it only as the heir's, query: "X[vault_code -> N]", expect: [{X: vault, N: 7}]}
  - {name: "safe breaks its own, and only box the global one", findings: {constraint: 2}}
