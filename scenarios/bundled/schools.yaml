version: 1
name: Two schools and a library
description: >
  The running example of Bertino and others' paper on HU-Datalog. Run school:pass(frank, phys) and
  the library recalls a book. Run school:transfer(john, sch2) under the policies inertia and
  priority: two rules disagree on whether John stays a user.
databases:
  school: |
    student(john). student(mary). student(frank).
    exam(engl). exam(math). exam(phys).
    passed(john, engl). passed(john, math). passed(mary, phys). passed(frank, engl).
    pass(S, E) :- student(S), exam(E), +passed(S, E).
    leave(S) :- student(S), -student(S).
    transfer(S, T) :- student(S), +move(S, T).
    -student(S), passed(S, E) -> -passed(S, E).
  lib: |
    user(john). user(mary). user(frank). user(pat).
    book(hamlet). book(principia). sect(engl, hamlet). sect(phys, principia).
    loan(hamlet, john). loan(principia, frank).
    deny_loan(B, U) :- request(X, U), book(B).
    deny_loan(B, U) :- loan(B, Y), user(U).
    return(B, U) :- loan(B, U), -loan(B, U).
    -user(U), loan(B, U) -> +request(B, U).
    -loan(B, U), request(B, U) -> -request(B, U).
  sch2: |
    undergr(pat). phd(annie). exam(math, 2). exam(cs, 1).
    units_passed(pat, math, 2). units_passed(annie, math, 1). units_passed(annie, cs, 1).
    student(S) :- undergr(S).
    student(S) :- phd(S).
    passed(S, E) :- student(S), exam(E, N), units_passed(S, E, N).
global: |
  school:+student(S) -> lib:+user(S).
  @expel school:-student(S) -> lib:-user(S).
  school:+passed(S, E), lib:loan(B, S), lib:sect(E, B) -> lib:+request(B, S).
  school:+move(S, sch2) -> school:-student(S), sch2:+undergr(S).
  school:+move(S, sch2), school:passed(S, E), sch2:exam(E, N) -> sch2:+units_passed(S, E, N).
  sch2:+undergr(S) -> lib:+user(S).
  sch2:-undergr(S) -> lib:-user(S).
priority: [expel]
tests:
  - name: passing an exam recalls a book
    tx: "school:pass(frank, phys)"
    inserted: ["school:passed(frank, phys)", "lib:request(principia, frank)"]
    deleted: []
  - name: in sequence
    tx: "school:pass(frank, phys); lib:return(principia, frank)"
    inserted: ["school:passed(frank, phys)"]
    deleted: ["lib:loan(principia, frank)"]
  - name: inertia keeps john at the library, and the recall is undone by the restart
    tx: "school:transfer(john, sch2)"
    inserted: ["school:move(john, sch2)", "sch2:undergr(john)", "sch2:units_passed(john, math, 2)"]
    deleted: ["school:student(john)", "school:passed(john, engl)", "school:passed(john, math)"]
  - name: priority lets the removal win
    tx: "school:transfer(john, sch2)"
    policy: priority
    inserted: ["school:move(john, sch2)", "sch2:undergr(john)", "sch2:units_passed(john, math, 2)", "lib:request(hamlet, john)"]
    deleted: ["school:student(john)", "school:passed(john, engl)", "school:passed(john, math)", "lib:user(john)"]
  - {name: abort undoes the whole sequence, tx: "school:pass(frank, phys); school:transfer(john, sch2)", policy: abort, result: abort, inserted: [], deleted: []}
  - {name: an update that is not ground, tx: "school:transfer(john, T)", expect: false, inserted: [], deleted: []}
  - {name: an unlabelled goal asks everyone, tx: "student(S)", expect: [{S: john}, {S: mary}, {S: frank}, {S: pat}, {S: annie}]}
