version: 1
name: Hospital records
description: >
  Invented records, over levels that are no chain: the ward and billing each see what the other
  cannot. Compare what they believe about p104, whose real diagnosis only psychiatry knows. Then
  open the audit: the pharmacy's price list gives one diagnosis away to billing.
levels:
  desk: []
  ward: [desk]
  billing: [desk]
  psych: [ward]
  director: [psych, billing]
keys: {patient: id}
clauses: |
  % The front desk knows who is in, and where to send visitors.
  desk[patient(p101 : id -desk-> p101, unit -desk-> "3 East")].
  desk[patient(p102 : id -desk-> p102, unit -desk-> "3 East")].
  desk[patient(p103 : id -desk-> p103, unit -desk-> maternity)].
  desk[patient(p104 : id -desk-> p104, unit -desk-> "2 West")].
  desk[patient(p105 : id -desk-> p105, unit -desk-> "2 West")].
  desk[patient(p106 : id -desk-> p106, unit -desk-> "day care")].

  % The ward has the chart. One patient is kept off the desk's list altogether.
  ward[patient(p101 : id -desk-> p101, diagnosis -ward-> pneumonia, stay -ward-> 6)].
  ward[patient(p102 : id -desk-> p102, diagnosis -ward-> diabetes, stay -ward-> 3)].
  ward[patient(p103 : id -desk-> p103, diagnosis -ward-> childbirth, stay -ward-> 2)].
  ward[patient(p104 : id -desk-> p104, diagnosis -ward-> exhaustion, stay -ward-> 12)].
  ward[patient(p105 : id -desk-> p105, diagnosis -ward-> fracture, stay -ward-> 4)].
  ward[patient(p106 : id -desk-> p106, diagnosis -ward-> hiv, stay -ward-> 1)].
  ward[patient(p107 : id -ward-> p107, unit -ward-> "2 West", diagnosis -ward-> assault, stay -ward-> 5)].

  % Psychiatry's entries override the chart.
  psych[patient(p104 : id -desk-> p104, diagnosis -psych-> depression, unit -psych-> "secure wing")].
  psych[patient(p105 : id -desk-> p105, diagnosis -psych-> "self-harm")].

  % Billing counts the nights too, and for p104 it disagrees with the ward.
  billing[patient(p101 : id -desk-> p101, stay -billing-> 6)].
  billing[patient(p102 : id -desk-> p102, stay -billing-> 3)].
  billing[patient(p103 : id -desk-> p103, stay -billing-> 2)].
  billing[patient(p104 : id -desk-> p104, stay -billing-> 14)].
  billing[patient(p105 : id -desk-> p105, stay -billing-> 4)].
  billing[patient(p106 : id -desk-> p106, stay -billing-> 1)].
  billing[pharmacy(p101 : drug -billing-> amoxicillin)].
  billing[pharmacy(p104 : drug -billing-> "ward stock")].
  billing[pharmacy(p106 : drug -billing-> dolutegravir)].

  % The price list is public, and says what a drug with only one use is for.
  only_for(dolutegravir, hiv).
  billing[patient(P : diagnosis -billing-> D)] :- billing[pharmacy(P : drug -_-> Drug)], only_for(Drug, D).

  % Each reader counts the patients that the reader knows of.
  census(N) :- clearance(L), N = count { P | L[patient(P : id -_-> _)] << cau }.
tests:
  - {name: the ward believes the cover, clearance: ward, query: "ward[patient(p104 : diagnosis -_-> D)] << cau", expect: [{D: exhaustion}]}
  - {name: psychiatry overrides it, clearance: psych, query: "psych[patient(p104 : diagnosis -_-> D)] << cau", expect: [{D: depression}]}
  - {name: billing has no diagnosis for it, clearance: billing, query: "_[patient(p104 : diagnosis -_-> D)]", expect: false}
  - name: incomparable classes tie
    clearance: director
    query: "director[patient(p104 : stay -C-> N)] << cau"
    expect: [{C: billing, N: 14}, {C: ward, N: 12}]
  - {name: the desk counts six, clearance: desk, query: "census(N)", expect: [{N: 6}]}
  - {name: the ward counts seven, clearance: ward, query: "census(N)", expect: [{N: 7}]}
  - {name: one leak and one tie, findings: {inference: 1, ambiguous-belief: 1, write-down: 0, surprise-story: 0}}
