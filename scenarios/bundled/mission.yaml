version: 1
name: Starship missions
description: >
  Five tuples about three starships, from Figure 1 of Jamil and Dobbie's MultiLog paper. One
  ship has a cover story at u and another purpose at s. Lower the clearance, switch between the
  modes, and ask why a cell is believed.
levels: [u, c, s]
keys: {mission: starship}
clauses: |
  u[mission(voyager : starship -u-> voyager, objective -u-> training, destination -u-> mars)].
  c[mission(atlantis : starship -u-> atlantis, objective -u-> diplomacy, destination -u-> vulcan)].
  s[mission(phantom : starship -c-> phantom, objective -c-> supply, destination -s-> venus)].
  s[mission(phantom : starship -u-> phantom, objective -s-> spying, destination -u-> omega)].
  s[mission(voyager : starship -u-> voyager, objective -s-> spying, destination -u-> mars)].
tests:
  - {name: firm view, clearance: s, view: mission, mode: fir, rows: 3}
  - {name: optimistic view, clearance: s, view: mission, mode: opt, rows: 5}
  - {name: cautious view, clearance: s, view: mission, mode: cau, rows: 3}
  - {name: optimistic view at c, clearance: c, view: mission, mode: opt, rows: 2}
  - name: cautious cells
    clearance: s
    query: "s[mission(K : A -C-> V)] << cau"
    expect:
      - {K: atlantis, A: starship, C: u, V: atlantis}
      - {K: atlantis, A: objective, C: u, V: diplomacy}
      - {K: atlantis, A: destination, C: u, V: vulcan}
      - {K: phantom, A: starship, C: c, V: phantom}
      - {K: phantom, A: objective, C: s, V: spying}
      - {K: phantom, A: destination, C: s, V: venus}
      - {K: voyager, A: starship, C: u, V: voyager}
      - {K: voyager, A: objective, C: s, V: spying}
      - {K: voyager, A: destination, C: u, V: mars}
  - name: firm objectives
    clearance: s
    query: "s[mission(K : objective -_-> V)] << fir"
    expect: [{K: phantom, V: supply}, {K: phantom, V: spying}, {K: voyager, V: spying}]
  - name: what each level believes of voyager
    clearance: s
    query: "L[mission(voyager : objective -_-> V)] << cau"
    expect: [{L: u, V: training}, {L: c, V: training}, {L: s, V: spying}]
  - name: the same question from below
    clearance: c
    query: "L[mission(voyager : objective -_-> V)] << cau"
    expect: [{L: u, V: training}, {L: c, V: training}]
  - name: no reading up even of low facts through a high level
    clearance: c
    query: "s[mission(voyager : objective -u-> training)] << opt"
    expect: false
  - name: a low cell of a high tuple stays hidden
    clearance: c
    query: "_[mission(phantom : A -C-> V)]"
    expect: false
  - name: a molecule in a goal is a conjunction
    clearance: s
    query: "s[mission(K : objective -_-> spying, destination -_-> D)] << cau"
    expect: [{K: phantom, D: venus}, {K: voyager, D: mars}]
