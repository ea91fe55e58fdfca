/* N queens, by selecting a safe column for each row. */

queens(N, Qs) :-
    numlist(1, N, Columns),
    place(Columns, [], Qs).

place([], Qs, Qs).
place(Free, Placed, Qs) :-
    select(Q, Free, Rest),
    safe(Q, 1, Placed),
    place(Rest, [Q|Placed], Qs).

safe(_, _, []).
safe(Q, D, [P|Ps]) :-
    abs(Q - P) =\= D,
    D1 is D + 1,
    safe(Q, D1, Ps).

show_row(N, Q) :-
    forall(between(1, N, C),
           ( C =:= Q -> write(' Q') ; write(' .') )),
    nl.

main :-
    once(queens(8, Qs)),
    maplist(show_row(8), Qs),
    forall(between(1, 7, N),
           ( aggregate_all(count, queens(N, _), Count),
             format("~d queens: ~d solutions~n", [N, Count])
           )).
