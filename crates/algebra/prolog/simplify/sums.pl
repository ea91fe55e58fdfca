% The normal form of expressions, and its ring operations.
%
% A *sum* is an ordered list of monomials Factors-Coefficient, and zero is []. Factors is an ordered
% list of Kernel-Exponent. Coefficients and exponents are fractions other than 0. A *kernel* is
%
%   - a letter, e or pi;
%   - a prime, whose exponent lies between 0 and 1;
%   - group(Sum), under a root or in a denominator;
%   - Base^Exponent with a positive base, or power(Base, Exponent) with any other;
%   - a function of expressions that are themselves in normal form.
%
% The normal form equals the expression wherever that is defined, and may be defined more widely.
% So normalising an equation can gain roots, which the check rejects, but never loses one.

%!  expression_sum(+Expression, -Sum) is det.
%   Throws algebra(undefined) if the expression has no real value.
%
%       ?- expression_sum((x + 1)*(x - 1), Sum).
%       Sum = [[]- -1, [x-2]-1].
expression_sum(E, Sum) :-
    (   integer(E) -> fraction_sum(E, Sum)
    ;   ( atom(E) ; E = int(_) ) -> kernel_sum(E, Sum)
    ;   E = A/B^K, integer(K), K > 0 -> expression_sum(A*(1/B)^K, Sum)
    ;   E =.. [Name|Args], maplist(expression_sum, Args, Sums), Applied =.. [Name|Sums],
        applied_sum(Applied, Result)
    ->  Sum = Result
    ;   definition(E, Meaning) -> expression_sum(Meaning, Sum)
    ;   throw(algebra(unknown_function(E)))
    ).

applied_sum(A + B, Sum) :- sum_plus(A, B, Sum).
applied_sum(A - B, Sum) :- sum_minus(A, B, Sum).
applied_sum(-A, Sum) :- sum_scaled(A, -1, Sum).
applied_sum(A * B, Sum) :- sum_times(A, B, Sum).
applied_sum(A / B, Sum) :- sum_over(A, B, Sum).
applied_sum(A ^ B, Sum) :-
    ( fraction_sum(K, B) -> sum_power(A, K, Sum) ; sum_exponential(A, B, Sum) ).
applied_sum(abs(A), Sum) :- sum_abs(A, Sum).
applied_sum(log(Base, A), Sum) :- sum_logarithm(Base, A, Sum).
applied_sum(Function, Sum) :-
    Function =.. [Name, A],
    (   memberchk(Name, [sin, cos, tan]) -> sum_circular(Name, A, Sum)
    ;   memberchk(Name, [asin, acos, atan]) -> sum_inverse_circular(Name, A, Sum)
    ;   hyperbolic(Name), \+ constant(A), function_sum(Name, A, Sum)
    ).

%!  fraction_sum(?Fraction, ?Sum) is semidet.
fraction_sum(F, Sum) :- ( ( F == 0 ; Sum == [] ) -> F = 0, Sum = [] ; Sum = [[]-F] ).

kernel_sum(Kernel, [[Kernel-1]-1]).

function_sum(Name, Argument, Sum) :-
    sum_expression(Argument, E),
    Kernel =.. [Name, E],
    kernel_sum(Kernel, Sum).

% Sums and factors are both ordered lists of Key-Fraction, which merge in the same way.
merged([], Pairs, Pairs).
merged([Pair|As], Bs, Pairs) :- merged_with(Bs, Pair, As, Pairs).

merged_with([], Pair, As, [Pair|As]).
merged_with([J-B|Bs], K-A, As, Pairs) :-
    compare(Order, K, J),
    (   Order == (<) -> Pairs = [K-A|More], merged_with(As, J-B, Bs, More)
    ;   Order == (>) -> Pairs = [J-B|More], merged_with(Bs, K-A, As, More)
    ;   exactly(A + B, C),
        ( C == 0 -> Pairs = More ; Pairs = [K-C|More] ),
        merged(As, Bs, More)
    ).

values_scaled(Pairs0, F, Pairs) :-
    ( F == 0 -> Pairs = [] ; maplist(value_scaled(F), Pairs0, Pairs) ).

value_scaled(F, Key-A, Key-B) :- exactly(A*F, B).

factors_product(A, B, Product) :- merged(A, B, Product).

factors_power(Factors, K, Power) :- values_scaled(Factors, K, Power).

sum_plus(A, B, Sum) :- merged(A, B, Sum).

sum_scaled(A, F, Sum) :- values_scaled(A, F, Sum).

sum_minus(A, B, Sum) :- sum_scaled(B, -1, Negated), sum_plus(A, Negated, Sum).

sum_over(A, B, Sum) :- sum_power(B, -1, Reciprocal), sum_times(A, Reciprocal, Sum).

sum_times(A, B, Sum) :-
    length(A, M),
    length(B, N),
    ( M*N > 5000 -> throw(algebra(too_large)) ; true ),
    foldl(add_multiple(B), A, [], Sum).

add_multiple(Sum, Monomial, Total0, Total) :-
    foldl(add_product(Monomial), Sum, [], Multiple),
    sum_plus(Total0, Multiple, Total).

add_product(FactorsA-A, FactorsB-B, Total0, Total) :-
    factors_product(FactorsA, FactorsB, Factors),
    exactly(A*B, C),
    monomial_sum(Factors-C, Product),
    sum_plus(Product, Total0, Total).

%!  monomial_sum(+Monomial, -Sum) is det.
%   Multiplies out the factors whose exponents have left the range that their kernels allow.
monomial_sum(Factors-C, Sum) :-
    (   select(Kernel-K, Factors, Others), overflowing(Kernel, K, Left, Spilled)
    ->  factors_product(Left, Others, Settled),
        add_multiple(Spilled, Settled-C, [], Sum)
    ;   Sum = [Factors-C]
    ).

overflowing(Kernel, K, Left, Spilled) :-
    (   Kernel = abs(E)
    ->  even_numerator(K), Left = [], expression_sum(E^K, Spilled)
    ;   fraction_floor(K, Whole),
        (   integer(Kernel) -> Whole =\= 0, exactly(Kernel^Whole, F), Spilled = [[]-F]
        ;   Kernel = group(Sum), Whole > 0, expandable(Sum, Whole), sum_power(Sum, Whole, Spilled)
        ),
        exactly(K - Whole, Rest),
        factors_power([Kernel-1], Rest, Left)
    ).

%!  kernel_exponent(+Kernel, +Monomial, -Exponent) is det.
kernel_exponent(Kernel, Factors-_, K) :- ( memberchk(Kernel-J, Factors) -> K = J ; K = 0 ).

sum_kernels(Sum, Kernels) :-
    findall(Kernel, ( member(Factors-_, Sum), member(Kernel-_, Factors) ), All),
    sort(All, Kernels).

%!  sum_by_powers(+Sum, +Kernel, -Powers) is det.
%   Powers is a list of Exponent-Coefficient, where each coefficient is a sum without the kernel.
sum_by_powers(Sum, Kernel, Powers) :-
    maplist(power_and_cofactor(Kernel), Sum, Pairs),
    sorted_groups(Pairs, Powers).

power_and_cofactor(Kernel, Factors-C, K-(Others-C)) :-
    ( select(Kernel-J, Factors, Rest) -> K = J, Others = Rest ; K = 0, Others = Factors ).

sorted_groups(Pairs, Groups) :- msort(Pairs, Sorted), group_pairs_by_key(Sorted, Groups).
