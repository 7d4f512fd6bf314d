name: A constraint gives one finding for each instance, however many readers and reasons it has
levels: [u, c, s]
clauses: |
  u[pay(ann : amount -u-> 5)].  c[pay(ann : amount -c-> 7)].  s[pay(bo : amount -s-> 9)].
  never paid(K) :- _[pay(K : amount -_-> _)].
  never unseen :- not s[pay(bo : amount -_-> _)].
  never rich(K) :- _[pay(K : amount -_-> N)], N > 100.

  kit[parts ->> {1, 2, 3}].
  kit[never has_parts] :- kit[parts ->> _].
  paid(cy).
tests:
  - {name: "ann, bo, what only low readers break, and the kit", findings: {constraint: 4}}
  - {name: a predicate of the same name is another thing, query: "paid(K)", expect: [{K: cy}]}
  - {name: a goal cannot read a constraint, query: "never paid(K)", error: syntax}
