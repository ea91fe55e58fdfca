% What the predicates of sorting.pl should mean. An oracle may be slow, and may lean on the library.

insertion_sort(List, Sorted) :- msort(List, Sorted).
merge_sort(List, Sorted) :- msort(List, Sorted).
quicksort(List, Sorted) :- msort(List, Sorted).

insert(X, Sorted, Longer) :- msort([X|Sorted], Longer).

deal([], [], []).
deal([X|Xs], [X|Left], Right) :- deal(Xs, Right, Left).

merged(Xs, Ys, Sorted) :- append(Xs, Ys, Both), msort(Both, Sorted).

split(List, Pivot, Small, Large) :- partition(>(Pivot), List, Small, Large).

before(X, Y) :- X < Y.
