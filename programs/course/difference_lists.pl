% Difference lists: constant-time append, flattening, quicksort, a queue and the Dutch flag.
% append/3 here joins difference lists; the library's predicates must go on using their own.

append(A-B, B-C, A-C).

flat([], L-L) :- !.
flat([H|T], List) :- !, flat(H, A), flat(T, B), append(A, B, List).
flat(X, [X|L]-L).

qsort([], L-L).
qsort([P|Xs], Sorted-Tail) :-
    partition([X]>>(X < P), Xs, Small, Large),
    qsort(Small, Sorted-[P|Rest]),
    qsort(Large, Rest-Tail).

enqueue(X, q(N, F, [X|B]), q(s(N), F, B)).
dequeue(X, q(s(N), [X|F], B), q(N, F, B)).

dutch([], R-R, W-W, B-B).
dutch([r(X)|T], [r(X)|R]-R1, W, B) :- dutch(T, R-R1, W, B).
dutch([w(X)|T], R, [w(X)|W]-W1, B) :- dutch(T, R, W-W1, B).
dutch([b(X)|T], R, W, [b(X)|B]-B1) :- dutch(T, R, W, B-B1).

main :-
    flat([a, [b, [c, []], d], [[e]]], Flat-[]), writeln(Flat),
    qsort([5, 3, 9, 1, 5, 7], Sorted-[]), writeln(Sorted),
    foldl(enqueue, [x, y, z], q(0, Q, Q), Full),
    dequeue(A, Full, Less), dequeue(B, Less, _), writeln(A-B),
    dutch([b(1), r(2), w(3), r(4), b(5)], Flag-Ws, Ws-Bs, Bs-[]), writeln(Flag),
    append([[1], [2, 3], [4]], Joined), writeln(Joined),
    findall(P, prefix(P, [a, b]), Prefixes), writeln(Prefixes).
