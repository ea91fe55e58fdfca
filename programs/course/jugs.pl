% Water jugs by breadth-first search, with a difference-list queue and an ordered set of visited states.

:- use_module(library(ordsets)).

capacity(4, 9).

step(_-B, fill(a), A-B) :- capacity(A, _).
step(A-_, fill(b), A-B) :- capacity(_, B).
step(_-B, empty(a), 0-B).
step(A-_, empty(b), A-0).
step(A-B, pour(a,b), A1-B1) :-
    capacity(_, Max), T is min(A, Max - B), A1 is A - T, B1 is B + T.
step(A-B, pour(b,a), A1-B1) :-
    capacity(Max, _), T is min(B, Max - A), A1 is A + T, B1 is B - T.

bfs(Q-Tail, _, _, _) :- Q == Tail, !, fail.
bfs([(_-B)/Path|_]-_, _, B, Path) :- !.
bfs([S/Path|Q]-Tail, Seen, Target, Found) :-
    findall(N/[Act-N|Path], (step(S, Act, N), \+ ord_memberchk(N, Seen)), Children),
    findall(N, member(N/_, Children), States),
    list_to_ord_set(States, New),
    ord_union(Seen, New, Seen1),
    append(Children, Tail1, Tail),
    bfs(Q-Tail1, Seen1, Target, Found).

measure(Target) :-
    bfs([(0-0)/[]|T]-T, [0-0], Target, Path), !,
    reverse(Path, Steps),
    format("~d litres:~n", Target),
    forall(nth1(I, Steps, Act-(A-B)), format("~t~d~4| ~w~t~16|~d ~d~n", [I, Act, A, B])).
measure(Target) :-
    format("~d litres cannot be measured~n", [Target]).

main :- measure(6), measure(10).
