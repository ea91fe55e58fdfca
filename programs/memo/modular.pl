% Fibonacci numbers modulo a prime, which stay small however large N is. There is no guard.

%! fibonacci(+N, -Residue)
%
%      ?- fibonacci(1000, F).
%      F = 517691607.
fibonacci(1, 1).
fibonacci(2, 1).
fibonacci(N, F) :-
    N1 is N - 1, N2 is N - 2,
    fibonacci(N1, F1), fibonacci(N2, F2),
    F is (F1 + F2) mod 1000000007.
