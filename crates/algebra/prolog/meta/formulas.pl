% Meta level: tidying what an object rule gives.

%!  settled(+Formula0, +X, -Formula) is semidet.
%   Decides the conditions that can be decided, and simplifies the sides that are free of X.
%   Fails if the formula assumes something false.
settled(true, _, true).
settled(false, _, false).
settled(impossible(Condition), _, impossible(Condition)).
settled(L0 = R0, X, L = R) :- maplist(side_settled(X), [L0, R0], [L, R]).
settled(where(F0, U = Term), _, where(F, U = Term)) :- settled(F0, U, F).
settled((F0 ; G0), X, Formula) :-
    settled(F0, X, F),
    settled(G0, X, G),
    (   ( F == G ; G == false ) -> Formula = F
    ;   F == false -> Formula = G
    ;   Formula = (F ; G)
    ).
settled(if(Condition0, F0), X, Formula) :-
    decided(Condition0, Truth),
    (   Truth == true -> settled(F0, X, Formula)
    ;   Truth == false -> condition_shown(Condition0, Condition), Formula = impossible(Condition)
    ;   Condition0 = (E >= 0), absent_from(X, E), \+ has_parameter(E), certain(E =< 0)
    ->  condition_shown(Condition0, Condition),
        settled(assuming(E \= 0, impossible(Condition)), X, Formula)
    ;   condition_simplified(Condition0, Condition),
        settled(F0, X, F),
        Formula = if(Condition, F)
    ).
settled(assuming(Condition0, F0), X, Formula) :-
    decided(Condition0, Truth),
    (   Truth == true -> settled(F0, X, Formula)
    ;   Truth == unknown,
        \+ has_parameter(Condition0),
        condition_simplified(Condition0, Condition),
        settled(F0, X, F),
        Formula = assuming(Condition, F)
    ).

side_settled(X, Side0, Side) :-
    (   absent_from(X, Side0) -> simplified(Side0, Side)
    ;   rewritten_throughout(trivial_operation, Side0, Side)
    ).

trivial_operation(U^1, U).
trivial_operation(1*U, U).
trivial_operation(U*1, U).
trivial_operation(U/1, U).
trivial_operation(-(-U), U).
trivial_operation(log(B, B), 1).
trivial_operation(log(e, U), ln(U)).

condition_shown(Condition0, Condition) :- arguments_mapped(side_shown, Condition0, Condition).

side_shown(Side0, Side) :-
    ( Side0 = abs(U0) -> simplified(U0, U), Side = abs(U) ; simplified(Side0, Side) ).

% A comparison with 0 loses the factors that cannot affect it: 4*a >= 0 is a >= 0.
condition_simplified(Condition0, Condition) :-
    (   Condition0 =.. [Relation, E0, 0], expression_sum(E0, Sum0), Sum0 \== []
    ->  lowest_powers(Sum0, Common),
        include(idle_factor(Relation), Common, Idle),
        sum_without_factors(Sum0, Idle, Sum1),
        sum_content(Sum1, _, Sum2),
        (   forall(member(_-C, Sum2), negative_fraction(C)), opposite_relation(Relation, Opposite)
        ->  sum_scaled(Sum2, -1, Sum)
        ;   Sum = Sum2, Opposite = Relation
        ),
        (   Relation == (\=), Sum = [Factors-1]
        ->  findall(Kernel-1, member(Kernel-_, Factors), Bare), monomial_expression(Bare-1, E)
        ;   sum_presented(Sum, E)
        ),
        Condition =.. [Opposite, E, 0]
    ;   condition_shown(Condition0, Condition)
    ).

idle_factor(Relation, Kernel-K) :-
    ( Relation == (\=), negative_fraction(K) -> true ; kernel_sign(Kernel, positive) ).

opposite_relation(>, <).
opposite_relation(<, >).
opposite_relation(>=, =<).
opposite_relation(=<, >=).
opposite_relation(\=, \=).

%!  truth_formula(+Equation, -Formula) is semidet.
%   For an equation without the unknown. One with an integer parameter holds if it can.
truth_formula(L = R, Formula) :-
    expression_sum(L - R, Sum),
    (   sum_sign(Sum, zero) -> Formula = true
    ;   letters(Sum, [int(N)])
    ->  sum_coefficients(Sum, int(N), [Step, Offset]),
        sum_over(Offset, Step, Ratio),
        sum_expression(Ratio, E),
        constant_float(E, Float),
        Nearest is round(Float),
        decided(E = Nearest, Formula)
    ;   Formula = assuming(L \= R, false)
    ).

alternatives([], false).
alternatives([F|Fs], Formula) :-
    ( Fs == [] -> Formula = F ; Formula = (F ; Rest), alternatives(Fs, Rest) ).
