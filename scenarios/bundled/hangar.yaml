version: 1
name: "Hangar: constraints and private methods"
description: >
  The aircraft of chapter 2 of Jamil's thesis, with invented figures. A global constraint binds every
  aircraft, and a local one overrides an inherited one: the md10a, an airliner rebuilt for cargo,
  may have no seats. The bomber keeps its weapons private. Pane 7 shows three faults left in on purpose.
clauses: |
  dc1030 : aircraft.  md10 : aircraft.  commuter : aircraft.
  cargoaircraft : aircraft.  strategicbomber : aircraft.
  md10a : md10.  md10a : cargoaircraft.  b100 : strategicbomber.
  combi : dc1030.  combi : cargoaircraft.

  aircraft[range -> 9000; firstclass -> 30; ecoclass -> 250].
  aircraft[tseat -> F + E] :- aircraft[firstclass -> F; ecoclass -> E].
  commuter[range -> 1500; firstclass -> 0; ecoclass -> 48].
  cargoaircraft[tseat -> 0; cockpit -> bombardier].
  md10[cockpit -> mitsubishi].
  md10a[cockpit/0 <| md10; tseat/0 <| md10].
  combi[tseat -> 80].

  % Global: every aircraft must cross the Atlantic. No object can override or withdraw this.
  atlantic(5500).
  never short_range(A) :- A :: aircraft, A[range -> R], atlantic(Width), R <= Width.

  % Local to aircraft, and inherited by those below: there are more than 100 seats.
  aircraft[never bad_seats] :- aircraft[tseat -> N], N <= 100.
  % A local constraint of the same name overrides it: cargo aircraft have no seats.
  cargoaircraft[never bad_seats] :- cargoaircraft[tseat -> N], N > 0.
  % The md10a is offered both, so it makes the second its own. The combi has yet to choose.
  md10a[never bad_seats] :- md10a[tseat -> N], N > 0.
  % A bomber withdraws the constraint.
  strategicbomber[never bad_seats <| aircraft].

  % Only a bomber's own methods and constraints can read these three.
  strategicbomber[private computer/0; private weapons/0->>; private bombs/0].
  strategicbomber[tseat -> 4; airforce -> coastal; computer -> mark4; bombs -> 12].
  strategicbomber[weapons ->> W] :- strategicbomber[airforce -> Force], issued(Force, W).
  strategicbomber[never unarmed] :- not strategicbomber[weapons ->> _].
  issued(coastal, torpedo).  issued(strategic, missile).  issued(strategic, decoy).
  b100[airforce -> strategic; bombs -> 20].
  b100[bomberunit -> (N + 7) div 8] :- b100[bombs -> N].  % racks of eight
  b100[weapontransport -> rotary] :- (b100[weapons ->> missile] ; b100[bombs -> _N], _N > 30).
tests:
  - name: the commuter breaks the global and the inherited constraint, and the combi inherits neither
    findings: {constraint: 2, inheritance-conflict: 1}
  - {name: a broken constraint changes no answer, query: "commuter[tseat -> N; range -> R]", expect: [{N: 48, R: 1500}]}
  - {name: the md10a is a cargo carrier, query: "md10a[tseat -> N; cockpit -> C]", expect: [{N: 0, C: bombardier}]}
  - name: the bomber's own methods read what is private
    query: "b100[bomberunit -> U; weapontransport -> T]"
    expect: [{U: 3, T: rotary}]
  - {name: a goal does not, query: "(X[bombs -> _] ; X[weapons ->> _] ; X[computer -> _])", expect: false}
  - {name: the rest is public, query: "b100[airforce -> F]", expect: [{F: strategic}]}
