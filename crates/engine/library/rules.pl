% Rules written Head => Body, or Head, Guard => Body. They match without binding the call, and commit.

:- dynamic '$has_rules'/3.

'$rule_clause'((Left => Body), (Head :- subsumes_term(Pattern, Head), Pattern = Head, Guard, !, Body)) :-
    ( nonvar(Left), Left = (Pattern, Guard) -> true ; Pattern = Left, Guard = true ),
    must_be(callable, Pattern),
    functor(Pattern, Name, Arity),
    functor(Head, Name, Arity),
    (   '$load_context'(Depth, _, _), \+ '$has_rules'(Name, Arity, Depth)
    ->  assertz('$has_rules'(Name, Arity, Depth))
    ;   true
    ).

% At the end of its file, each such predicate gets a last clause for the calls that no rule matches.
'$close_rules'(Depth) :-
    '$load_style'(-, discontiguous),
    forall(retract('$has_rules'(Name, Arity, Depth)),
           (   functor(Head, Name, Arity),
               '$load_clause'((Head :- throw(error(existence_error(matching_rule, Head), _))))
           )).
