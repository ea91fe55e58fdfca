% assert and retract: breadth-first search of a grid, with its queue in the database.

:- dynamic(queued/3).
:- dynamic(seen/1).
:- dynamic(steps/1).

neighbour(X, Y, X1, Y) :- X < 59, X1 is X + 1.
neighbour(X, Y, X1, Y) :- X > 0, X1 is X - 1.
neighbour(X, Y, X, Y1) :- Y < 59, Y1 is Y + 1.
neighbour(X, Y, X, Y1) :- Y > 0, Y1 is Y - 1.

visit(X, Y, Distance) :-
    Key is X * 100 + Y,
    (   seen(Key) -> true
    ;   (X * 7 + Y * 13) mod 11 =:= 5 -> true
    ;   assertz(seen(Key)), assertz(queued(X, Y, Distance))
    ).

explore :-
    retract(queued(X, Y, Distance)),
    !,
    retract(steps(Steps0)),
    Steps is Steps0 + Distance,
    asserta(steps(Steps)),
    Further is Distance + 1,
    (   neighbour(X, Y, X1, Y1), visit(X1, Y1, Further), fail ; true ),
    explore.
explore.

result(Steps) :-
    retractall(seen(_)),
    asserta(steps(0)),
    visit(0, 0, 0),
    explore,
    retract(steps(Steps)).
