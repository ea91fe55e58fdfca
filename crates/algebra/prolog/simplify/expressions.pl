% From the normal form back to an expression, term by term.

%!  normalised(+Expression, -Normal) is det.
%
%       ?- normalised((x + 1)^2 - 1, E).
%       E = x^2+2*x.
normalised(Expression, Normal) :- expression_sum(Expression, Sum), sum_expression(Sum, Normal).

sum_expression(Sum, Expression) :-
    writing_order(Sum, Monomials),
    (   Monomials = [First|Rest]
    ->  monomial_expression(First, E), foldl(append_monomial, Rest, E, Expression)
    ;   Expression = 0
    ).

append_monomial(Factors-C, Left, Expression) :-
    exactly(abs(C), Magnitude),
    monomial_expression(Factors-Magnitude, Right),
    ( C == Magnitude -> Expression = Left + Right ; Expression = Left - Right ).

% Highest degree first, as in x^2 - x + 1; but 1 + sqrt(2), and 2 - x rather than -x + 2.
writing_order(Sum, Monomials) :-
    (   Sum = [_, _|_], \+ constant(Sum)
    ->  map_list_to_pairs(writing_rank, Sum, Ranked),
        keysort(Ranked, Sorted),
        pairs_values(Sorted, Ordered)
    ;   Ordered = Sum
    ),
    (   Ordered = [A-C, B-D], negative_fraction(C), \+ negative_fraction(D)
    ->  Monomials = [B-D, A-C]
    ;   Monomials = Ordered
    ).

writing_rank(Factors-C, rank(Parameter, Constant, Degree, Negative)) :-
    ( has_parameter(Factors) -> Parameter = 1 ; Parameter = 0 ),
    ( constant(Factors) -> Constant = 1 ; Constant = 0 ),
    foldl(less_degree, Factors, 0, Degree),
    ( negative_fraction(C) -> Negative = 1 ; Negative = 0 ).

less_degree(Kernel-K, Degree0, Degree) :-
    (   constant(Kernel) -> Degree = Degree0
    ;   fraction_parts(K, N, D), Degree is Degree0 - 60*N // D
    ).

monomial_expression(Factors-C, Expression) :-
    partition(surd_factor, Factors, Surds, Others),
    partition(exponential_factor, Others, Exponentials, Plain),
    partition(below_the_line, Plain, Inverse, Above),
    factors_power(Inverse, -1, Below),
    surd_expressions(Surds, Roots),
    exponential_expressions(Exponentials, Powers),
    maplist(factor_expression, Above, Upper),
    maplist(factor_expression, Below, Lower),
    append([Roots, Upper, Powers], Top),
    fraction_parts(C, N, D),
    product_expression(N, Top, Numerator),
    product_expression(D, Lower, Denominator),
    ( Denominator == 1 -> Expression = Numerator ; Expression = Numerator/Denominator ).

product_expression(N, Operands, Expression) :-
    (   N == 1 -> All = Operands
    ;   N == -1, Operands = [First|Rest] -> All = [-First|Rest]
    ;   All = [N|Operands]
    ),
    joined(*, All, 1, Expression).

surd_factor(Kernel-_) :- integer(Kernel).

exponential_factor(_^_-_).

% Primes under roots of the same order share one: sqrt(6).
surd_expressions(Surds, Roots) :-
    findall(D-(P-N), member(P-N/D, Surds), Pairs),
    sorted_groups(Pairs, Groups),
    maplist(surd_expression, Groups, Roots).

surd_expression(Order-Powers, Root) :-
    ( Order =< 3 -> Gcd = 1, Reduced = Powers ; sum_content(Powers, Gcd, Reduced) ),
    primes_fraction(Reduced, Radicand),
    factor_expression(Radicand-Gcd/Order, Root).

% Numbers to the same power share it: 6^x.
exponential_expressions(Factors, Powers) :-
    maplist(exponent_and_base, Factors, Pairs),
    sorted_groups(Pairs, Groups),
    maplist(shared_exponent, Groups, Powers).

exponent_and_base(B^E-K, (E-Kind)-(B-K)) :- ( integer(B) -> Kind = number ; Kind = B ).

shared_exponent((E-_)-Bases, Base^Exponent) :-
    ( Bases = [Base-K] -> true ; powers_root(Bases, Base, K) ),
    ( K == 1 -> Exponent = E ; normalised(K*E, Exponent) ).

factor_expression(Kernel-K, Expression) :-
    kernel_expression(Kernel, E),
    (   K == 1 -> Expression = E
    ;   K == 1/2, E \== e -> Expression = sqrt(E)
    ;   Expression = E^K
    ).

kernel_expression(Kernel, E) :-
    (   Kernel = group(Sum) -> sum_expression(Sum, E)
    ;   Kernel = power(B, K) -> E = B^K
    ;   Kernel = log(e, A) -> E = ln(A)
    ;   E = Kernel
    ).
