name: The corners of each function, test and generator
clauses: |
  n(1). n(2). n(3).  mixed(null). mixed(a). mixed(2). mixed(5).
tests:
  - {name: abs, query: "A = abs(-1.5), B = abs(0)", expect: [{A: 1.5, B: 0}]}
  - {name: abs overflows, query: "X = abs(-9223372036854775808)", expect: false}
  - {name: min and max take several numbers, query: "A = min(3, 1.5, 2), B = max(-1, -2, -3)", expect: [{A: 1.5, B: -1}]}
  - {name: and only numbers, query: "mixed(X), Y = min(X, 3)", expect: [{X: 2, Y: 2}, {X: 5, Y: 3}]}
  - {name: pow, query: "A = pow(2, -1), B = pow(0, 0), C = pow(9, 0.5)", expect: [{A: 0.5, B: 1, C: 3}]}
  - {name: pow is exact to the last bit, query: "X = pow(-2, 63)", expect: [{X: -9223372036854775808}]}
  - {name: pow without a value, query: "(X = pow(2, 63) ; X = pow(-8, 0.5) ; X = pow(0, -1))", expect: false}
  - name: rounding
    query: "A = round(-2.5), B = round(0.49999999999999994), C = ceil(-0.5), D = floor(-0.5)"
    expect: [{A: -3, B: 0, C: 0, D: -1}]
  - {name: ratio, query: "A = ratio(6, 3), B = ratio(-1, 4)", expect: [{A: 2, B: -0.25}]}
  - {name: ratio by zero, query: "X = ratio(1, 0)", expect: false}
  - {name: div truncates decimals too, query: "A = 7.5 div 2, B = -7.5 div 2", expect: [{A: 3, B: -3}]}
  - {name: a point or an exponent reaches the whole expression, query: "A = abs(7 / 2) + 0.0, B = 7 / 2 * 1e0", expect: [{A: 3.5, B: 3.5}]}
  - {name: but not the other side, query: "7 / 2 = 3.5", expect: false}
  - {name: a decimal in a variable is no written point, query: "H = 0.5, X = 7 / 2 + H", expect: [{H: 0.5, X: 3.5}]}
  - {name: mean skips null and text, query: "M = mean { X | mixed(X) }", expect: [{M: 3.5}]}

  - {name: concat spells numbers, query: 'X = concat(a, 1.50, "", -2)', expect: [{X: a1.5-2}]}
  - {name: concat composes, query: 'N = length(concat(e, "\u0301"))', expect: [{N: 1}]}
  - {name: null is no text, query: "(X = concat(a, null) ; X = text(null) ; X = length(null))", expect: false}
  - {name: nor is a number, query: "(X = length(42) ; X = upper(1) ; X = substr(123, 0, 1))", expect: false}
  - name: substr gives what there is
    query: 'A = substr("héllo", 1, 99), B = substr(abc, 9, 1), C = substr(abc, 1, 0)'
    expect: [{A: éllo, B: "", C: ""}]
  - {name: substr wants counts, query: "(X = substr(abc, -1, 1) ; X = substr(abc, 0, -1) ; X = substr(abc, 0.5, 1))", expect: false}
  - {name: case and space, query: 'A = upper(zürich), B = lower("ÉA"), C = trim(" a b\t\n")', expect: [{A: ZÜRICH, B: éa, C: a b}]}
  - {name: number, query: 'A = number("+4"), B = number("007"), C = number("1e3"), D = number(2)', expect: [{A: 4, B: 7, C: 1000, D: 2}]}
  - {name: number is strict, query: '(X = number(" 4") ; X = number("") ; X = number("0x10") ; X = number("1e999"))', expect: false}

  - {name: every text holds the empty one, query: 'contains(a, ""), starts_with("", ""), ends_with(a, "")', expect: true}
  - {name: tests take only text, query: "(contains(123, 2) ; starts_with(null, n))", expect: false}
  - {name: matches looks anywhere, query: 'matches(a1b, "\\d"), not matches(a1b, "^\\d")', expect: true}
  - {name: a bad pattern that is computed matches nothing, query: 'P = "(", matches("(", P)', expect: false}
  - {name: between gives integers, query: "between(0.5, 2.5, N)", expect: [{N: 1}, {N: 2}]}
  - {name: and tests for them, query: "between(1, 3, 3), not between(1, 3, 2.5), not between(3, 1, _)", expect: true}
  - {name: split keeps empty parts, query: 'split("a,,b,a", ",", P)', expect: [{P: ""}, {P: a}, {P: b}]}
  - {name: split into code points, query: 'split("né", "", P)', expect: [{P: "n"}, {P: é}]}
