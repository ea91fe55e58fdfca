% An interpreter for a small imperative language.

%!  execute(+Name, +Input, -Output)
%   The program starts with n as Input, and ends with result as Output.
%
%       ?- execute(collatz, 27, Steps).
%       Steps = 111.
execute(Name, Input, Output) :-
    program(Name, Statement),
    run(Statement, [n-Input, result-0], Variables),
    value(result, Variables, Output).

run((First ; Second), Before, After) :- run(First, Before, Between), run(Second, Between, After).
run(set(Name, Expression), Before, After) :-
    value(Expression, Before, Value),
    update(Before, Name, Value, After).
run(if(Test, Then, Else), Before, After) :-
    (   holds(Test, Before) -> run(Then, Before, After) ; run(Else, Before, After) ).
run(while(Test, Body), Before, After) :-
    (   holds(Test, Before)
    ->  run(Body, Before, Between),
        run(while(Test, Body), Between, After)
    ;   After = Before
    ).

holds(Test, Variables) :- operands(Test, Variables, Goal), call(Goal).

value(Number, _, Value) :- number(Number), !, Value = Number.
value(Name, Variables, Value) :- atom(Name), !, lookup(Variables, Name, Value).
value(Expression, Variables, Value) :- operands(Expression, Variables, Simple), Value is Simple.

operands(Term, Variables, Simple) :-
    Term =.. [Operator, Left, Right],
    value(Left, Variables, X),
    value(Right, Variables, Y),
    Simple =.. [Operator, X, Y].

lookup([Name-Own|_], Name, Value) :- !, Value = Own.
lookup([_|Variables], Name, Value) :- lookup(Variables, Name, Value).

update([Name-_|Variables], Name, Value, Updated) :- !, Updated = [Name-Value|Variables].
update([Other|Variables], Name, Value, [Other|Updated]) :- update(Variables, Name, Value, Updated).

program(collatz,
        while(n > 1,
              ( if(n mod 2 =:= 0, set(n, n // 2), set(n, 3 * n + 1))
              ; set(result, result + 1)
              ))).
