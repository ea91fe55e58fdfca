% Meta level: which method suits an equation. The first clause that applies is the one used.
%
% The early methods look at the equation as it is written, because multiplying out would hide its
% shape. The later ones look at the normal form of its left side, once the right side is 0.

%!  method(+Equation, +X, -Method, -Reason, -Formula) is nondet.
%
%       ?- method(2^x = 3, x, Method, Reason, _).
%       Method = isolation, Reason = [x, " occurs once"] .
method(Equation, _, domain, [Part, " needs ", Condition, ", which never holds"], false) :-
    domain_condition(Equation, Part, Condition),
    decided(Condition, false).
method(Equation, X, evaluation, [X, " already stands alone"], X = R) :-
    either_way(Equation, X = R),
    absent_from(X, R).
method(L = R, X, evaluation, [X, " has dropped out"], Formula) :-
    absent_from(X, L = R),
    !,
    truth_formula(L = R, Formula).
method(Equation, X, isolation, Reason, Formula) :-
    either_way(Equation, L = R),
    absent_from(X, R),
    (   occurrences(X, L, 1) -> Reason = [X, " occurs once"]
    ;   enclosing_function(X, L, Function), Reason = ["every ", X, " is inside ", Function]
    ),
    isolated(L = R, X, Formula).
method(Equation, X, factorisation, ["a product is 0 only if a factor is"], Formula) :-
    either_way(Equation, Product = 0),
    zero_factors(Product, X, Formula).
method(Equation, X, factorisation, ["every term has the factor ", Factor], Factor*Rest = 0) :-
    written_factor(Equation, X, Factor, Rest).
method(Equation, X, cancellation, [Reason], Formula) :-
    either_way(Equation, L = R),
    occurs_in(X, L),
    equation_rule(L = R, Formula, Reason).
method(Equation, X, signs, ["no term is negative, so each must be 0"], Term = 0) :-
    either_way(Equation, Total = 0),
    vanishing_term(Total, X, Term).
method(Equation, X, change_of_unknown, [X, " occurs only in ", Term],
       where(Changed, new_unknown = Term)) :-
    repeated_term(X, Equation, Term, Changed),
    Changed = (L = R),
    \+ linear_in(new_unknown, L - R).
method(L = R, X, logarithms, Reason, Formula) :-
    logarithms_taken(L = R, X, Reason, Formula).
method(L = R, X, Method, Reason, Formula) :-
    expression_sum(L - R, Sum),
    sum_expression(Sum, Normal),
    (   R \== 0
    ->  Method = rearrangement,
        Reason = [X, " cannot be isolated, so everything moves to one side"],
        Formula = (Normal = 0)
    ;   Normal \== L
    ->  Method = collection,
        Reason = ["multiplying out brings like terms together"],
        Formula = (Normal = 0)
    ;   sum_method(Sum, Normal, X, Method, Reason, Formula)
    ).

%!  sum_method(+Sum, +Expression, +X, -Method, -Reason, -Formula) is nondet.
%   For the equation Expression = 0, whose left side has the normal form Sum.
sum_method(Sum, _, X, Method, Reason, Formula) :-
    sum_coefficients(Sum, X, Coefficients),
    polynomial_method(Coefficients, Sum, X, Method, Reason, Formula).
sum_method(Sum, _, _, signs, ["every term has the same sign, and one is never 0"], false) :-
    sum_sign(Sum, Sign),
    strict_sign(Sign).
sum_method(_, E, X, homogenisation, ["the equation needs ", U >= 0], Plain = 0) :-
    redundant_abs(X, E, U),
    replaced(abs(U), U, E, Plain).
sum_method(Sum, E, X, homogenisation, ["the logarithms can all have base ", Base], Changed = 0) :-
    common_base(Sum, X, E, Base, Changed).
sum_method(Sum, _, X, logarithms, Reason, Formula) :-
    two_sides(Sum, Equation),
    logarithms_taken(Equation, X, Reason, Formula).
sum_method(Sum, _, X, Method, Reason, Formula) :-
    powers_of_one_term(Sum, X, Method, Reason, Formula).
sum_method(Sum, _, X, clearing_fractions, [X, " is in a denominator, so multiply by ", By],
           E = 0) :-
    denominators_cleared(Sum, X, By, E).
sum_method(Sum, _, X, factorisation, Reason, Product = 0) :-
    factorised(Sum, X, Reason, Product).
sum_method(Sum, _, _, cancellation, [Reason], Formula) :-
    two_sides(Sum, Equation),
    either_way(Equation, Oriented),
    equation_rule(Oriented, Formula, Reason).
sum_method(Sum, E, X, collection, ["an identity leaves one occurrence of ", X], Collected = 0) :-
    \+ tangent_suffices(Sum, X),
    collected(X, E, Collected),
    offenders_count(X, Collected, 1).
sum_method(_, E, X, cases, [Abs, " depends on the sign of its argument"], Formula) :-
    absolute_cases(X, E, Abs, Formula).
sum_method(Sum, _, X, raising_to_a_power, ["this removes the root of ", Radicand], Formula) :-
    radical_removed(Sum, X, Radicand, Formula).
sum_method(_, E, X, homogenisation, ["hyperbolic functions are made of exponentials"],
           Changed = 0) :-
    rewritten_throughout(hyperbolic_expanded(X), E, Changed),
    Changed \== E.
sum_method(_, E, X, attraction, ["an identity brings occurrences of ", X, " closer"], Closer = 0) :-
    attracted(X, E, Closer).
sum_method(Sum, _, X, exponentiation, ["undoing the one logarithm leaves only exponentials"],
           Formula) :-
    logarithm_undone(Sum, X, Formula).
sum_method(_, E, X, homogenisation, [Old, " is ", New], Changed = 0) :-
    made_alike(X, E, Old, New),
    replaced(Old, New, E, Raw),
    normalised(Raw, Changed),
    offenders_count(X, Changed, Count),
    offenders_count(X, E, Before),
    Count < Before.
sum_method(Sum, E, X, Method, Reason, Formula) :-
    circular_method(Sum, E, X, Method, Reason, Formula).
sum_method(_, E, X, collection, ["an identity leaves fewer occurrences of ", X], Collected = 0) :-
    collected(X, E, Collected).
sum_method(Sum, _, X, inspection, Reason, X = Root) :-
    monotonic_root(Sum, X, Reason, Root).

either_way(L = R, L = R).
either_way(L = R, R = L).
