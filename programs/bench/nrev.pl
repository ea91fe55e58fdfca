% Recursion: naive reverse, the classic measure of logical inferences per second.

concatenation([], List, List).
concatenation([Item|Items], List, [Item|Rest]) :- concatenation(Items, List, Rest).

reversal([], []).
reversal([Item|Items], Reversed) :-
    reversal(Items, Front),
    concatenation(Front, [Item], Reversed).

countdown(0, []) :- !.
countdown(N, [N|Rest]) :- M is N - 1, countdown(M, Rest).

result(First) :-
    countdown(30, List),
    (   between(1, 200, _), reversal(List, _), fail
    ;   reversal(List, [First|_])
    ).
