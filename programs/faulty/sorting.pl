% Three sorts, with a fault planted in each. sorting_oracle.pl says what they should mean.
%
% ?- insertion_sort([3,1,2], Sorted).      % a wrong answer
% ?- merge_sort([4,1,3,2], Sorted).        % a missing answer
% ?- quicksort([2,3,1,2], Sorted).         % a wrong answer, from a test that fails

insertion_sort([], []).
insertion_sort([X|Xs], Sorted) :- insertion_sort(Xs, Rest), insert(X, Rest, Sorted).

insert(X, [], [X]).
insert(X, [Y|Ys], [X,Y|Ys]) :- X =< Y.
insert(X, [Y|Ys], [Y|Zs]) :- X > Y, insert(Y, Ys, Zs).

merge_sort([], []).
merge_sort([X], [X]).
merge_sort([X,Y|Zs], Sorted) :-
    deal([X,Y|Zs], Left, Right),
    merge_sort(Left, SortedLeft),
    merge_sort(Right, SortedRight),
    merged(SortedLeft, SortedRight, Sorted).

deal([], [], []).
deal([X|Xs], [X|Left], Right) :- deal(Xs, Right, Left).

merged([], Ys, Ys).
merged([X|Xs], [Y|Ys], [X|Zs]) :- X =< Y, merged(Xs, [Y|Ys], Zs).
merged([X|Xs], [Y|Ys], [Y|Zs]) :- X > Y, merged([X|Xs], Ys, Zs).

quicksort([], []).
quicksort([Pivot|Xs], Sorted) :-
    split(Xs, Pivot, Small, Large),
    quicksort(Small, Front),
    quicksort(Large, Back),
    append(Front, [Pivot|Back], Sorted).

split([], _, [], []).
split([X|Xs], Pivot, [X|Small], Large) :- before(X, Pivot), split(Xs, Pivot, Small, Large).
split([X|Xs], Pivot, Small, [X|Large]) :- \+ before(X, Pivot), split(Xs, Pivot, Small, Large).

before(X, Y) :- X + 1 < Y.
