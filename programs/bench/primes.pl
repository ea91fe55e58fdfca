% Integer arithmetic: trial division, and the longest Collatz path.

has_factor(N, Factor) :-
    Factor * Factor =< N,
    (   N mod Factor =:= 0 -> true
    ;   Next is Factor + 2, has_factor(N, Next)
    ).

primes_to(N, Limit, Count, Count) :- N > Limit, !.
primes_to(N, Limit, Count0, Count) :-
    (   has_factor(N, 3) -> Count1 = Count0 ; Count1 is Count0 + 1 ),
    Next is N + 2,
    primes_to(Next, Limit, Count1, Count).

path(1, Steps, Steps) :- !.
path(N, Steps0, Steps) :-
    (   N /\ 1 =:= 0 -> Next is N >> 1 ; Next is 3 * N + 1 ),
    Steps1 is Steps0 + 1,
    path(Next, Steps1, Steps).

longest(0, Best, Best) :- !.
longest(N, Best0, Best) :-
    path(N, 0, Steps),
    Best1 is max(Best0, Steps),
    Lower is N - 1,
    longest(Lower, Best1, Best).

result(Count-Longest) :- primes_to(3, 10000, 1, Count), longest(1000, 0, Longest).
