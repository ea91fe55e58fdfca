% Rules written Head => Body, or Head, Guard => Body. They match without binding the call, and commit.

:- dynamic '$has_rules'/4.

'$rule_clause'((Left => Body), (Head :- Goals)) :-
    ( nonvar(Left), Left = (Pattern, Guard) -> Rest = (Guard, !, Body) ; Pattern = Left, Rest = (!, Body) ),
    must_be(callable, Pattern),
    '$match_parts'(Pattern, Head, [], _, Goals, Rest),
    functor(Head, Name, Arity),
    (   '$load_context'(Depth, Position, _), \+ '$has_rules'(Name, Arity, Depth, _)
    ->  assertz('$has_rules'(Name, Arity, Depth, Position))
    ;   true
    ).

% Term is like Pattern, but with distinct variables for arguments. Goals check them against the pattern's.
'$match_parts'(Pattern, Term, Seen0, Seen, Goals, Rest) :-
    Pattern =.. [Name|Parts],
    '$match_each'(Parts, Places, Seen0, Seen, Goals, Rest),
    Term =.. [Name|Places].

'$match_each'([], [], Seen, Seen, Rest, Rest).
'$match_each'([Part|Parts], [Place|Places], Seen0, Seen, Goals, Rest) :-
    (   var(Part), \+ ( member(Known, Seen0), Known == Part )
    ->  Place = Part, Seen1 = [Part|Seen0], Goals = Later
    ;   compound(Part), \+ ground(Part)
    ->  Goals = (nonvar(Place), Place = Term, Inner),
        '$match_parts'(Part, Term, Seen0, Seen1, Inner, Later)
    ;   Seen1 = Seen0, Goals = (Place == Part, Later)
    ),
    '$match_each'(Parts, Places, Seen1, Seen, Later, Rest).

% At the end of its file, each such predicate gets a last clause for the calls that no rule matches.
'$close_rules'(Depth) :-
    '$load_style'(-, discontiguous),
    forall(retract('$has_rules'(Name, Arity, Depth, Position)),
           (   functor(Head, Name, Arity),
               '$load_clause'((Head :- throw(error(existence_error(matching_rule, Head), _))), Position)
           )).
