name: Inherited constraints in conflict, and the ways to settle it
clauses: |
  small[never bad_size] :- small[size -> N], N > 10.
  large[never bad_size] :- large[size -> N], N < 100.
  X : small :- both(X).  X : large :- both(X).
  both(torn). both(withdrawing). both(blocked). both(own).
  X[size -> 50] :- both(X), X : small.

  withdrawing[never bad_size <| large].
  small[never bad_size |> blocked].
  own[never bad_size] :- own[size -> N], N != 50.

  % Two paths to one source are no conflict.
  left : small.  right : small.  diamond : left.  diamond : right.  diamond[size -> 11].
tests:
  - name: withdrawing, blocked and diamond break theirs, and torn has none
    findings: {constraint: 3, inheritance-conflict: 1}
  - {name: a goal cannot read a constraint, query: "X[never bad_size]", error: syntax}
