% T-Res and T-Trans on the cyclic query Q3. The literal of p8 is eligible only if g is greater
% than h, so h comes first. The facts are added, so that no clause is idle.
cnf(c2, axiom, ~g2(X, Y, Z1, Z2) | a(h(X, Y, Z1, Z2)) | p8(g(X, Y, Z1, Z2), X)).
cnf(c1, axiom, p4(X, g(X, Y, Z1, Z2)) | ~g1(X, Y, Z1, Z2)).
cnf(c3, axiom, p6(f(X), X) | ~g3(X)).
cnf(c4, axiom, p5(f(X), X) | ~g4(X)).
fof(facts, axiom, g1(c, c, c, c) & g2(c, c, c, c) & g3(c) & g4(c) & ~a(c)).
fof(q3, conjecture, ?[X1, X3, X5, X7]: (p4(X1, X3) & p8(X3, X5) & p6(X5, X7) & p5(X1, X7))).
