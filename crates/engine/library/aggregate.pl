% Counts, sums, extremes and collections over the answers of a goal.
%
% A specification is count, sum(X), max(X), min(X), max(X, Witness), min(X, Witness), bag(X), set(X), or a
% compound term whose arguments are those.

%! aggregate_all(+Spec, :Goal, -Result): aggregate over all answers of Goal.
%  A count, a sum or an extreme takes constant memory.
aggregate_all(Spec, Goal, Result) :-
    '$aggregate_template'(Spec, Template),
    (   '$running_total'(Spec, Start)
    ->  Total =.. [total, Start],
        forall(Goal, '$add_to_total'(Spec, Total)),
        Total = total(Final),
        '$total_result'(Spec, Final, Result)
    ;   findall(Template, Goal, Values),
        '$aggregate'(Spec, Values, Result)
    ).

'$running_total'(count, 0).
'$running_total'(sum(_), 0).
'$running_total'(max(_), []).
'$running_total'(min(_), []).
'$running_total'(max(_, _), []).
'$running_total'(min(_, _), []).

'$add_to_total'(count, Total) :- Total = total(Old), New is Old + 1, '$set_total'(Total, New).
'$add_to_total'(sum(X), Total) :- Total = total(Old), New is Old + X, '$set_total'(Total, New).
'$add_to_total'(max(X), Total) :- '$keep_extreme'(X-[], >, Total).
'$add_to_total'(min(X), Total) :- '$keep_extreme'(X-[], <, Total).
'$add_to_total'(max(X, Witness), Total) :- '$keep_extreme'(X-Witness, >, Total).
'$add_to_total'(min(X, Witness), Total) :- '$keep_extreme'(X-Witness, <, Total).

'$keep_extreme'(Key-Witness, Direction, Total) :-
    (   number(Key) -> Value = Key
    ;   catch(Value is Key, error(type_error(_, _), _), Value = Key)
    ),
    (   Total = total(Best-_), \+ '$beyond'(Direction, Value, Best) -> true
    ;   '$set_total'(Total, Value-Witness)
    ).

'$total_result'(count, Count, Count).
'$total_result'(sum(_), Sum, Sum).
'$total_result'(max(_), Max-_, Max).
'$total_result'(min(_), Min-_, Min).
'$total_result'(max(_, _), Max-Witness, max(Max, Witness)).
'$total_result'(min(_, _), Min-Witness, min(Min, Witness)).

%! aggregate_all(+Spec, ?Discriminator, :Goal, -Result): count each different Discriminator once.
aggregate_all(Spec, Discriminator, Goal, Result) :-
    '$aggregate_template'(Spec, Template),
    findall(Discriminator-Template, Goal, Pairs),
    sort(Pairs, Sorted),
    pairs_values(Sorted, Values),
    '$aggregate'(Spec, Values, Result).

%! aggregate(+Spec, :Goal, -Result): aggregate once for each binding of the free variables, as bagof/3 does.
aggregate(Spec, Goal, Result) :-
    '$aggregate_template'(Spec, Template),
    bagof(Template, Goal, Values),
    '$aggregate'(Spec, Values, Result).

%! aggregate(+Spec, ?Discriminator, :Goal, -Result): as aggregate/3, counting each Discriminator once.
aggregate(Spec, Discriminator, Goal, Result) :-
    '$aggregate_template'(Spec, Template),
    setof(Discriminator-Template, Goal, Pairs),
    pairs_values(Pairs, Values),
    '$aggregate'(Spec, Values, Result).

%! foreach(:Generator, :Goal): the conjunction of Goal for every answer of Generator.
foreach(Generator, Goal) :- '$instances'(Generator, Goal, Goals), maplist(call, Goals).

% The instances of Term share those of its variables that Generator does not mention.
'$instances'(Generator, Term, Instances) :-
    '$variables_not_in'(Term, Generator, Shared),
    findall(Shared-Term, Generator, Pairs),
    '$share_keys'(Pairs, Shared, Instances).

