name: Expressions and choices in every place, and what is refused
levels: [u, s]
clauses: |
  n(1). n(2). n(3).  price(a, "12"). price(b, "7.5").
  three(1 + 2).
  reach(0).
  reach(Y) :- (reach(X), X < 2 ; X = 10), (Y = X + 1 ; Y = X + 2).
  odd(X) :- n(X), (X = 1 ; not odd(X - 1), X > 1).
  u[pay(1 + 1 : base -u-> 10 * 2)].
  s[pay(2 : base -s-> 99)].
  paid(V) :- (u[pay(_ : base -_-> V)] ; s[pay(_ : base -_-> V)]).
  cube : box.  cube[side -> 2].  box[side -> 3].
  box[sizes(S + 1) ->> {S * S, S + S}] :- box[side -> S].
tests:
  - {name: in a fact, query: "three(X)", expect: [{X: 3}]}
  - {name: as a key, query: "n(K), u[pay(K + 1 : base -u-> V)]", expect: [{K: 1, V: 20}]}
  - {name: in an inherited set, query: "cube[sizes(A) ->> V]", expect: [{A: 3, V: 4}]}
  - {name: in an aggregate, query: "S = sum { X * 2 | (n(X) ; X = 3 ; X = 7) }", expect: [{S: 26}]}
  - {name: no value stops the instance under not too, query: "n(X), not n(6 div (X - 1))", expect: [{X: 2}]}
  - {name: recursion through choices, query: "reach(X)", expect: [{X: 0}, {X: 1}, {X: 2}, {X: 3}, {X: 11}, {X: 12}]}
  - {name: negation through a choice, query: "odd(X)", expect: [{X: 1}, {X: 3}]}
  - {name: a variable of one alternative, query: "n(X), (X = 3 ; n(_Y), _Y > X + 1)", expect: [{X: 1}, {X: 3}]}
  - name: a choice waits for the one that binds its variable
    query: "(X = 0 ; X = Y + 1), (Y = 2 ; Y = 3)"
    expect: [{X: 0, Y: 2}, {X: 0, Y: 3}, {X: 3, Y: 2}, {X: 4, Y: 3}]
  - {name: an alternative above the clearance is false, clearance: u, query: "paid(V)", expect: [{V: 20}]}
  - {name: and holds for those who see it, clearance: s, query: "paid(V)", expect: [{V: 20}, {V: 99}]}

  - {name: text is not computed with, query: "price(_, P), X = P * 2", expect: false}
  - {name: nor added up, query: "S = sum { P | price(_, P) }", expect: [{S: 0}]}
  - {name: until it is converted, query: "S = sum { number(P) | price(_, P) }", expect: [{S: 19.5}]}
  - {name: a percent sign starts a comment, query: "X = 7 % 2", expect: [{X: 7}]}

  - {name: an unknown function, query: "X = lenght(a)", error: syntax}
  - {name: an unknown aggregate, query: "X = avg { Y | n(Y) }", error: syntax}
  - {name: too few arguments, query: "X = substr(abc, 1)", error: syntax}
  - {name: a bad constant pattern, query: 'matches(a, "(")', error: syntax}
  - {name: a date without quotes, query: "n(2024-01-15)", error: syntax}
  - {name: text without quotes, query: "n(e-mail)", error: syntax}
  - {name: a choice without parentheses, query: "n(1) ; n(2)", error: syntax}
  - {name: a negated choice, query: "not (n(1) ; n(2))", error: syntax}
  - {name: a wildcard in an expression, query: "not n(_ + 1)", error: unsafe}
  - {name: a test binds nothing, query: "contains(X, a)", error: unsafe}
  - {name: a generator needs its bounds, query: "between(1, High, 2)", error: unsafe}
