% Exact fractions. A fraction is an integer, or N/D in lowest terms with D > 1.

%!  fraction_parts(+Fraction, -Numerator, -Denominator) is semidet.
%   Fails on any other term.
fraction_parts(F, N, D) :-
    (   integer(F) -> N = F, D = 1
    ;   F = N/D, integer(N), integer(D), D > 0
    ).

fraction(F) :- fraction_parts(F, _, _).

%!  ratio_fraction(+Numerator, +Denominator, -Fraction) is det.
%
%       ?- ratio_fraction(6, -4, F).
%       F = -3/2.
ratio_fraction(N0, D0, F) :-
    G is gcd(N0, D0) * sign(D0),
    N is N0 // G,
    D is D0 // G,
    ( D =:= 1 -> F = N ; F = N/D ).

%!  exactly(+Expression, -Fraction) is det.
%   As is/2, for + - * /, abs, min, gcd, lcm and integer powers of fractions.
%
%       ?- exactly(1/2 + 1/3, F).
%       F = 5/6.
exactly(E, F) :-
    (   integer(E) -> F = E
    ;   exact_ratio(E, N, D), ratio_fraction(N, D, F)
    ).

% The denominator is positive, but the ratio need not be in lowest terms.
exact_ratio(E, N, D) :-
    (   integer(E) -> N = E, D = 1
    ;   E = -A -> exact_ratio(A, M, D), N is -M
    ;   E = abs(A) -> exact_ratio(A, M, D), N is abs(M)
    ;   E =.. [Op, A, B],
        exact_ratio(A, NA, DA),
        exact_ratio(B, NB, DB),
        ratio_operation(Op, NA, DA, NB, DB, N, D)
    ).

ratio_operation(+, A, B, C, D, N, M) :- N is A*D + C*B, M is B*D.
ratio_operation(-, A, B, C, D, N, M) :- N is A*D - C*B, M is B*D.
ratio_operation(*, A, B, C, D, N, M) :- N is A*C, M is B*D.
ratio_operation(/, A, B, C, D, N, M) :- C =\= 0, N is A*D*sign(C), M is B*abs(C).
ratio_operation(min, A, B, C, D, N, M) :- N is min(A*D, C*B), M is B*D.
ratio_operation(gcd, A, B, C, D, N, M) :- N is gcd(A*D, C*B), M is B*D.
ratio_operation(lcm, A, B, C, D, N, M) :- N is abs(A*C), M is gcd(A*D, C*B).
ratio_operation(^, A, B, K, 1, N, M) :-
    ( msb(max(abs(A), B)) * abs(K) > 50000 -> throw(algebra(too_large)) ; true ),
    (   K >= 0 -> N is A^K, M is B^K
    ;   N is (B*sign(A))^(-K), M is abs(A)^(-K)
    ).

fraction_sign(F, Sign) :- fraction_parts(F, N, _), Sign is sign(N).

negative_fraction(F) :- fraction_parts(F, N, _), N < 0.

fraction_floor(F, Floor) :- fraction_parts(F, N, D), Floor is N div D.

even_numerator(F) :- fraction_parts(F, N, _), N mod 2 =:= 0.

even_denominator(_/D) :- integer(D), D mod 2 =:= 0.

%!  fractions_gcd(+Fractions, -Gcd) is det.
%   The largest fraction of which all are whole multiples.
fractions_gcd(Fractions, Gcd) :- foldl(fraction_gcd, Fractions, 0, Gcd).

fraction_gcd(A, B, Gcd) :- exactly(gcd(A, B), Gcd).

fraction_times(A, B, Product) :- exactly(A*B, Product).
