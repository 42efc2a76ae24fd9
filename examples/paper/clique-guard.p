% Trans on a clique-guarded formula. The facts and the conjecture are added, so that it fires.
fof(formula, axiom, ![X1, X2]:
    (g(X1, X2) => ![X3]: (?[X4, X5]: (a(X1, X3, X4) & b(X2, X3, X5)) => (?[X6]: d(X1, X6) & $true)))).
fof(facts, axiom, g(c1, c2) & a(c1, c3, c4) & b(c2, c3, c5)).
fof(fires, conjecture, ?[Y]: d(c1, Y)).
