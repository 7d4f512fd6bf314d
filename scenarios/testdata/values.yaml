name: Values, arithmetic and aggregates
clauses: |
  v(null). v(2). v(1.5). v(-7). v("2"). v(zürich). v("null").
  pay(ann, 10). pay(bo, 10). pay(cy, null). pay(di, unknown). size(2). size(4).
tests:
  - {name: a whole decimal is the integer, query: "v(2.0)", expect: true}
  - {name: numbers sort after null and before text, query: 'v(X), X > null, X < ""', expect: [{X: -7}, {X: 1.5}, {X: 2}]}
  - {name: one Unicode form, query: "v(\"zu\u0308rich\")", expect: true}
  - {name: division truncates, query: "A = -7 / 2, B = -7 mod 2, 7 / 2.5 = C", expect: [{A: -3, B: -1, C: 2.8}]}
  - {name: overflow has no value, query: "X = 9223372036854775807 + 1", expect: false}
  - {name: text has no sum, query: "v(X), Y = X + 1", expect: [{X: 2, Y: 3}, {X: 1.5, Y: 2.5}, {X: -7, Y: -6}]}
  - {name: a literal out of range, query: "v(9223372036854775808)", error: syntax}
  - {name: hidden variables, query: "pay(_who, P), P = 10", expect: [{P: 10}]}
  - {name: a sum is over distinct tuples, query: "A = sum { P | pay(_, P) }, B = sum { P, W | pay(W, P) }", expect: [{A: 10, B: 20}]}
  - {name: min and max skip null, query: "A = min { P | pay(_, P) }, B = max { P | pay(_, P) }", expect: [{A: 10, B: unknown}]}
  - {name: a count against a constant, query: "3 = count { W | pay(W, _) }", expect: false}
  - {name: a count against a bound variable, query: "size(N), N = count { W | pay(W, _) }", expect: [{N: 4}]}
  - {name: one aggregate in another, query: "M = max { N | pay(_, P), N = count { W | pay(W, P) } }", expect: [{M: 2}]}
  - {name: a comparison binds nothing, query: "X < 3", error: unsafe}
  - {name: an aggregate cannot group by its result, query: "N = count { X | pay(X, N) }", error: unsafe}
