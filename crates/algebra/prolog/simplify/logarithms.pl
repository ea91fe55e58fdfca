% Logarithms in normal form: the base is no power of another, and the argument is split as far as
% its signs allow. So log(4, 12*x) becomes 1 + log(2, 3)/2 + log(2, x)/2.

sum_logarithm(Base, Argument, Sum) :-
    sum_minus(Base, [[]-1], Excess),
    (   (   member(Part, [Base, Argument]), sum_sign(Part, Sign), never_positive(Sign)
        ;   sum_sign(Excess, zero)
        )
    ->  throw(algebra(undefined))
    ;   simplest_base(Base, B, K),
        logarithm_to(B, Argument, Logarithm),
        exactly(1/K, Scale),
        sum_scaled(Logarithm, Scale, Sum)
    ).

% Base is B^K.
simplest_base(Base, B, K) :-
    (   Base = [Monomial], positive_split(Monomial, Powers, []-1), powers_root(Powers, Root, J)
    ->  B = Root, K = J
    ;   sum_expression(Base, B), K = 1
    ).

%!  powers_root(+Factors, -Root, -K) is semidet.
%   The factors make Root^K, where Root is one kernel, or a fraction above 1 that is no power.
powers_root(Powers, Root, K) :-
    (   Powers = [Kernel-K] -> kernel_expression(Kernel, Root)
    ;   pairs_keys(Powers, Primes),
        maplist(integer, Primes),
        sum_content(Powers, Gcd, Coprime),
        primes_fraction(Coprime, F),
        (   fraction_floor(F, 0) -> exactly(1/F, Root), exactly(-Gcd, K)
        ;   Root = F, K = Gcd
        )
    ).

logarithm_to(B, Argument, Sum) :-
    (   Argument = [Monomial]
    ->  positive_split(Monomial, Positive, Rest),
        (   Rest == []-1 -> Split = Positive, Sum0 = []
        ;   Rest = [Factor]-1 -> Split = [Factor|Positive], Sum0 = []
        ;   Split = Positive, kernel_logarithm(group([Rest]), B, Sum0)
        ),
        foldl(add_factor_logarithm(B), Split, Sum0, Sum)
    ;   small_surd_reciprocal(Argument, Reciprocal)
    ->  kernel_logarithm(group(Reciprocal), B, Negated),
        sum_scaled(Negated, -1, Sum)
    ;   kernel_logarithm(group(Argument), B, Sum)
    ).

add_factor_logarithm(B, Kernel-K, Sum0, Sum) :-
    kernel_logarithm(Kernel, B, Logarithm),
    sum_scaled(Logarithm, K, Scaled),
    sum_plus(Sum0, Scaled, Sum).

kernel_logarithm(Kernel, B, Sum) :-
    kernel_expression(Kernel, E),
    (   E == B -> Sum = [[]-1]
    ;   ( Kernel = U^V ; Kernel = power(U, V) ; Kernel = abs(U^V), \+ fraction(V) )
    ->  expression_sum(V*log(B, abs(U)), Sum)
    ;   % The logarithms of the base's own primes add up to 1, which fixes the last of them.
        integer(Kernel), fraction(B), fraction_primes(B, Primes), append(Others, [Kernel-K], Primes)
    ->  foldl(add_factor_logarithm(B), Others, [[]- -1], Negated),
        exactly(-1/K, Scale),
        sum_scaled(Negated, Scale, Sum)
    ;   kernel_sum(log(B, E), Sum)
    ).
