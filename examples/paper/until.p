% Trans on a loosely guarded formula: "a until b". The paper reads its free variable existentially.
% The conjecture is added, so that no clause is idle.
fof(until, axiom, ?[X, Y]: (r(X, Y) & b(Y) & ![Z]: ((r(X, Z) & r(Z, Y)) => a(Z)))).
fof(holds_on_a_loop, conjecture, ?[Y]: (b(Y) & (r(Y, Y) => a(Y)))).
