version: 1
name: "Aircraft: inheriting code"
description: >
  Example 3.1 of Jamil's thesis on ORLog. The md10 inherits the rule for total seats, not the
  number, so its own first class counts. The r_craft has two parents: a withdrawal settles noeng,
  while tseat stays in conflict.
clauses: |
  md10 : p_craft.  r_craft : p_craft.  r_craft : c_craft.  h50 : r_craft.
  l370 : r_craft.  h333 : c_craft.  dc1030 : p_craft.  b747 : p_craft.
  r_craft[noeng/0 <| p_craft].
  p_craft[ecoclass -> 300; firstclass -> 50; crew -> 4; noeng -> 2].
  p_craft[tseat -> T] :- p_craft[ecoclass -> E; firstclass -> F], T = E + F.
  md10[firstclass -> 25].
  c_craft[noeng -> 4; tseat -> 4].
  X[makeen -> "p&h"] :- X :: c_craft.
tests:
  - {name: transitive is-a, query: "h50 :: X", expect: [{X: h50}, {X: r_craft}, {X: p_craft}, {X: c_craft}]}
  - name: code is inherited, and a conflict gives nothing
    query: "X[tseat -> T]"
    expect: [{X: p_craft, T: 350}, {X: md10, T: 325}, {X: dc1030, T: 350}, {X: b747, T: 350}, {X: c_craft, T: 4}, {X: h333, T: 4}]
  - {name: withdrawal settles a conflict, query: "h50[noeng -> N; S @ noeng/0]", expect: [{N: 4, S: c_craft}]}
  - {name: by deduction, query: "h50[makeen -> M]", expect: [{M: "p&h"}]}
