% Clauses with a function symbol that contradict each other.
cnf(start, axiom, p('Ann Lee')).
cnf(step, axiom, ~p(X) | r(X, f(X))).
cnf(back, axiom, ~r(X, Y) | p(Y)).
cnf(stop, axiom, ~r(X, Y) | ~r(Y, Z) | ~r(Z, W)).
