% General solutions whose conditions leave the parameter only a few values, which are then listed.

%!  bounded_instance(+Equation, +X, +Candidate, -Value) is nondet.
%   In sqrt(9 - x^2)*cos(x) = 0, the family pi/2 + pi*n has two instances. Any other value is its
%   own only instance.
bounded_instance(Equation, X, value(E, Gathered), Value) :-
    (   has_parameter(E),
        where_defined(parameter_range(Equation, X, value(E, Gathered), N, Low, High, Conditions))
    ->  between(Low, High, I),
        replaced(N, I, Conditions, ConditionsAt),
        \+ ( member(Condition, ConditionsAt), where_defined(decided(Condition, false)) ),
        replaced(N, I, value(E, Gathered), Instance),
        bounded_instance(Equation, X, Instance, Value)
    ;   Value = value(E, Gathered)
    ).

parameter_range(Equation, X, value(E, Gathered), N, Low, High, Conditions) :-
    root_conditions(Equation, X, E, Gathered, _, All),
    letters(E, Letters),
    member(N, Letters),
    N = int(_),
    findall(C, ( member(C, All), letters(C, [N]) ), Conditions),
    findall(Bound, ( member(C, Conditions), condition_bound(C, N, Bound) ), Bounds),
    findall(L, ( member(above(B), Bounds), L is floor(B) ), Lows),
    findall(H, ( member(below(B), Bounds), H is ceiling(B) ), Highs),
    max_list(Lows, Low),
    min_list(Highs, High),
    High - Low =< 100,
    !.

condition_bound(A =< B, N, Bound) :- condition_bound(B >= A, N, Bound).
condition_bound(A < B, N, Bound) :- condition_bound(B >= A, N, Bound).
condition_bound(A > B, N, Bound) :- condition_bound(A >= B, N, Bound).
condition_bound(A >= B, N, Bound) :-
    (   B = abs(U) -> ( Excess = A - U ; Excess = A + U ) ; Excess = A - B ),
    expression_sum(Excess, Sum),
    sum_coefficients(Sum, N, Coefficients),
    maplist(sum_expression, Coefficients, Expressions),
    maplist(constant_float, Expressions, Floats),
    nonnegative_bound(Floats, Bound).

% Where a polynomial of degree 1 or 2 is not negative.
nonnegative_bound([A, B], Bound) :-
    Zero is -B/A, ( A > 0 -> Bound = above(Zero) ; Bound = below(Zero) ).
nonnegative_bound([A, B, C], Bound) :-
    A < 0,
    Middle is -B/(2*A),
    Reach is sqrt(max(0.0, Middle*Middle - C/A)),
    ( Bound = above(Middle - Reach) ; Bound = below(Middle + Reach) ).
