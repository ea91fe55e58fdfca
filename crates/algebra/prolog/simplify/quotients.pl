% Dividing sums: common factors, common denominators, exact quotients and reciprocals.

%!  lowest_powers(+Sum, -Factors) is det.
%   Each kernel to the lowest power that any monomial has of it, unless that is 0.
lowest_powers(Sum, Factors) :-
    sum_kernels(Sum, Kernels),
    findall(Kernel-Lowest,
            (   member(Kernel, Kernels),
                maplist(kernel_exponent(Kernel), Sum, [K|Ks]),
                foldl(fraction_min, Ks, K, Lowest),
                Lowest \== 0
            ),
            Factors).

fraction_min(A, B, Min) :- exactly(min(A, B), Min).

below_the_line(_-K) :- negative_fraction(K).

sum_without_factors(Sum, Factors, Rest) :-
    factors_power(Factors, -1, Inverse),
    add_multiple(Sum, Inverse-1, [], Rest).

%!  sum_content(+Sum, -Content, -Primitive) is det.
%   Sum is the positive fraction Content times a sum with coprime integer coefficients.
sum_content(Sum, Content, Primitive) :-
    pairs_values(Sum, Coefficients),
    fractions_gcd(Coefficients, Content),
    exactly(1/Content, Scale),
    sum_scaled(Sum, Scale, Primitive).

%!  sum_orientation(+Sum, -Sign, -Oriented) is det.
%   Picks one of Sum and its negation, the same for both.
sum_orientation(Sum, Sign, Oriented) :-
    leading_monomial(Sum, _-C),
    fraction_sign(C, Sign),
    sum_scaled(Sum, Sign, Oriented).

% Lexicographic order, letters first, which multiplication preserves.
leading_monomial([First|Rest], Lead) :- foldl(higher_monomial, Rest, First, Lead).

higher_monomial(A-C, B-D, Higher) :-
    factors_power(B, -1, Inverse),
    factors_product(A, Inverse, Ratio),
    ( member(Kernel-K, Ratio), \+ constant(Kernel) -> true ; Ratio = [_-K|_] ),
    ( negative_fraction(K) -> Higher = B-D ; Higher = A-C ).

%!  sum_quotient(+Dividend, +Divisor, -Quotient) is semidet.
%   Long division that leaves no remainder.
sum_quotient(Dividend, Divisor, Quotient) :-
    leading_monomial(Divisor, Lead),
    long_division(Dividend, Divisor, Lead, 24, Quotient).

long_division([], _, _, _, []).
long_division([M|Ms], Divisor, Lead-C, Fuel, Quotient) :-
    Fuel > 0,
    leading_monomial([M|Ms], Top-D),
    factors_power(Lead, -1, Inverse),
    factors_product(Top, Inverse, Factors),
    \+ ( member(Kernel-K, Factors), negative_fraction(K), \+ integer(Kernel) ),
    exactly(D/C, Ratio),
    monomial_sum(Factors-Ratio, Term),
    sum_times(Term, Divisor, Multiple),
    sum_minus([M|Ms], Multiple, Remainder),
    Left is Fuel - 1,
    long_division(Remainder, Divisor, Lead-C, Left, More),
    sum_plus(Term, More, Quotient).

%!  sum_reciprocal(+Sum, -Reciprocal) is det.
%   For a sum of several monomials. Square roots leave the denominator, and what stays is
%   factorised so that common denominators are the lowest.
sum_reciprocal(Sum, Reciprocal) :-
    lowest_powers(Sum, Common),
    (   Common \== []
    ->  sum_without_factors(Sum, Common, Rest),
        sum_power(Rest, -1, Inverse),
        sum_without_factors(Inverse, Common, Reciprocal)
    ;   surd_conjugate(Sum, Conjugate)
    ->  sum_times(Sum, Conjugate, Norm),
        sum_over(Conjugate, Norm, Reciprocal)
    ;   sum_content(Sum, Content, Primitive),
        sum_orientation(Primitive, Sign, Oriented),
        sum_factors(Oriented, Parts),
        foldl(divided_by_group, Parts, [], Factors),
        exactly(Sign/Content, C),
        Reciprocal = [Factors-C]
    ).

divided_by_group(Sum, Factors0, Factors) :- factors_product([group(Sum)- -1], Factors0, Factors).

% Of 2 - sqrt(3) and its reciprocal 2 + sqrt(3), bases and logarithms use the one above 1.
small_surd_reciprocal(Sum, Reciprocal) :-
    Sum = [_, _|_],
    surd_conjugate(Sum, _),
    sum_minus(Sum, [[]-1], Excess),
    sum_sign(Excess, negative),
    sum_reciprocal(Sum, Reciprocal).

surd_conjugate(Sum, Conjugate) :-
    forall(( member(Factors-_, Sum), member(Kernel-K, Factors) ), ( integer(Kernel), K == 1/2 )),
    sum_kernels(Sum, [Prime|Others]),
    length(Others, Count),
    Count < 4,
    maplist(conjugate_monomial(Prime), Sum, Conjugate).

conjugate_monomial(Prime, Factors-C, Factors-D) :-
    ( memberchk(Prime-_, Factors) -> exactly(-C, D) ; D = C ).

sum_factors(Sum, Parts) :-
    (   sum_kernels(Sum, [Kernel]),
        sum_fractions(Sum, Kernel, Polynomial),
        Polynomial = [_, _, _|_]
    ->  linear_factors(Polynomial, Linear, Rest),
        exclude(==([1]), [Rest|Linear], Polynomials),
        maplist(fractions_sum(Kernel), Polynomials, Parts)
    ;   Parts = [Sum]
    ).

%!  sum_coefficients(+Sum, +Kernel, -Coefficients) is semidet.
%   Sum is a polynomial in Kernel with these sums for coefficients, the highest power first.
sum_coefficients(Sum, Kernel, Coefficients) :-
    sum_by_powers(Sum, Kernel, Powers),
    forall(member(K-C, Powers), ( integer(K), K >= 0, absent_from(Kernel, C) )),
    last(Powers, Degree-_),
    Degree =< 100,
    findall(C,
            ( between(0, Degree, I), K is Degree - I, ( memberchk(K-C, Powers) -> true ; C = [] ) ),
            Coefficients).

sum_fractions(Sum, Kernel, Fractions) :-
    sum_coefficients(Sum, Kernel, Coefficients),
    maplist(fraction_sum, Fractions, Coefficients).

fractions_sum(Kernel, Fractions, Sum) :- foldl(horner_sum(Kernel), Fractions, [], Sum).

horner_sum(Kernel, F, Sum0, Sum) :-
    add_multiple(Sum0, [Kernel-1]-1, [], Raised),
    fraction_sum(F, Constant),
    sum_plus(Raised, Constant, Sum).
