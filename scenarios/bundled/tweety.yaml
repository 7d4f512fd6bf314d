version: 1
name: "Tweety: overriding and its limits"
description: >
  Birds fly, penguins walk, and Tweety is a penguin. The kiwi has flight withdrawn; the dodo has a
  clause of its own that derives nothing, and still hides the inherited one; the jet penguin takes
  flight back. Ask why not for each: kiwi[locomotion -> V], dodo[locomotion -> V].
clauses: |
  bird[locomotion -> fly; eats ->> {seeds, worms}].
  bird[wings => integer; wings -> 2].
  penguin : bird.  kiwi : bird.  dodo : bird.
  tweety : penguin.  jet : penguin.

  penguin[locomotion -> walk; eats ->> fish].   % overriding
  bird[locomotion/0 |> kiwi].                   % withdrawal
  jet[bird @ locomotion/0].                     % re-introduction
  dodo[locomotion -> waddle] :- living(dodo).   % overriding by a clause that fails
  living(tweety).
tests:
  - name: who moves how
    query: "X[locomotion -> V]"
    expect: [{X: bird, V: fly}, {X: jet, V: fly}, {X: penguin, V: walk}, {X: tweety, V: walk}]
  - {name: a set is overridden whole, query: "tweety[eats ->> F]", expect: [{F: fish}]}
  - {name: the rest is still inherited, query: "kiwi[wings -> N]", expect: [{N: 2}]}
  - {name: well typed, findings: {ill-typed: 0, inheritance-conflict: 0}}
