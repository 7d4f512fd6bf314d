name: A belief that never holds orders nothing
description: The last rule could override only the belief of the one before, which a lower level shows cannot fire.
levels: [u, s]
clauses: |
  key(j).
  u[p(k : a -u-> v)].
  u[p(j : a -u-> v)] :- not key(j).
  s[p(K : a -s-> w)] :- key(K), not s[p(_ : a -u-> v)] << cau.
tests:
  - {name: the model, query: "s[p(K : a -_-> V)] << cau", expect: [{K: k, V: v}]}
  - name: the trace
    trace:
      - [[key(j), 'u[p(k : a -u-> v)]']]
      - []
      - []
