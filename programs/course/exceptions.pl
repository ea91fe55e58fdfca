% What the built-ins throw, and the order in which handlers and cleanups run.

try(Goal) :-
    catch((Goal -> Outcome = succeeded ; Outcome = failed), error(Formal, _), Outcome = Formal),
    \+ \+ (numbervars(Goal-Outcome, 0, _), format("~p: ~p~n", [Goal, Outcome])).

with_resource(Name, Goal) :-
    setup_call_cleanup(writeln(open(Name)), Goal, writeln(close(Name))).

product(List, P) :- catch(multiply(List, P), zero, P = 0).

multiply([], 1).
multiply([0|_], _) :- !, throw(zero).
multiply([X|Xs], P) :- multiply(Xs, Q), P is X * Q.

nested :-
    catch(catch(throw(outer(1)), inner(_), writeln(wrong)), outer(N), writeln(caught(N))).

main :-
    try(_ is foo + 1),
    try(_ is _ * 2),
    try(_ is 1 mod 0),
    try(atom_length(_, _)),
    try(arg(x, f(a), _)),
    try(no_such_thing(1)),
    try(atom_number(abc, _)),
    try(length(_, -1)),
    try(assertz((atom(_) :- true))),
    product([2, 0, oops], P), writeln(P),
    nested,
    with_resource(a, with_resource(b, writeln(working))),
    \+ with_resource(c, fail),
    catch(with_resource(d, throw(stop)), stop, writeln(stopped)).
