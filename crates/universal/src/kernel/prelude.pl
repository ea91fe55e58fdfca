% Built-ins that can be had from once/1 and =../2. α adds to a program those that it calls.

X = X.

X \= Y :- \+ X = Y.

false :- fail.

var(X) :- \+ X \= 0, \+ X \= 1.

nonvar(X) :- \+ var(X).

ignore(Goal) :- ( Goal -> true ; true ).

forall(Condition, Action) :- \+ ( Condition, \+ Action ).

% U fails on a goal that it has no clauses for, so a goal that is only known at run time is checked
% first. α adds a clause to '$known'/1 and to '$run'/1 for each predicate that such a goal may name.

call(Goal) :-
    Goal =.. _,     % for the instantiation error
    once('$body'(Goal, Body)),
    '$prove'(Body).

call(Goal, A) :- '$apply'(Goal, [A]).
call(Goal, A, B) :- '$apply'(Goal, [A,B]).
call(Goal, A, B, C) :- '$apply'(Goal, [A,B,C]).
call(Goal, A, B, C, D) :- '$apply'(Goal, [A,B,C,D]).
call(Goal, A, B, C, D, E) :- '$apply'(Goal, [A,B,C,D,E]).
call(Goal, A, B, C, D, E, F) :- '$apply'(Goal, [A,B,C,D,E,F]).
call(Goal, A, B, C, D, E, F, G) :- '$apply'(Goal, [A,B,C,D,E,F,G]).

'$apply'(Closure, Extra) :-
    Closure =.. Parts0,
    '$append'(Parts0, Extra, Parts),
    Goal =.. Parts,
    call(Goal).

'$append'([], Ys, Ys).
'$append'([X|Xs], Ys, [X|Zs]) :- '$append'(Xs, Ys, Zs).

% The control structure of a goal is fixed when it is called.
'$body'((A, B), and(X, Y)) :- '$part'(A, X), '$part'(B, Y).
'$body'((A -> B), if(X, Y, none)) :- '$part'(A, X), '$part'(B, Y).
'$body'((A ; B), Body) :-
    '$part'(A, X),
    '$part'(B, Y),
    ( X = if(If, Then, none) -> Body = if(If, Then, Y) ; Body = or(X, Y) ).
'$body'(Goal, known(Goal)) :- '$known'(Goal).
'$body'(Goal, _) :- '$refuse'(goal(Goal)).

'$part'(Goal, Body) :- ( var(Goal) -> Body = later(Goal) ; once('$body'(Goal, Body)) ).

'$prove'(known(Goal)) :- '$run'(Goal).
'$prove'(later(Goal)) :- call(Goal).
'$prove'(and(X, Y)) :- '$prove'(X), '$prove'(Y).
'$prove'(or(X, Y)) :- ( '$prove'(X) ; '$prove'(Y) ).
'$prove'(if(X, Y, Z)) :- ( '$prove'(X) -> '$prove'(Y) ; '$prove'(Z) ).

'$known'(true).

'$run'(true).

% The one way to stop U is an error from =../2. This type error carries the reason out.
'$refuse'(Reason) :- _ =.. ['$refused'(Reason), _].
