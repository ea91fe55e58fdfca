% Meta level: the form of an equation. Where the unknown occurs, how often and how far apart.

%!  enclosing_function(+X, +Expression, -Function) is semidet.
%   One function or power, reached through arithmetic alone, holds every occurrence of X.
enclosing_function(X, E, Function) :-
    E =.. [Name|Args],
    include(occurs_in(X), Args, [Inner]),
    ( memberchk(Name, [+, -, *, /]) -> enclosing_function(X, Inner, Function) ; Function = E ).

%!  repeated_term(+X, +Equation, -Term, -Changed) is nondet.
%   X occurs only within copies of Term, the largest first. Changed has a new unknown for them.
repeated_term(X, L = R, Term, Changed) :-
    first_holder(X, L - R, Term),
    Term \== X,
    occurrences(Term, L = R, Copies),
    Copies > 1,
    replaced(Term, new_unknown, L = R, Changed),
    absent_from(X, Changed).

first_holder(X, E, Holder) :-
    E =.. [_|Args],
    once(( member(Arg, Args), occurs_in(X, Arg) )),
    ( Holder = Arg ; first_holder(X, Arg, Holder) ).

linear_in(X, E) :-
    expression_sum(E, Sum),
    ( Sum == [] -> true ; sum_coefficients(Sum, X, Coefficients), Coefficients \= [_, _, _|_] ).

%!  offenders(+Sum, +X, -Kernels) is det.
%   The kernels that hold X. Unless there is only X itself, they keep Sum from being a polynomial.
offenders(Sum, X, Kernels) :- sum_kernels(Sum, All), include(occurs_in(X), All, Kernels).

offenders_count(X, E, Count) :-
    expression_sum(E, Sum), offenders(Sum, X, Kernels), length(Kernels, Count).

%!  spread(+X, +Expression, -Arcs) is det.
%   The number of arcs in the smallest part of the tree that joins all occurrences of X.
%
%       ?- spread(x, ln(x) + ln(x + 1), Far), spread(x, ln(x*(x + 1)), Near).
%       Far = 5, Near = 3.
spread(X, E, Arcs) :-
    E =.. [_|Args],
    include(occurs_in(X), Args, Holders),
    ( Holders = [Only] -> spread(X, Only, Arcs) ; foldl(add_arcs(X), Holders, 0, Arcs) ).

add_arcs(X, E, Arcs0, Arcs) :-
    E =.. [_|Args],
    include(occurs_in(X), Args, Holders),
    Arcs1 is Arcs0 + 1,
    foldl(add_arcs(X), Holders, Arcs1, Arcs).

%!  two_sides(+Sum, -Equation) is nondet.
%   A sum of two monomials is 0 when one is the negation of the other.
two_sides(Sum, L = R) :-
    Sum = [_, _],
    lowest_powers(Sum, Common),
    include(surd_factor, Common, Surds),
    sum_without_factors(Sum, Surds, Reduced),
    select(A-C, Reduced, [B-D]),
    exactly(-D/C, Ratio),
    sum_expression([A-1], L),
    sum_expression([B-Ratio], R).

%!  redundant_abs(+X, +Expression, -U) is semidet.
%   The expression holds abs(U), but is defined only where U is not negative.
redundant_abs(X, E, U) :-
    part_of(abs(U), E),
    occurs_in(X, U),
    domain_condition(E, _, Condition),
    ( Condition == (U > 0) ; Condition == (U >= 0) ),
    !.

%!  domain_condition(+Expression, -Part, -Condition) is nondet.
%   Part has a value only under Condition. Inner parts come first.
domain_condition(E, Part, Condition) :-
    inner_part_of(Part, E),
    compound(Part),
    own_requirement(Part, Condition).

own_requirement(E, Condition) :-
    (   \+ requirement(E, _), definition(E, Meaning)
    ->  inner_part_of(Part, Meaning),
        compound(Part),
        \+ ( E =.. [_|Args], occurs_in(Part, Args) ),
        own_requirement(Part, Condition)
    ;   requirement(E, Condition)
    ).
