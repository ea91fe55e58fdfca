% Search: every way to place eight queens.

placement([], Placed, Placed).
placement([Row|Rows], Placed, Queens) :-
    picked([Row|Rows], Queen, Free),
    safe(Placed, Queen, 1),
    placement(Free, [Queen|Placed], Queens).

picked([X|Xs], X, Xs).
picked([X|Xs], Y, [X|Ys]) :- picked(Xs, Y, Ys).

safe([], _, _).
safe([Other|Others], Queen, Distance) :-
    Queen =\= Other + Distance,
    Queen =\= Other - Distance,
    Further is Distance + 1,
    safe(Others, Queen, Further).

result(Count) :-
    findall(Queens, placement([1,2,3,4,5,6,7,8], [], Queens), All),
    length(All, Count).
