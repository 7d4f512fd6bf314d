version: 1
name: Threat reports under TLP
description: >
  Invented reports on hosts in the example domains, shared under the Traffic Light Protocol. A
  recursive rule follows believed links out from a phishing site, so each clearance sees a
  different campaign. Ask for campaign(H) as you raise it: amber finds more, and red cuts a false
  trail that lower readers still follow.
levels: tlp
clauses: |
  clear[host("login.example.com" : role -clear-> phishing, verdict -clear-> malicious)].
  clear[host("cdn.example.net" : role -clear-> hosting, verdict -clear-> benign)].
  clear[host("mail.example.org" : role -clear-> mail, verdict -clear-> benign)].
  clear[host("192.0.2.10" : role -clear-> hosting, verdict -clear-> suspicious)].
  green[host("192.0.2.10" : role -green-> redirector, verdict -green-> malicious)].
  green[host("update.example.net" : role -green-> payload, verdict -green-> malicious)].
  green[host("198.51.100.7" : role -green-> control, verdict -green-> suspicious)].
  amber[host("198.51.100.7" : verdict -amber-> malicious)].
  amber[host("mail.example.org" : role -amber-> relay, verdict -amber-> compromised)].
  amber[host("203.0.113.5" : role -amber-> staging, verdict -amber-> malicious)].
  "amber+strict"[host("vpn.example.org" : role -"amber+strict"-> victim, verdict -"amber+strict"-> compromised)].
  red[host("update.example.net" : role -red-> sinkhole, verdict -red-> benign)].
  red[host("203.0.113.99" : role -red-> operator, verdict -red-> malicious)].

  clear[link(l1 : from -clear-> "login.example.com", to -clear-> "192.0.2.10", status -clear-> live)].
  clear[link(l2 : from -clear-> "login.example.com", to -clear-> "cdn.example.net", status -clear-> live)].
  green[link(l2 : status -green-> unrelated)].
  green[link(l3 : from -green-> "192.0.2.10", to -green-> "update.example.net", status -green-> live)].
  green[link(l4 : from -green-> "192.0.2.10", to -green-> "198.51.100.7", status -green-> live)].
  amber[link(l5 : from -amber-> "198.51.100.7", to -amber-> "mail.example.org", status -amber-> live)].
  amber[link(l6 : from -amber-> "198.51.100.7", to -amber-> "203.0.113.5", status -amber-> live)].
  amber[link(l7 : from -amber-> "203.0.113.5", to -amber-> "192.0.2.10", status -amber-> live)].
  "amber+strict"[link(l8 : from -"amber+strict"-> "203.0.113.5", to -"amber+strict"-> "vpn.example.org", status -"amber+strict"-> live)].
  red[link(l3 : status -red-> seized)].
  red[link(l9 : from -red-> "203.0.113.5", to -red-> "203.0.113.99", status -red-> live)].

  % What the reader takes for the campaign: all that live links lead to from the phishing site.
  leads(X, Y) :- clearance(L), L[link(_ : from -_-> X, to -_-> Y, status -_-> live)] << cau.
  campaign(H) :- clearance(L), L[host(H : role -_-> phishing)] << cau.
  campaign(Y) :- campaign(X), leads(X, Y).
  block(H) :- campaign(H), clearance(L), L[host(H : verdict -_-> malicious)] << cau.

  % A mistake for the audit to find: a green advisory that rests on an amber report.
  green[advisory(H : action -green-> monitor)] :- amber[host(H : verdict -_-> compromised)].

  % A mode of one's own: only what two levels have both reported on.
  L[R(K : A -C-> V)] << reviewed :-
      L[R(K : A -C-> V)] << cau, L[R(K : A -Other-> _)] << opt, Other != C.
tests:
  - name: the public follows a false trail
    clearance: clear
    query: "campaign(H)"
    expect: [{H: login.example.com}, {H: 192.0.2.10}, {H: cdn.example.net}]
  - {name: amber sees six hosts, clearance: amber, query: "N = count { H | campaign(H) }", expect: [{N: 6}]}
  - {name: amber would block the sinkhole, clearance: amber, query: 'block("update.example.net")', expect: true}
  - {name: red would not, clearance: "TLP:RED", query: 'block("update.example.net")', expect: false}
  - {name: reviewed at green, clearance: green, view: host, mode: reviewed, rows: 1}
  - {name: the advisory writes down, findings: {write-down: 1, inference: 0}}
