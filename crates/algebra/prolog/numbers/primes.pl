% Primes, divisors and integer roots.

%!  integer_primes(+Positive, -Powers) is det.
%   Powers is a list of Prime-Exponent, ascending. What trial division leaves of a very large
%   number stands in for a prime: results stay true, though less simple than they might be.
%
%       ?- integer_primes(360, Powers).
%       Powers = [2-3, 3-2, 5-1].
integer_primes(N, Powers) :- trial_division(N, 2, Powers).

trial_division(N, P, Powers) :-
    (   N =:= 1 -> Powers = []
    ;   P*P > N -> Powers = [N-1]
    ;   P > 2000 -> Powers = [Base-K], perfect_power(N, Base, K)
    ;   N mod P =:= 0
    ->  multiplicity(N, P, 0, K, Rest),
        Powers = [P-K|More],
        trial_division(Rest, P, More)
    ;   Next is P + 1 + P mod 2,
        trial_division(N, Next, Powers)
    ).

multiplicity(N, P, K0, K, Rest) :-
    (   N mod P =:= 0 -> M is N // P, K1 is K0 + 1, multiplicity(M, P, K1, K, Rest)
    ;   K = K0, Rest = N
    ).

perfect_power(N, Base, K) :-
    (   member(J, [2, 3, 5, 7]), integer_root(N, J, Root), Root^J =:= N
    ->  perfect_power(Root, Base, I), K is I*J
    ;   Base = N, K = 1
    ).

%!  integer_root(+Positive, +K, -Root) is det.
%   The Kth root, rounded down.
integer_root(N, K, Root) :-
    Above is 1 << (msb(N) // K + 1),
    newton_root(N, K, Above, Root).

newton_root(N, K, X, Root) :-
    Y is ((K-1)*X + N // X^(K-1)) // K,
    ( Y >= X -> Root = X ; newton_root(N, K, Y, Root) ).

%!  fraction_primes(+Fraction, -Powers) is det.
%   The prime powers of a fraction's magnitude; those of the denominator are negative.
fraction_primes(F, Powers) :-
    fraction_parts(F, N, D),
    Magnitude is abs(N),
    integer_primes(Magnitude, Above),
    integer_primes(D, Below),
    factors_power(Below, -1, Inverse),
    factors_product(Above, Inverse, Powers).

primes_fraction(Powers, F) :- foldl(times_prime_power, Powers, 1, F).

times_prime_power(P-K, F0, F) :- exactly(F0 * P^K, F).

%!  integer_divisors(+NonZero, -Divisors) is semidet.
%   The positive divisors, ascending. Fails if there are too many to try.
integer_divisors(N, Divisors) :-
    fraction_primes(N, Powers),
    foldl(times_choices, Powers, 1, Count),
    Count =< 5000,
    findall(D, foldl(times_some_power, Powers, 1, D), Unsorted),
    sort(Unsorted, Divisors).

times_choices(_-K, Count0, Count) :- Count is Count0 * (K+1).

times_some_power(P-K, D0, D) :- between(0, K, J), D is D0 * P^J.
