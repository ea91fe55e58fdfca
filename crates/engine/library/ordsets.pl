% Sets as lists in the standard order, without duplicates.

%! is_ordset(@Term): Term is a strictly ascending list.
is_ordset(Term) :- is_list(Term), sort(Term, Sorted), Term == Sorted.

%! list_to_ord_set(+List, -Set): Set has the items of List.
list_to_ord_set(List, Set) :- sort(List, Set).

%! ord_empty(?Set): Set has no items.
ord_empty([]).

%! ord_seteq(+Xs, +Ys): the two sets are identical.
ord_seteq(Xs, Ys) :- Xs == Ys.

%! ord_memberchk(+Item, +Set): Item is identical to an item of Set.
ord_memberchk(X, [Y|Ys]) :- ( X @> Y -> ord_memberchk(X, Ys) ; X == Y ).

%! ord_add_element(+Set0, +Item, -Set): Set is Set0 with Item.
ord_add_element(Set0, X, Set) :- ord_union(Set0, [X], Set).

%! ord_del_element(+Set0, +Item, -Set): Set is Set0 without Item.
ord_del_element(Set0, X, Set) :- ord_subtract(Set0, [X], Set).

%! ord_selectchk(+Item, ?Set, ?Rest): Set is Rest with Item, which Rest lacks.
ord_selectchk(X, Set, Rest) :-
    (   is_list(Set)
    ->  ord_memberchk(X, Set), ord_del_element(Set, X, Rest)
    ;   \+ ord_memberchk(X, Rest), ord_add_element(Rest, X, Set)
    ).

%! ord_subset(+Xs, +Ys): every item of Xs is in Ys.
ord_subset([], _).
ord_subset([X|Xs], [Y|Ys]) :-
    ( X == Y -> ord_subset(Xs, Ys) ; X @> Y, ord_subset([X|Xs], Ys) ).

%! ord_intersect(+Xs, +Ys): the sets share an item.
ord_intersect([X|Xs], [Y|Ys]) :-
    (   X == Y -> true
    ;   X @< Y -> ord_intersect(Xs, [Y|Ys])
    ;   ord_intersect([X|Xs], Ys)
    ).

%! ord_disjoint(+Xs, +Ys): the sets share no item.
ord_disjoint(Xs, Ys) :- \+ ord_intersect(Xs, Ys).

%! ord_intersect(+Xs, +Ys, -Both): the older name of ord_intersection/3.
ord_intersect(Xs, Ys, Both) :- ord_intersection(Xs, Ys, Both).

%! ord_intersection(+Sets, -Common): the items that are in all of Sets.
ord_intersection([], []).
ord_intersection([Set|Sets], Common) :- '$ord_common'(Sets, Set, Common).

'$ord_common'([], Common, Common).
'$ord_common'([Set|Sets], Common0, Common) :-
    ord_intersection(Common0, Set, Common1),
    '$ord_common'(Sets, Common1, Common).

%! ord_intersection(+Xs, +Ys, -Both): the items that are in both sets.
ord_intersection(Xs, Ys, Both) :- ord_intersection(Xs, Ys, Both, _).

%! ord_intersection(+Xs, +Ys, -Both, -OnlyYs): also the items that only Ys has.
ord_intersection([], Ys, [], Ys).
ord_intersection([X|Xs], Set, Both, Only) :-
    (   Set = [Y|Ys]
    ->  (   X == Y -> Both = [X|Rest], ord_intersection(Xs, Ys, Rest, Only)
        ;   X @< Y -> ord_intersection(Xs, Set, Both, Only)
        ;   Only = [Y|Rest], ord_intersection([X|Xs], Ys, Both, Rest)
        )
    ;   Both = [], Only = []
    ).

%! ord_subtract(+Xs, +Ys, -OnlyXs): the items of Xs that are not in Ys.
ord_subtract(Xs, Ys, Only) :- ord_intersection(Ys, Xs, _, Only).

%! ord_union(+Sets, -All): the items that are in any of Sets.
ord_union(Sets, All) :- append(Sets, Items), sort(Items, All).

%! ord_union(+Xs, +Ys, -Either): the items that are in either set.
ord_union([], Ys, Ys).
ord_union([X|Xs], Set, Either) :-
    (   Set = [Y|Ys]
    ->  (   X @< Y -> Either = [X|Rest], ord_union(Xs, Set, Rest)
        ;   X == Y -> Either = [X|Rest], ord_union(Xs, Ys, Rest)
        ;   Either = [Y|Rest], ord_union([X|Xs], Ys, Rest)
        )
    ;   Either = [X|Xs]
    ).

%! ord_union(+Xs, +Ys, -Either, -New): also the items that only Ys has.
ord_union(Xs, Ys, Either, New) :- ord_union(Xs, Ys, Either), ord_subtract(Ys, Xs, New).

%! ord_symdiff(+Xs, +Ys, -Difference): the items that are in just one of the sets.
ord_symdiff(Xs, Ys, Difference) :-
    ord_subtract(Xs, Ys, OnlyXs),
    ord_subtract(Ys, Xs, OnlyYs),
    ord_union(OnlyXs, OnlyYs, Difference).
