% A meta-interpreter that builds proof trees, and one with a depth bound for iterative deepening.

:- dynamic edge/2, path/2, even/1.

edge(a, b). edge(b, c). edge(c, a). edge(c, d).

path(X, Y) :- path(X, Z), edge(Z, Y).
path(X, Y) :- edge(X, Y).

even(0).
even(N) :- N > 0, plus(M, 2, N), even(M).

solve(true, true) :- !.
solve((A, B), (PA, PB)) :- !, solve(A, PA), solve(B, PB).
solve(G, builtin(G)) :- predicate_property(G, built_in), !, call(G).
solve(G, (G :- P)) :- clause(G, Body), solve(Body, P).

bounded(true, _, true) :- !.
bounded((A, B), D, (PA, PB)) :- !, bounded(A, D, PA), bounded(B, D, PB).
bounded(G, D, (G :- P)) :- D > 0, D1 is D - 1, clause(G, Body), bounded(Body, D1, P).

show(true, _).
show((A, B), N) :- show(A, N), show(B, N).
show(builtin(G), N) :- format("~*c~w  [built in]~n", [N, 32, G]).
show((G :- P), N) :- format("~*c~w~n", [N, 32, G]), M is N + 3, show(P, M).

main :-
    solve(even(4), Proof), show(Proof, 0),
    between(1, inf, Depth),
    bounded(path(a, d), Depth, Found), !,
    format("found at depth ~d~n", [Depth]),
    show(Found, 0).
