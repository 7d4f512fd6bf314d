version: 1
name: "Fleet: objects that read beliefs"
description: >
  Invented. Every ship inherits code that reads what the reader believes, so one method gives each
  clearance its own answer, and a labelled rule reads the method back. Choose voyager among the
  objects, and lower the clearance.
levels: [u, c, s]
clauses: |
  u[mission(voyager : objective -u-> training, distance -u-> 2)].
  s[mission(voyager : objective -s-> spying, distance -s-> 40)].
  u[mission(atlantis : objective -u-> diplomacy, distance -u-> 16)].
  c[mission(mercy : objective -c-> rescue, distance -c-> 9)].

  cruiser : ship.  tender : ship.
  voyager : cruiser.  atlantis : cruiser.  mercy : tender.

  % In an heir, the word ship in these clauses means the heir.
  ship[task -> V] :- clearance(L), L[mission(ship : objective -_-> V)] << cau.
  ship[fuel -> F] :- clearance(L), L[mission(ship : distance -_-> D)] << cau, ship[burn -> B], F = D * B.
  ship[burn -> 3].
  cruiser[burn -> 5].

  s[alert(X : reason -s-> espionage)] :- X[task -> spying].
tests:
  - {name: the cover story, clearance: u, query: "voyager[task -> T; fuel -> F]", expect: [{T: training, F: 10}]}
  - {name: the secret, clearance: s, query: "voyager[task -> T; fuel -> F]", expect: [{T: spying, F: 200}]}
  - {name: nothing to read, clearance: u, query: "mercy[task -> T]", expect: false}
  - {name: the burn of a ship, clearance: c, query: "mercy[fuel -> F]", expect: [{F: 27}]}
  - {name: back into labelled data, clearance: s, query: "s[alert(X : reason -_-> _)]", expect: [{X: voyager}]}
