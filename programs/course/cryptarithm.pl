% Letter sums, solved column by column with a carry.

solve(A, B, C, Digits) :-
    maplist(atom_chars, [A, B, C], Words),
    append(Words, Letters),
    list_to_set(Letters, Distinct),
    pairs_keys(Table, Distinct),
    maplist(maplist(lookup(Table)), Words, Digits),
    maplist(reverse, Digits, [As, Bs, Cs]),
    numlist(0, 9, Free),
    add(As, Bs, Cs, 0, Free),
    \+ member([0|_], Digits).

lookup(Table, Letter, Digit) :- memberchk(Letter-Digit, Table).

add([], [], [], 0, _) :- !.
add(As0, Bs0, [C|Cs], Carry, Free0) :-
    next(As0, A, As), next(Bs0, B, Bs),
    digit(A, Free0, Free1), digit(B, Free1, Free2),
    Sum is A + B + Carry,
    D is Sum mod 10, Carry1 is Sum // 10,
    ( var(C) -> selectchk(D, Free2, Free), C = D ; C =:= D, Free = Free2 ),
    add(As, Bs, Cs, Carry1, Free).

next([], 0, []).
next([X|Xs], X, Xs).

digit(D, Free, Free) :- nonvar(D), !.
digit(D, Free, Rest) :- select(D, Free, Rest).

value(Ds, N) :- foldl([D, N0, N1]>>(N1 is N0*10 + D), Ds, 0, N).

main :-
    forall(member(A+B=C, [send+more=money, to+go=out, base+ball=games, a+a=bcd]),
           (   solve(A, B, C, Digits)
           ->  maplist(value, Digits, [X, Y, Z]),
               format("~w: ~w~n", [A+B=C, X+Y=Z])
           ;   format("~w: impossible~n", [A+B=C])
           )).
