% Big integers, a memo table, a sieve in a mutable term, and a global counter.

:- dynamic fib_memo/2.

fib(N, N) :- N < 2, !.
fib(N, F) :- fib_memo(N, F), !.
fib(N, F) :- A is N-1, B is N-2, fib(A, FA), fib(B, FB), F is FA+FB, asserta(fib_memo(N, F)).

factorial(0, 1).
factorial(N, F) :- N > 0, M is N-1, factorial(M, G), F is N*G.

primes(Max, Primes) :-
    functor(Sieve, sieve, Max),
    Root is truncate(sqrt(Max)),
    forall(( between(2, Root, P), Last is Max // P, between(P, Last, K) ),
           ( I is P*K, nb_setarg(I, Sieve, composite) )),
    findall(P, (between(2, Max, P), arg(P, Sieve, Mark), var(Mark)), Primes).

collatz(1) :- !.
collatz(N) :-
    nb_getval(steps, S), S1 is S+1, nb_setval(steps, S1),
    ( N mod 2 =:= 0 -> M is N >> 1 ; M is 3*N+1 ),
    collatz(M).

main :-
    fib(150, F), writeln(F),
    factorial(30, G), format("~D~n", [G]),
    Gcd is gcd(F, G), writeln(Gcd),
    primes(60, Ps), writeln(Ps),
    nb_setval(steps, 0), collatz(27), nb_getval(steps, Steps), writeln(Steps),
    forall(member(E, [7/2, 6/2, -7//2, -7 mod 2, -7 rem 2, 2**3, 2** -1, 2.0**3, round(2.5), pi, 1.0e10, max(1, 2.0)]),
           ( V is E, writeq(E = V), nl )).
