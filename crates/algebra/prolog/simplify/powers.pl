% Powers, roots and absolute values in normal form. An odd root of a negative number is real.

%!  sum_power(+Sum, +Fraction, -Power) is det.
sum_power(Sum, K, Power) :-
    (   integer(K), K > 0 -> nonzero_power(Sum, K, Power)
    ;   sum_sign(Sum, Sign),
        (   Sign == zero -> ( fraction_sign(K, 1) -> Power = [] ; throw(algebra(undefined)) )
        ;   Sign == negative, even_denominator(K) -> throw(algebra(undefined))
        ;   K == 0 -> Power = [[]-1]
        ;   nonzero_power(Sum, K, Power)
        )
    ).

nonzero_power(Sum, K, Power) :-
    (   ( K == 1 ; Sum == [] ) -> Power = Sum
    ;   Sum = [Monomial] -> monomial_power(Monomial, K, Power)
    ;   \+ integer(K) -> sum_root(Sum, K, Power)
    ;   K < 0 -> sum_reciprocal(Sum, Reciprocal), J is -K, nonzero_power(Reciprocal, J, Power)
    ;   expandable(Sum, K)
    ->  J is K - 1, nonzero_power(Sum, J, Lower), sum_times(Sum, Lower, Power)
    ;   Power = [[group(Sum)-K]-1]
    ).

expandable(Sum, K) :- length(Sum, Terms), ( K =< 2 -> true ; K*Terms =< 60 ).

monomial_power(Factors-C, K, Power) :-
    (   integer(K)
    ->  exactly(C^K, D), factors_power(Factors, K, Raised)
    ;   even_denominator(K)
    ->  positive_split(Factors-C, Positive, Rest),
        (   Rest == []-1 -> Split = Positive
        ;   Rest = [Factor]-1 -> factors_product([Factor], Positive, Split)
        ;   Rest = []-_ -> Split = [group([Factors-C])-1]
        ;   factors_product([group([Rest])-1], Positive, Split)
        ),
        D = 1, factors_power(Split, K, Raised)
    ;   ( even_numerator(K) -> D = 1 ; fraction_sign(C, D) ),
        fraction_primes(C, Primes),
        factors_product(Primes, Factors, All),
        factors_power(All, K, Raised)
    ),
    monomial_sum(Raised-D, Power).

%!  positive_split(+Monomial, -Positive, -Rest) is det.
%   Roots and logarithms distribute over the factors Positive, whose kernels are never negative.
%   Rest is a monomial with coefficient 1 or -1.
positive_split(Factors-C, Positive, Others-Sign) :-
    fraction_primes(C, Primes),
    fraction_sign(C, Sign),
    partition(never_negative_factor, Factors, Safe, Others),
    foldl(times_magnitude, Safe, Primes, Positive).

never_negative_factor(Factor) :- factor_sign(Factor, Sign), never_negative(Sign).

times_magnitude(Kernel-K, Factors0, Factors) :-
    (   ( even_denominator(K) ; never_negative_factor(Kernel-1) ) -> Magnitude = Kernel
    ;   kernel_expression(Kernel, E), Magnitude = abs(E)
    ),
    factors_product([Magnitude-K], Factors0, Factors).

% A fractional power of several monomials.
sum_root(Sum, K, Power) :-
    (   even_denominator(K), sum_square_root(Sum, Root)
    ->  sum_abs(Root, Magnitude), exactly(2*K, J), sum_power(Magnitude, J, Power)
    ;   \+ even_denominator(K), sum_sign(Sum, negative)
    ->  sum_scaled(Sum, -1, Negated), sum_root(Negated, K, Magnitude),
        ( even_numerator(K) -> Power = Magnitude ; sum_scaled(Magnitude, -1, Power) )
    ;   K = _/Order,
        sum_content(Sum, Content, _),
        fraction_primes(Content, Primes),
        foldl(times_whole_powers(Order), Primes, 1, Outside),
        exactly(1/Outside, Scale),
        sum_scaled(Sum, Scale, Inside),
        monomial_power([]-Outside, K, Multiplier),
        add_multiple(Multiplier, [group(Inside)-K]-1, [], Power)
    ).

