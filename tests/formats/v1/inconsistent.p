fof(start, axiom, ![X]: (open(X) | closed(X))).
fof(both, axiom, ![X]: (open(X) <=> closed(X))).
fof(neither, axiom, ![X]: ~(open(X) & closed(X))).
