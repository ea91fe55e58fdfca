% Recursion: quicksort, merge sort and a search tree on the same numbers.

numbers(0, _, []) :- !.
numbers(Count, Seed, [Next|Rest]) :-
    Next is (Seed * 1103 + 12345) mod 65521,
    Left is Count - 1,
    numbers(Left, Next, Rest).

quick([], Sorted, Sorted).
quick([Pivot|Items], Sorted, Tail) :-
    around(Items, Pivot, Low, High),
    quick(Low, Sorted, [Pivot|Later]),
    quick(High, Later, Tail).

around([], _, [], []).
around([X|Xs], Pivot, [X|Low], High) :- X =< Pivot, !, around(Xs, Pivot, Low, High).
around([X|Xs], Pivot, Low, [X|High]) :- around(Xs, Pivot, Low, High).

merging([], []).
merging([X], [X]) :- !.
merging([X,Y|Rest], Sorted) :-
    halves([X,Y|Rest], Left, Right),
    merging(Left, Ls),
    merging(Right, Rs),
    interleave(Ls, Rs, Sorted).

halves([], [], []).
halves([X|Xs], [X|Left], Right) :- halves(Xs, Right, Left).

interleave([], Ys, Ys) :- !.
interleave(Xs, [], Xs) :- !.
interleave([X|Xs], [Y|Ys], [Z|Zs]) :-
    (   X =< Y -> Z = X, interleave(Xs, [Y|Ys], Zs)
    ;   Z = Y, interleave([X|Xs], Ys, Zs)
    ).

planted([], Tree, Tree).
planted([X|Xs], Tree0, Tree) :- with(Tree0, X, Tree1), planted(Xs, Tree1, Tree).

with(leaf, X, node(leaf, X, leaf)).
with(node(L, Y, R), X, Tree) :-
    (   X < Y -> Tree = node(L1, Y, R), with(L, X, L1)
    ;   Tree = node(L, Y, R1), with(R, X, R1)
    ).

in_order(leaf, Items, Items).
in_order(node(L, X, R), Items, Tail) :- in_order(L, Items, [X|Rest]), in_order(R, Rest, Tail).

result(Least) :-
    numbers(2000, 1, Numbers),
    quick(Numbers, Sorted, []),
    merging(Numbers, Sorted),
    planted(Numbers, leaf, Tree),
    in_order(Tree, Sorted, []),
    Sorted = [Least|_].
