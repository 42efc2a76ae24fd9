% Q-Sep takes the query Q1 apart into guarded clauses. The facts are added, and just fail to match.
fof(facts, axiom, a1(c1, c2) & a2(c2, c3) & a3(c3, c4, c5) & a4(c5, c6) & a5(c4, c3)).
fof(q1, conjecture, ?[X1, X2, X3, X4, X5, X6]:
    (a1(X1, X2) & a2(X2, X3) & a3(X3, X4, X5) & a4(X5, X6) & a5(X3, X4))).
