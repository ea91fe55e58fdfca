% insert(+X, +Sorted, -Longer), with two faults: insert(2, [2], L) never returns,
% and insert(3, [], L) gives L = 3.
insert(X, [Y|Ys], [X,Y|Ys]) :- X < Y.
insert(X, [Y|Ys], [Y|Zs]) :- Y =< X, insert(Y, [X|Ys], Zs).
insert(X, [], X).
