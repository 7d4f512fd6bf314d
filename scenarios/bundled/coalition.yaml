version: 1
name: A coalition and what it shares
description: >
  Three invented nations run a relief mission. Reports are released to some of them, and a
  narrower release overrides a wider one. Press L and pick a reader by name: each nation believes
  something else of the airfield. The briefing room, which holds two nations at once, may be told
  only what both may know.
levels: [u, c, s]
compartments:
  arden: [pact]    # whoever holds a nation of the pact holds pact too
  borea: [pact]
  corvia: []
  pact: []
  signals: []
readers:
  commander: "s{arden,signals}"
  pilot: "s{borea}"
  liaison: "s{corvia,signals}"
  briefing room: "s{arden|corvia}"
  press: u
keys: {site: name}
clauses: |
  u[site(airfield : name -u-> airfield, use -u-> relief, status -u-> open)].
  u[site(harbour : name -u-> harbour, use -u-> fishing, status -u-> open)].
  u[site(pass : name -u-> pass, use -u-> road, status -u-> open)].

  % Released to any of the three nations, to the pact, and to one nation.
  c{pact|corvia}[site(airfield : use -c{pact|corvia}-> supply)].
  s{pact}[site(airfield : use -s{pact}-> patrols)].
  s{arden}[site(airfield : use -s{arden}-> drones)].

  % Released to two nations. The pass also needs the compartment signals.
  s{arden|corvia}[site(harbour : status -s{arden|corvia}-> mined)].
  s{signals, arden|corvia}[site(pass : status -s{signals, arden|corvia}-> watched)].

  believed(Site, A, V) :- clearance(L), L[site(Site : A -_-> V)] << cau.
  usable(Site) :- believed(Site, status, open).

  % A mistake for the audit to find: a warning to the pact rests on a report that Borea may not see.
  s{pact}[warning(Site : advice -s{pact}-> avoid)] :- s{arden|corvia}[site(Site : status -_-> mined)].
tests:
  - {name: the press has the cover, clearance: press, query: "believed(airfield, use, V)", expect: [{V: relief}]}
  - {name: any nation, clearance: liaison, query: "believed(airfield, use, V)", expect: [{V: supply}]}
  - {name: a nation holds the pact, clearance: pilot, query: "believed(airfield, use, V)", expect: [{V: patrols}]}
  - {name: the narrowest release, clearance: commander, query: "believed(airfield, use, V)", expect: [{V: drones}]}
  - name: Borea is not told of the mines
    clearance: pilot
    query: "usable(S)"
    expect: [{S: airfield}, {S: harbour}, {S: pass}]
  - {name: what both may be told, clearance: briefing room, query: "usable(S)", expect: [{S: airfield}, {S: pass}]}
  - {name: a compartment and a nation, clearance: liaison, query: "usable(S)", expect: [{S: airfield}]}
  - {name: the warning writes down, findings: {write-down: 1, inference: 0, ambiguous-belief: 0}}
