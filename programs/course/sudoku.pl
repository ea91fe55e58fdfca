% A 4x4 sudoku and a map colouring, with dif/2 posted before the search.

all_different([]).
all_different([X|Xs]) :- maplist(dif(X), Xs), all_different(Xs).

transpose([[]|_], []) :- !.
transpose(Rows, [Column|Columns]) :-
    maplist([[H|T], H, T]>>true, Rows, Column, Rests),
    transpose(Rests, Columns).

boxes([], []).
boxes([[A,B,C,D], [E,F,G,H]|Rows], [[A,B,E,F], [C,D,G,H]|Boxes]) :- boxes(Rows, Boxes).

sudoku(Rows) :-
    transpose(Rows, Columns),
    boxes(Rows, Boxes),
    maplist(maplist(all_different), [Rows, Columns, Boxes]),
    term_variables(Rows, Cells),
    maplist(between(1, 4), Cells).

colouring([wa=WA, nt=NT, sa=SA, q=Q, nsw=NSW, v=V]) :-
    maplist(dif(SA), [WA, NT, Q, NSW, V]),
    dif(WA, NT), dif(NT, Q), dif(Q, NSW), dif(NSW, V),
    maplist(colour, [WA, NT, SA, Q, NSW, V]).

colour(red). colour(green). colour(blue).

main :-
    Grid = [[_,_,3,_], [4,_,_,_], [_,_,_,1], [_,2,_,_]],
    forall(sudoku(Grid), (maplist(writeln, Grid), nl)),
    forall(limit(2, colouring(C)), writeln(C)),
    aggregate_all(count, colouring(_), N),
    writeln(colourings:N).
