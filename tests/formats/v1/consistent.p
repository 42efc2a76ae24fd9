cnf(pair, axiom, linked(a, b)).
cnf(either, axiom, ~linked(X, Y) | sees(guard(X, Y), X) | sees(guard(X, Y), Y)).
cnf(awake, axiom, ~linked(X, Y) | ~asleep(guard(X, Y))).
fof(watch, axiom, ![G, X]: (sees(G, X) => ~asleep(G))).
fof(rest, axiom, ![X]: (asleep(X) | ~(tired(X) | ill(X)) | ~(late(X) | bored(X)))).
fof(state, axiom, tired(a) & late(a)).
fof(all, axiom, ![X]: (asleep(X) | awake(X))).
fof(alert, axiom, ![X]: ~(awake(X) & bored(X))).
fof(dull, axiom, bored(b)).
