% Meta level: polynomial equations, by degree and by the pattern of their coefficients.

%!  polynomial_method(+Coefficients, +Sum, +X, -Method, -Reason, -Formula) is nondet.
polynomial_method([A, B], _, X, linear, ["the equation has degree 1 in ", X], Formula) :-
    maplist(sum_expression, [A, B], Coefficients),
    linear_rule(Coefficients, X, Formula).
polynomial_method(_, Sum, X, factorisation, Reason, Product = 0) :-
    common_factor(Sum, X, Reason, Product).
polynomial_method([A, B, C], _, X, quadratic,
                  ["the equation has degree 2 in ", X, ", with discriminant ", D], Formula) :-
    maplist(sum_expression, [A, B, C], Coefficients),
    discriminant(Coefficients, Raw),
    simplified(Raw, D),
    either_root(sqrt(D), Root),
    quadratic_rule(Coefficients, Root, X, Formula).
polynomial_method(_, Sum, X, disguised_polynomial, Reason, Formula) :-
    powers_of_one_term(Sum, X, _, Reason, Formula).
polynomial_method(Coefficients, _, X, Method, Reason, Formula) :-
    maplist(fraction_sum, Fractions, Coefficients),
    primitive_polynomial(Fractions, Integers),
    integer_polynomial_method(Integers, X, Method, Reason, Formula).
polynomial_method([[Lead-_]|Rest], Sum, X, disguised_polynomial,
                  ["in powers of ", Scaled, " the coefficients are rational"],
                  where(E = 0, new_unknown = Scaled)) :-
    last(Rest, [Last-_]),
    constant(Lead-Last),
    Lead \== Last,
    length(Rest, Degree),
    maplist(monomial_expression, [Lead-1, Last-1], [A, B]),
    normalised((A/B)^(1/Degree), Scale),
    sum_expression(Sum, E0),
    replaced(X, new_unknown/Scale, E0/B, Raw),
    expression_sum(Raw, Changed),
    sum_fractions(Changed, new_unknown, _),
    sum_expression(Changed, E),
    normalised(Scale*X, Scaled).
polynomial_method(Coefficients, _, X, factorisation, ["trial finds the root ", Root],
                  Factor*Other = 0) :-
    Coefficients = [_, _, _, _|_],
    \+ maplist(fraction_sum, _, Coefficients),
    last(Coefficients, Last),
    likely_root(Last, Value),
    kernel_sum(X, Unknown),
    sum_minus(Unknown, Value, Divisor),
    foldl(synthetic_division(Value), Coefficients, []-[], Remainder-Reversed),
    Remainder == [],
    reverse(Reversed, Lowered),
    foldl(synthetic_division(Unknown), Lowered, []-[], Quotient-_),
    maplist(sum_expression, [Value, Divisor, Quotient], [Root, Factor, Other]).

% With letters or surds among the coefficients, a root is likely to be a small multiple of a
% factor of the constant term.
likely_root(Last, Value) :-
    sum_kernels(Last, Kernels),
    ( Factors = [] ; member(Kernel, Kernels), member(K, [1, 1/2]), Factors = [Kernel-K] ),
    signed_member(N, [1, 2, 3, 4]),
    member(D, [1, 2, 3]),
    gcd(N, D) =:= 1,
    ratio_fraction(N, D, C),
    \+ ( Factors = [Letter-1/2], \+ integer(Letter) ),
    monomial_sum(Factors-C, Value).

synthetic_division(Value, Coefficient, Carry0-Done, Carry-[Carry0|Done]) :-
    sum_times(Carry0, Value, Product),
    sum_plus(Product, Coefficient, Carry).

%!  integer_polynomial_method(+Integers, +X, -Method, -Reason, -Formula) is nondet.
integer_polynomial_method(Integers, X, symmetric_polynomial,
                          ["the coefficients read the same both ways, so divide by ", X^Half],
                          where(E = 0, new_unknown = X + 1/X)) :-
    reverse(Integers, Integers),
    length(Integers, Length),
    Length mod 2 =:= 1,
    Half is Length // 2,
    findall(Term,
            (   nth0(I, Integers, C), K is Half - I, K >= 0,
                ( K =:= 0 -> Term = C ; reciprocal_sum_rule(K, new_unknown, Pair), Term = C*Pair )
            ),
            Terms),
    joined(+, Terms, 0, Raw),
    normalised(Raw, E).
integer_polynomial_method(Integers, X, rational_roots,
                          ["a rational root is a factor of ", Last, " over a factor of ", First],
                          Product = 0) :-
    linear_factors(Integers, [Factor|Factors], Rest),
    Integers = [First|_],
    last(Integers, Last),
    append([Factor|Factors], [Rest], All),
    polynomials_product(All, X, Product).
integer_polynomial_method([A, B|Rest], X, disguised_polynomial,
                          ["the polynomial is simpler in powers of ", Shifted],
                          where(E = 0, new_unknown = Shifted)) :-
    B =\= 0,
    length([B|Rest], Degree),
    Degree =< 12,
    exactly(B/(A*Degree), Shift),
    fractions_sum(X, [A, B|Rest], Sum0),
    sum_expression(Sum0, E0),
    replaced(X, new_unknown - Shift, E0, Raw),
    expression_sum(Raw, Sum),
    powers_of_one_term(Sum, new_unknown, _, _, _),
    sum_expression(Sum, E),
    normalised(X + Shift, Shifted).
integer_polynomial_method(Integers, X, factorisation, ["the polynomial has a quadratic factor"],
                          Product = 0) :-
    Integers = [_, _, _, _, _|_],
    quadratic_factor(Integers, Factor, Quotient),
    polynomials_product([Factor, Quotient], X, Product).
integer_polynomial_method(Integers, _, signs, ["Sturm's theorem counts no real root"], false) :-
    real_root_count(Integers, 0).
integer_polynomial_method(Integers, X, factorisation, ["the polynomial has a repeated factor"],
                          Product = 0) :-
    sturm_chain(Integers, Chain),
    last(Chain, Repeated),
    Repeated = [_, _|_],
    polynomial_division(Integers, Repeated, Quotient, []),
    polynomials_product([Repeated, Quotient], X, Product).
integer_polynomial_method(Integers, X, cubic, ["the cubic has no rational root"], Formula) :-
    cubic_rule(Integers, X, Formula).
integer_polynomial_method([Lead|Rest], X, quartic, ["the quartic is a difference of two squares"],
                          Formula) :-
    exactly(1/Lead, Scale),
    maplist(fraction_times(Scale), [Lead|Rest], Monic),
    resolvent_cubic(Monic, Fractions),
    primitive_polynomial(Fractions, Resolvent),
    linear_factors(Resolvent, Factors, _),
    member([Q, P], Factors),
    exactly(-P/Q, Y),
    quartic_rule(Monic, Y, X, (L1 = R1 ; L2 = R2)),
    maplist(normalised, [L1 - R1, L2 - R2], [E1, E2]),
    Formula = (E1 = 0 ; E2 = 0).

polynomials_product(Polynomials, X, Product) :-
    exclude(==([1]), Polynomials, Proper),
    maplist(fractions_sum(X), Proper, Sums),
    maplist(sum_expression, Sums, Factors),
    joined(*, Factors, 1, Product).
