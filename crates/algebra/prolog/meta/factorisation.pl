% Meta level: finding factors, and clearing denominators.

%!  zero_factors(+Product, +X, -Formula) is semidet.
zero_factors(Product, X, Formula) :-
    zero_rule(Product, _),
    findall(Factor, vanishing_factor(Product, Factor), All),
    list_to_set(All, Factors),
    partition(occurs_in(X), Factors, Varying, Fixed),
    findall(Factor = 0, member(Factor, Varying), Equations),
    alternatives(Equations, Either),
    foldl(assuming_nonzero, Fixed, Either, Formula).

vanishing_factor(E, Factor) :-
    ( zero_rule(E, Parts) -> member(Part, Parts), vanishing_factor(Part, Factor) ; Factor = E ).

assuming_nonzero(E, Formula, assuming(E \= 0, Formula)).

%!  written_factor(+Equation, +X, -Factor, -Rest) is semidet.
%   Each term is written with the same bracket, which multiplying out would hide.
written_factor(L = R, X, Factor, Rest) :-
    signed_terms(L, 1, Left, []),
    ( R == 0 -> Right = [] ; Right = [-1-R] ; signed_terms(R, -1, Right, []) ),
    append(Left, Right, [Sign-First, Second|Others]),
    product_operands(First, Operands, []),
    member(Factor, Operands),
    ( Factor = _ + _ ; Factor = _ - _ ),
    occurs_in(X, Factor),
    maplist(without_factor(Factor), [Sign-First, Second|Others], Cofactors),
    signed_expression(Cofactors, Rest).

without_factor(Factor, Sign-Term, Sign-Cofactor) :-
    product_operands(Term, Operands, []),
    (   selectchk(Factor, Operands, Left) -> true
    ;   select(Factor^K, Operands, Factor^J, Left), integer(K), K > 1, J is K - 1
    ),
    joined(*, Left, 1, Cofactor).

%!  factorised(+Sum, +X, -Reason, -Product) is nondet.
factorised(Sum, X, Reason, Product) :- common_factor(Sum, X, Reason, Product).
factorised(Sum, X, ["groups of terms share the factor ", Shared], Shared*Other) :-
    sum_kernels(Sum, Kernels),
    member(Kernel, Kernels),
    sum_by_powers(Sum, Kernel, [Power|Powers]),
    Powers \== [],
    member(_-Group, [Power|Powers]),
    Group = [_, _|_],
    lowest_powers(Group, Common),
    sum_without_factors(Group, Common, Bare),
    sum_content(Bare, _, Primitive),
    sum_orientation(Primitive, _, Divisor),
    occurs_in(X, Divisor),
    sum_quotient(Sum, Divisor, Quotient),
    occurs_in(X, Quotient),
    sum_expression(Divisor, Shared),
    sum_expression(Quotient, Other).

common_factor(Sum, X, ["every term has the factor ", Factor], Factor*Other) :-
    Sum = [_, _|_],
    lowest_powers(Sum, Lowest),
    exclude(below_the_line, Lowest, Above),
    include(occurs_in(X), Above, Common),
    Common \== [],
    sum_without_factors(Sum, Common, Rest),
    monomial_expression(Common-1, Factor),
    sum_expression(Rest, Other).

denominators_cleared(Sum, X, Multiplier, Expression) :-
    lowest_powers(Sum, Lowest),
    include(below_the_line, Lowest, Below),
    include(occurs_in(X), Below, Inverse),
    Inverse \== [],
    sum_without_factors(Sum, Inverse, Cleared),
    factors_power(Inverse, -1, Denominator),
    monomial_expression(Denominator-1, Multiplier),
    sum_expression(Cleared, Expression).
