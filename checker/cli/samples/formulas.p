% Equivalences, unguarded variables, names that need quotes, and a universal conjecture.
fof(parent, axiom, ![X]: (parent(X) <=> ?[Y]: ('has child'(X, Y) & (a(Y) | b(Y))))).
fof(cover, axiom, ![X]: (a(X) | b(X))).
fof(fond, axiom, ![X]: (fond(X) <=> ![Y]: ('has child'(X, Y) => ~b(Y)))).
fof(goal, conjecture, ![X]: (fond(X) | parent(X))).
