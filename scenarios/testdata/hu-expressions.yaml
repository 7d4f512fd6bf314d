name: Expressions, choices and built-in predicates in databases
databases:
  d: |
    n(1). n(2). name("Ann Lee").
    raise(X) :- n(X), -n(X), +n(X + 10).
    pick(X) :- (n(X), +number(X) ; name(X), contains(X, "Lee"), +shout(upper(X))).
    fill(N) :- between(1, N, I), +slot(I).
    double(X * 2) :- n(X).
    many(X) :- (X < 2, +low(X) ; X >= 2, (+high(X) ; name(X), +odd(X))), n(X), +seen(X),
      (n(_) ; n(9)), (n(_) ; n(9)), (n(_) ; n(9)), (n(_) ; n(9)), (n(_) ; n(9)),
      (n(Y), Y > X ; not n(X + 1)), (n(_) ; n(9)), (n(_) ; n(9)), (n(_) ; n(9)).
    +n(X), (X > 11 ; X = 0) -> +big(X div 2).
tests:
  - {name: in an update and an action, tx: "raise(2)", inserted: ["d:n(12)", "d:big(6)"], deleted: ["d:n(2)"]}
  - {name: no alternative of the active rule holds, tx: "raise(1)", inserted: ["d:n(11)"], deleted: ["d:n(1)"]}
  - {name: only the alternative that holds requests its update, tx: "pick(1)", inserted: ["d:number(1)"], deleted: []}
  - {name: the other, tx: 'pick("Ann Lee")', inserted: ['d:shout("ANN LEE")'], deleted: []}
  - {name: a generator, tx: "fill(1 + 1)", inserted: ["d:slot(1)", "d:slot(2)"]}
  - {name: in a head, tx: "double(X)", expect: [{X: 2}, {X: 4}]}
  - {name: parentheses make a choice, tx: "(n(X) ; name(X))", expect: [{X: 1}, {X: 2}, {X: Ann Lee}]}
  - {name: without them it is a sequence, tx: "n(X) ; name(X)", expect: [{X: Ann Lee}]}
  - name: a goal with too many ways to multiply out
    tx: >
      (n(1) ; n(2)), (n(1) ; n(2)), (n(1) ; n(2)), (n(1) ; n(2)), (n(1) ; n(2)), (n(1) ; n(2)),
      (n(1) ; n(2)), (n(1) ; n(2)), (n(1) ; n(2)), (X > 1 ; X = 0), (pick(X) ; X = 7)
    expect: [{X: 2}, {X: 7}, {X: Ann Lee}]
    inserted: ["d:number(2)", 'd:shout("ANN LEE")']
  - {name: a rule with as many, tx: "many(X)", expect: [{X: 1}, {X: 2}], inserted: ["d:low(1)", "d:high(2)", "d:seen(1)", "d:seen(2)"]}
  - {name: which holds for nothing else, tx: "many(3)", expect: [], inserted: []}
