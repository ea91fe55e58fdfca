% Meta level: making the terms that hold the unknown into powers of a single one.

%!  powers_of_one_term(+Sum, +X, -Method, -Reason, -Formula) is semidet.
%   Sum is a polynomial in one term, perhaps after division by an exponential: 9^x - 4*3^x + 3 in
%   3^x, and 4^x + 6^x - 9^x in (3/2)^x.
powers_of_one_term(Sum, X, Method, Reason, where(E = 0, new_unknown = Term)) :-
    offenders(Sum, X, Kernels),
    maplist(varying_and_fixed(X), Sum, Split0),
    (   Kernels = [_] -> Split = Split0
    ;   forall(member(Kernel, Kernels), Kernel = _^_),
        Split0 = [Divisor-_|_],
        factors_power(Divisor, -1, Inverse),
        maplist(varying_times(Inverse), Split0, Split)
    ),
    common_root(Split, Root, Exponents),
    Root \== [X-1],
    monomial_expression(Root-1, Term),
    foldl(add_power_of_new_unknown, Split, Exponents, [], Changed),
    sum_expression(Changed, E),
    (   Root = [Only-1], Only \= _^_
    ->  Method = change_of_unknown, Reason = [X, " occurs only in ", Term]
    ;   Kernels = [_] -> Method = homogenisation, Reason = [X, " occurs only in powers of ", Term]
    ;   Method = homogenisation, Reason = ["the ratios of the terms are powers of ", Term]
    ).

varying_and_fixed(X, Factors-C, Varying-(Fixed-C)) :-
    partition(occurs_in(X), Factors, Varying, Fixed).

varying_times(Factors, Varying0-Fixed, Varying-Fixed) :-
    factors_product(Varying0, Factors, Varying).

% Each varying part is a whole power of Root.
common_root(Split, Root, Exponents) :-
    pairs_keys(Split, Parts),
    once(member([Kernel-K|Others], Parts)),
    maplist(kernel_exponent(Kernel), Split, Powers),
    fractions_gcd(Powers, Gcd),
    exactly(Gcd/K, Scale),
    factors_power([Kernel-K|Others], Scale, Root),
    exactly(1/Gcd, Inverse),
    maplist(fraction_times(Inverse), Powers, Exponents),
    maplist(factors_power(Root), Exponents, Parts).

add_power_of_new_unknown(_-Monomial, K, Sum0, Sum) :-
    factors_power([new_unknown-1], K, Power),
    add_product(Power-1, Monomial, Sum0, Sum).

%!  common_base(+Sum, +X, +Expression, -Base, -Changed) is semidet.
%   The logarithms that hold X have several bases, or X is in a base.
common_base(Sum, X, E, Base, Changed) :-
    findall(B-U, ( part_of(log(B, U), Sum), occurs_in(X, B-U) ), Logarithms),
    pairs_keys(Logarithms, All),
    sort(All, Bases),
    ( Bases = [_, _|_] -> true ; occurs_in(X, Bases) ),
    (   member(Base, Bases), absent_from(X, Base) -> true
    ;   member(_-Base, Logarithms), integer(Base) -> true
    ;   Base = e
    ),
    rewritten_throughout(base_changed(X, Base), E, Changed).

base_changed(X, Base, Old, New) :-
    Old \= log(Base, _),
    base_change_rule(Old, Base, New),
    occurs_in(X, Old).

hyperbolic_expanded(X, Old, New) :-
    Old =.. [Name, U],
    hyperbolic(Name),
    occurs_in(X, U),
    definition(Old, New).

%!  logarithms_taken(+Equation, +X, -Reason, -Formula) is semidet.
%   Both sides are products, and their logarithms have X under fewer exponents.
logarithms_taken(L = R, X, [X, " is in an exponent, and both sides are products"], Formula) :-
    in_exponent(X, L = R),
    maplist(expression_sum, [L, R], [[Left], [Right]]),
    maplist(monomial_sign, [Left, Right], Signs),
    \+ ( member(Sign, Signs), never_positive(Sign) ),
    logarithm_base(X, L = R, Base),
    (   memberchk(positive, Signs)
    ->  maplist(normalised, [log(Base, L), log(Base, R)], [LogL, LogR]),
        Formula = if(L > 0, if(R > 0, LogL = LogR))
    ;   part_of(power(_, _), [Left, Right]),
        maplist(normalised, [log(Base, abs(L)), log(Base, abs(R))], [LogL, LogR]),
        Formula = (LogL = LogR ; L = 0)
    ),
    exponent_height(X, L = R, Before),
    exponent_height(X, LogL = LogR, After),
    After < Before,
    % A polynomial beside an exponential would only become a logarithm beside a polynomial.
    \+ ( member(Factors-_, [Left, Right]), member(Kernel-_, Factors), occurs_in(X, Kernel),
         \+ in_exponent(X, Kernel), \+ part_of(power(_, _), [Left, Right]) ).

in_exponent(X, E) :- exponent_height(X, E, Height), Height > 0.

exponent_height(X, E, Height) :-
    findall(H,
            (   part_of(Power, E),
                ( Power = _^V ; Power = exp(V) ; Power = power(_, V) ),
                occurs_in(X, V),
                exponent_height(X, V, Inner),
                H is Inner + 1
            ),
            Heights),
    max_list([0|Heights], Height).

% The base of a logarithm already there, or the one base of all the exponentials, or e.
logarithm_base(X, L = R, Base) :-
    expression_sum(L/R, Ratio),
    (   part_of(log(B, U), L = R), constant(B), occurs_in(X, U) -> Base = B
    ;   offenders(Ratio, X, [B^_|Others]), forall(member(Other, Others), Other = B^_) -> Base = B
    ;   Base = e
    ).

%!  logarithm_undone(+Sum, +X, -Formula) is semidet.
%   Sum is linear in X and in one logarithm, which holds X in exponents: ln(e^x + 2) - 2*x.
logarithm_undone(Sum, X, U = B^Exponent) :-
    offenders(Sum, X, [X, log(B, U)]),
    absent_from(X, B),
    in_exponent(X, U),
    select([log(B, U)-1]-C, Sum, Rest),
    sum_coefficients(Rest, X, [_, _]),
    sum_over(Rest, [[]-C], Negated),
    sum_scaled(Negated, -1, Moved),
    sum_expression(Moved, Exponent).

%!  made_alike(+X, +Expression, -Old, -New) is nondet.
%   Writes one term of the expression with the logarithm that another holds.
made_alike(X, E, Old, New) :-
    written_logarithm(X, E, _, B, U),
    (   part_of(U^V, E), Old = U^V, exchange_rule(Old, B, New)
    ;   written_logarithm(X, E, Old, B, V),
        maplist(expression_sum, [U, V], [Unit, Multiple]),
        sum_multiple(Unit, Multiple, Ratio),
        Ratio \== 1,
        fraction_sign(Ratio, 1),
        New = log(B, Ratio) + log(B, U)
    ).

written_logarithm(X, E, Logarithm, B, U) :-
    part_of(Logarithm, E),
    ( Logarithm = log(B, U) ; Logarithm = ln(U), B = e ),
    occurs_in(X, U).
