% An object rule for `mi solve --rules`. U^U is below 4 for every U below 2, and only grows after it.
equation_rule(U^U = W, U = N, "a number to its own power takes this value once") :-
    integer(W),
    between(2, 100, N),
    N^N =:= W.
