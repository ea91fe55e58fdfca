% Tabling: the left-recursive closure of a graph of 1,000 nodes and 3,000 edges, a million answers.

:- dynamic(edge/2).
:- table path/2.

path(X, Y) :- path(X, Z), edge(Z, Y).
path(X, Y) :- edge(X, Y).

drawn :- edge(0, _), !.
drawn :-
    between(0, 999, From),
    member(Factor-Offset, [1-1, 7-3, 13-500]),
    To is (From * Factor + Offset) mod 1000,
    assertz(edge(From, To)),
    fail.
drawn.

result(Count) :- drawn, abolish_all_tables, aggregate_all(count, path(_, _), Count).
