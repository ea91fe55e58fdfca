% Meta level: isolation, collection and attraction. A rule is used only if the form improves.

%!  isolated(+Equation, +X, -Formula) is nondet.
%   Uses the rule that solves for the argument holding every X.
isolated(L0 = R0, X, Formula) :-
    compound(L0),
    arguments_mapped(constant_part_simplified(X), L0, L),
    simplified(R0, R),
    isolation_rule(U, L = R, Formula),
    occurrences(X, U, Count),
    occurrences(X, L, Count).

constant_part_simplified(X, E0, E) :- ( occurs_in(X, E0) -> E = E0 ; simplified(E0, E) ).

collected(X, E0, E) :- rewritten_somewhere(collects(X), E0, E).

collects(X, Old, New) :-
    collection_rule(Old, New),
    occurrences(X, Old, Before),
    occurrences(X, New, After),
    After < Before.

% All that can be attracted is, in one step, because the normal form would pull it apart again.
attracted(X, E0, E) :-
    once(rewritten_somewhere(attracts(X), E0, E1)),
    ( attracted(X, E1, E2) -> E = E2 ; E = E1 ).

attracts(X, Old, New) :-
    attraction_rule(Old, New),
    occurrences(X, Old, Count),
    occurrences(X, New, Remaining),
    Remaining =< Count,
    spread(X, Old, Before),
    spread(X, New, After),
    After < Before.

%!  rewritten_somewhere(:Rule, +Expression0, -Expression) is nondet.
%   Applies call(Rule, Old, New) to one part, or to two terms of a sum or factors of a product.
rewritten_somewhere(Rule, E0, E) :-
    (   signed_terms(E0, 1, Terms, []), Terms = [_, _|_]
    ->  (   pair_rewritten(Rule, Terms, New, Rest), foldl(append_signed, Rest, New, E)
        ;   select(Sign-Old, Terms, Sign-New, Changed),
            rewritten_somewhere(Rule, Old, New),
            signed_expression(Changed, E)
        )
    ;   compound(E0),
        (   call(Rule, E0, E)
        ;   product_operands(E0, Operands, []),
            Operands = [_, _|_],
            select(A, Operands, Others),
            select(B, Others, Rest),
            call(Rule, A*B, New),
            joined(*, [New|Rest], 1, E)
        ;   E0 =.. [Name|Args0],
            select(Old, Args0, New, Args),
            rewritten_somewhere(Rule, Old, New),
            E =.. [Name|Args]
        )
    ).

pair_rewritten(Rule, Terms, New, Rest) :-
    select(First, Terms, Others),
    select(Second, Others, Rest),
    term_coefficient(First, A, U),
    term_coefficient(Second, B, V),
    (   Old = A*U + B*V
    ;   simplified(-B, Opposite), Old = A*U - Opposite*V
    ;   A == 1, B == 1, Old = U + V
    ;   A == 1, B == -1, Old = U - V
    ),
    call(Rule, Old, New).

% The coefficient is every factor but the last.
term_coefficient(Sign-Term, Coefficient, Last) :-
    (   Term = Top/Bottom, constant(Bottom)
    ->  term_coefficient(Sign-Top, C, Last), simplified(C/Bottom, Coefficient)
    ;   Term = C*Last -> simplified(Sign*C, Coefficient)
    ;   Coefficient = Sign, Last = Term
    ).

signed_terms(E, Sign, Terms, Tail) :-
    Opposite is -Sign,
    (   E = A + B -> signed_terms(A, Sign, Terms, Middle), signed_terms(B, Sign, Middle, Tail)
    ;   E = A - B -> signed_terms(A, Sign, Terms, Middle), signed_terms(B, Opposite, Middle, Tail)
    ;   E = -A -> signed_terms(A, Opposite, Terms, Tail)
    ;   Terms = [Sign-E|Tail]
    ).

signed_expression([Sign-First|Rest], E) :-
    ( Sign =:= 1 -> Start = First ; Start = -First ),
    foldl(append_signed, Rest, Start, E).

append_signed(1-Term, E, E + Term).
append_signed(-1-Term, E, E - Term).

product_operands(E, Operands, Tail) :-
    (   E = A*B -> product_operands(A, Operands, Middle), product_operands(B, Middle, Tail)
    ;   E = -A -> Operands = [-1|Middle], product_operands(A, Middle, Tail)
    ;   Operands = [E|Tail]
    ).
