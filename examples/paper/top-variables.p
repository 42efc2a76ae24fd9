% The sample derivation of the T-Res system: nine loosely guarded clauses that have no model.
% The constant b of the paper is c here, since b names a predicate.
cnf(c1, axiom, ~a1(X, Y) | ~a2(Y, Z) | ~a3(Z, X) | b(X, Y, c)).
cnf(c2, axiom, a3(X, f(X)) | ~g3(X)).
cnf(c3, axiom, a2(f(X), f(X)) | ~g2(X)).
cnf(c4, axiom, a1(f(X), X) | d(g(X)) | ~g1(X)).
cnf(c5, axiom, ~b(X, Y, c)).
cnf(c6, axiom, ~d(X)).
cnf(c7, axiom, g1(f(a))).
cnf(c8, axiom, g3(f(a))).
cnf(c9, axiom, g2(a)).