times_whole_powers(Order, P-K, F0, F) :-
    ( Order > 12 -> F = F0 ; J is K div Order * Order, exactly(F0 * P^J, F) ).

%!  sum_square_root(+Sum, -Root) is semidet.
%   Recognises the square of two monomials, such as a^2 - 2*a*b + b^2 or 5 + 2*sqrt(6).
sum_square_root(Sum, Root) :-
    squares_within(Sum, A, B),
    maplist(monomial_square_root, [A, B], [RootA, RootB]),
    ( sum_plus(RootA, RootB, Root) ; sum_minus(RootA, RootB, Root) ),
    sum_times(Root, Root, Square),
    Square == Sum,
    !.

squares_within([[]-A, Surd-B], []-P, []-Q) :-
    forall(member(Kernel-K, Surd), ( integer(Kernel), K == 1/2 )),
    sum_times([Surd-B], [Surd-B], [[]-Square]),
    exactly(A*A - Square, Norm),
    fraction_sign(Norm, 1),
    monomial_power([]-Norm, 1/2, [[]-D]),
    exactly((A + D)/2, P),
    exactly((A - D)/2, Q).
squares_within([L, M, N], A, B) :- select(_, [L, M, N], [A, B]).

monomial_square_root(Factors-C, Root) :-
    fraction_sign(C, 1),
    forall(member(Kernel-K, Factors), ( even_numerator(K) ; Kernel == e )),
    monomial_power([]-C, 1/2, Number),
    factors_power(Factors, 1/2, Halved),
    add_multiple(Number, Halved-1, [], Root).

sum_abs(Sum, Abs) :-
    sum_sign(Sum, Sign),
    (   Sign == zero -> Abs = []
    ;   never_negative(Sign) -> Abs = Sum
    ;   Sign \== unknown -> sum_scaled(Sum, -1, Abs)
    ;   Sum = [Factors-C]
    ->  foldl(times_magnitude, Factors, [], Magnitudes), exactly(abs(C), D),
        monomial_sum(Magnitudes-D, Abs)
    ;   sum_content(Sum, Content, Primitive),
        sum_orientation(Primitive, _, Oriented),
        function_sum(abs, Oriented, Kernel),
        sum_scaled(Kernel, Content, Abs)
    ).

%!  sum_exponential(+Base, +Exponent, -Power) is det.
%   For an exponent that is no fraction. Positive bases split into primes and exponents into
%   monomials, so that 9^(x+1) becomes 9 times the square of the kernel 3^x.
sum_exponential(Base, Exponent, Power) :-
    sum_sign(Base, Sign),
    (   Sign == positive -> foldl(times_exponential(Base), Exponent, [[]-1], Power)
    ;   constant(Base-Exponent)
    ->  ( Sign == zero, sum_sign(Exponent, positive) -> Power = [] ; throw(algebra(undefined)) )
    ;   sum_expression(Base, B), sum_expression(Exponent, E), kernel_sum(power(B, E), Power)
    ).

times_exponential(Base, Factors-C, Product0, Product) :-
    (   Factors == [] -> sum_power(Base, C, Power)
    ;   Factors = [log(B, A)-1], expression_sum(B, LogBase), sum_logarithm(LogBase, Base, [[]-K])
    ->  expression_sum(A^(C*K), Power)
    ;   Base = [Monomial], positive_split(Monomial, Positive, []-1)
    ->  foldl(times_kernel_exponential(Factors-C), Positive, [[]-1], Power)
    ;   small_surd_reciprocal(Base, Reciprocal)
    ->  exactly(-C, D), times_exponential(Reciprocal, Factors-D, [[]-1], Power)
    ;   sum_expression(Base, B), sum_expression([Factors-1], E), Power = [[B^E-C]-1]
    ),
    sum_times(Product0, Power, Product).

times_kernel_exponential(Factors-C, Kernel-K, Product0, Product) :-
    sum_expression([Factors-1], E),
    exactly(C*K, J),
    (   Kernel = B^Inner -> expression_sum(B^(Inner*E*J), Power)
    ;   kernel_expression(Kernel, B), Power = [[B^E-J]-1]
    ),
    sum_times(Product0, Power, Product).
