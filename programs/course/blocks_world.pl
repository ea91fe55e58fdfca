% A STRIPS planner for the blocks world by iterative deepening, which then writes its plan as a clause.

:- discontiguous action/4, verb/2.

block(a). block(b). block(c).

action(stack(X, Y), [clear(X), clear(Y), on(X, Z)], [on(X, Y), clear(Z)], [clear(Y), on(X, Z)]) :-
    block(X), block(Y), X \== Y.
verb(stack(X, Y), [put, X, on, Y]).

action(unstack(X), [clear(X), on(X, Y)], [on(X, floor), clear(Y)], [on(X, Y)]) :-
    block(X), block(Y).
verb(unstack(X), [put, X, on, the, floor]).

plan(State, Goals, []) :- subset(Goals, State).
plan(State, Goals, [Action|Actions]) :-
    action(Action, Needs, Adds, Deletes),
    subset(Needs, State),
    subtract(State, Deletes, Kept),
    union(Adds, Kept, Next),
    plan(Next, Goals, Actions).

conjunction([G], G) :- !.
conjunction([G|Gs], (G, C)) :- conjunction(Gs, C).

main :-
    Start = [on(c, a), on(a, floor), on(b, floor), clear(c), clear(b)],
    length(Plan, _),
    plan(Start, [on(a, b), on(b, c)], Plan), !,
    forall(member(Action, Plan),
           ( gensym(step, Label), verb(Action, Words), concat_atom(Words, ' ', Line),
             format("~w: ~w~n", [Label, Line]) )),
    conjunction(Plan, Body),
    portray_clause((build(Robot, _) :- ( ready(Robot) -> Body ; \+ busy(Robot), wait ))).
