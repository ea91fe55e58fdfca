% The form in which an answer is given: one fraction, cancelled, with its logarithms combined.

%!  simplified(+Expression, -Simple) is det.
%
%       ?- simplified((2*ln(5) - ln(3))/(ln(3) + ln(5)), E).
%       E = ln(25/3)/ln(15).
simplified(Expression, Simple) :- expression_sum(Expression, Sum), sum_presented(Sum, Simple).

sum_presented(Sum, Expression) :-
    outermost_presented(Sum, Outer),
    rewritten_throughout(argument_presented, Outer, Expression).

argument_presented(Old, New) :-
    Old =.. [Name|Args0],
    \+ memberchk(Name, [+, -, *, /, int]),
    select(Sum0, Args0, Fraction, Args),
    ( Sum0 = _ + _ ; Sum0 = _ - _ ),
    expression_sum(Sum0, Sum),
    outermost_presented(Sum, Fraction),
    New =.. [Name|Args].

outermost_presented(Sum, Expression) :-
    partition(has_parameter, Sum, Varying, Fixed),
    (   Sum == [] -> Expression = 0
    ;   Varying == [] -> single_fraction(Sum, Expression)
    ;   % The multiple of a parameter stands last and apart: pi/6 + 2*pi*n.
        Varying = [Multiple], Fixed \== []
    ->  single_fraction(Fixed, Offset), append_monomial(Multiple, Offset, Expression)
    ;   Varying = [_, _|_], letters(Varying, [N]), sum_coefficients(Varying, N, [Step, []])
    ->  single_fraction(Step, Period),
        (   Fixed == [] -> Expression = Period*N
        ;   single_fraction(Fixed, Offset), Expression = Offset + Period*N
        )
    ;   sum_expression(Sum, Expression)
    ).

single_fraction(Sum, Expression) :-
    lowest_powers(Sum, Lowest),
    include(below_the_line, Lowest, Inverse),
    sum_without_factors(Sum, Inverse, Top0),
    foldl(cancelled, Inverse, Top0-[], Top1-Below0),
    (   Top1 == [] -> Expression = 0
    ;   positive_lead(Top1, Below0, Top2, Below),
        sum_content(Top2, Content, Primitive),
        fraction_parts(Content, N, D),
        sum_scaled(Primitive, N, Top),
        logarithms_combined(Top, Numerator),
        maplist(denominator_expression, Below, Lower),
        product_expression(D, Lower, Denominator),
        (   Denominator == 1 -> Expression = Numerator
        ;   Numerator == 1, Denominator = log(Base, A) -> Expression = log(A, Base)
        ;   Expression = Numerator/Denominator
        )
    ).

cancelled(Kernel-K, Top0-Below0, Result) :-
    (   K == 0 -> Result = Top0-Below0
    ;   integer(K), Kernel = group(Divisor), sum_quotient(Top0, Divisor, Top)
    ->  J is K + 1, cancelled(Kernel-J, Top-Below0, Result)
    ;   K == -1, Kernel = group(Divisor), Top0 = [_, _|_], sum_quotient(Divisor, Top0, Left),
        sum_content(Left, Content, Primitive)
    ->  exactly(1/Content, C), Result = [[]-C]-[group(Primitive)-1|Below0]
    ;   exactly(-K, J), append(Below0, [Kernel-J], Below), Result = Top0-Below
    ).

% ln(2)/(ln(3) - 1) rather than -ln(2)/(1 - ln(3)).
positive_lead(Top0, Below0, Top, Below) :-
    (   select(group(Sum)-1, Below0, Others),
        (   constant(Sum) -> sum_sign(Sum, negative)
        ;   forall(member(_-C, Top0), negative_fraction(C)), member(_-D, Sum), negative_fraction(D)
        )
    ->  sum_scaled(Top0, -1, Top), sum_scaled(Sum, -1, Negated), Below = [group(Negated)-1|Others]
    ;   Top = Top0, Below = Below0
    ).

denominator_expression(Factor, E) :-
    (   Factor = group(Sum)-1 -> logarithms_combined(Sum, E)
    ;   monomial_expression([Factor]-1, E)
    ).

% The shortest way to write the logarithms of primes as one, with or without the whole number.
logarithms_combined(Sum, Expression) :-
    (   member([log(B, P)-1]-_, Sum), integer(P)
    ->  partition(prime_logarithm(B), Sum, Logarithms, Rest0),
        findall(Q-K, member([log(_, Q)-1]-K, Logarithms), Powers0),
        findall(E,
                (   base_absorbed(B, Powers0, Rest0, Powers, Rest),
                    one_logarithm(B, Powers, Monomial),
                    sum_plus(Rest, [Monomial], Combined),
                    sum_expression(Combined, E)
                ),
                Forms),
        sum_expression(Sum, Plain),
        append(Forms, [Plain], All),
        smallest(All, Expression)
    ;   sum_expression(Sum, Expression)
    ).

prime_logarithm(B, [log(B, P)-1]-_) :- integer(P).

base_absorbed(B, Powers0, [[]-C|Rest], Powers, Rest) :-
    fraction(B),
    fraction_primes(B, Primes),
    factors_power(Primes, C, Raised),
    factors_product(Powers0, Raised, Powers).
base_absorbed(_, Powers, Rest, Powers, Rest).

one_logarithm(B, Powers, [log(B, Argument)-1]-C) :-
    forall(member(_-K, Powers), abs(K) =< 200),
    powers_root(Powers, Root, Multiple),
    exactly(-Multiple, Opposite),
    (   integer(Multiple),
        exactly(Root^abs(Multiple), Argument), fraction_parts(Argument, N, _), N =< 100,
        fraction_sign(Multiple, C)
    ;   Argument = Root, C = Multiple
    ;   Root = _/_, exactly(1/Root, Argument), C = Opposite
    ).

%!  either_root(+Root, -Either) is det.
%   Root or its negation, for use where both signs are taken: sqrt(a^2) may as well be a.
either_root(Root, Either) :-
    (   where_defined(expression_sum(Root, [Factors-C]))
    ->  maplist(factor_without_abs, Factors, Operands), joined(*, [C|Operands], 1, Either)
    ;   Either = Root
    ).

factor_without_abs(Kernel-K, E^K) :-
    ( Kernel = abs(U), integer(K) -> E = U ; kernel_expression(Kernel, E) ).