'$share_keys'([], _, []).
'$share_keys'([Key-Value|Pairs], Key, [Value|Values]) :- '$share_keys'(Pairs, Key, Values).

'$aggregate_template'(Spec, Template) :-
    (   var(Spec) -> instantiation_error(Spec)
    ;   '$aggregate_operand'(Spec, Operand) -> Template = Operand
    ;   compound(Spec), Spec =.. [_|Specs], '$aggregate_operands'(Specs, Operands) -> Template = Operands
    ;   domain_error(aggregate_template, Spec)
    ).

'$aggregate_operands'([], []).
'$aggregate_operands'([Spec|Specs], [Operand|Operands]) :-
    nonvar(Spec),
    '$aggregate_operand'(Spec, Operand),
    '$aggregate_operands'(Specs, Operands).

'$aggregate_operand'(count, 1).
'$aggregate_operand'(sum(X), X).
'$aggregate_operand'(max(X), X).
'$aggregate_operand'(min(X), X).
'$aggregate_operand'(max(X, Witness), X-Witness).
'$aggregate_operand'(min(X, Witness), X-Witness).
'$aggregate_operand'(bag(X), X).
'$aggregate_operand'(set(X), X).

'$aggregate'(Spec, Values, Result) :-
    (   '$aggregate_operand'(Spec, _)
    ->  '$reduce'(Spec, Values, Result0)
    ;   Spec =.. [Name|Specs],
        '$reduce_columns'(Specs, Values, Results),
        Result0 =.. [Name|Results]
    ),
    Result = Result0.

'$reduce_columns'([], _, []).
'$reduce_columns'([Spec|Specs], Rows, [Result|Results]) :-
    '$first_column'(Rows, Column, Rests),
    '$reduce'(Spec, Column, Result),
    '$reduce_columns'(Specs, Rests, Results).

'$first_column'([], [], []).
'$first_column'([[X|Rest]|Rows], [X|Xs], [Rest|Rests]) :- '$first_column'(Rows, Xs, Rests).

'$reduce'(count, Values, Count) :- length(Values, Count).
'$reduce'(sum(_), Values, Sum) :- sum_list(Values, Sum).
'$reduce'(max(_), Values, Max) :- pairs_keys(Pairs, Values), '$extreme'(Pairs, >, Max-_).
'$reduce'(min(_), Values, Min) :- pairs_keys(Pairs, Values), '$extreme'(Pairs, <, Min-_).
'$reduce'(max(_, _), Pairs, max(Max, Witness)) :- '$extreme'(Pairs, >, Max-Witness).
'$reduce'(min(_, _), Pairs, min(Min, Witness)) :- '$extreme'(Pairs, <, Min-Witness).
'$reduce'(bag(_), Values, Values).
'$reduce'(set(_), Values, Set) :- sort(Values, Set).

% The first pair whose key is furthest in Direction: by value, or in the standard order if a key has no value.
'$extreme'(Pairs, Direction, Best) :-
    (   catch('$evaluate_keys'(Pairs, Evaluated), error(type_error(_, _), _), fail)
    ->  Evaluated = [First|Rest]
    ;   Pairs = [First|Rest]
    ),
    '$extreme'(Rest, Direction, First, Best).

'$extreme'([], _, Best, Best).
'$extreme'([Key-Witness|Pairs], Direction, Key0-Witness0, Best) :-
    (   '$beyond'(Direction, Key, Key0)
    ->  '$extreme'(Pairs, Direction, Key-Witness, Best)
    ;   '$extreme'(Pairs, Direction, Key0-Witness0, Best)
    ).

'$beyond'(Direction, Key, Best) :-
    compare(Direction, Key, Best),
    \+ ( number(Key), number(Best), Key =:= Best ).

'$evaluate_keys'([], []).
'$evaluate_keys'([Key-Witness|Pairs], [Value-Witness|Rest]) :- Value is Key, '$evaluate_keys'(Pairs, Rest).
