% Propositional logic with operators of its own: truth tables and normal forms.

:- op(300, fy, ~).
:- op(400, yfx, and).
:- op(500, yfx, or).
:- op(600, xfy, implies).

value(P, Env, V) :- atom(P), memberchk(P=V, Env).
value(~A, Env, V) :- value(A, Env, X), V is 1 - X.
value(A and B, Env, V) :- value(A, Env, X), value(B, Env, Y), V is X /\ Y.
value(A or B, Env, V) :- value(A, Env, X), value(B, Env, Y), V is X \/ Y.
value(A implies B, Env, V) :- value(~A or B, Env, V).

row(F, Env, V) :-
    setof(P, (sub_term(P, F), atom(P)), Ps),
    maplist([Q, Q=B]>>member(B, [0,1]), Ps, Env),
    value(F, Env, V).

kind(F, tautology) :- forall(row(F, _, V), V =:= 1), !.
kind(F, contradiction) :- \+ row(F, _, 1), !.
kind(_, contingent).

nnf(A implies B, N) :- !, nnf(~A or B, N).
nnf(~(A implies B), N) :- !, nnf(A and ~B, N).
nnf(~ ~A, N) :- !, nnf(A, N).
nnf(~(A and B), N) :- !, nnf(~A or ~B, N).
nnf(~(A or B), N) :- !, nnf(~A and ~B, N).
nnf(A and B, X and Y) :- !, nnf(A, X), nnf(B, Y).
nnf(A or B, X or Y) :- !, nnf(A, X), nnf(B, Y).
nnf(L, L).

main :-
    forall(row(p implies q, Env, V), (write(Env), write(' '), write(V), nl)),
    forall(member(F, [((p implies q) implies p) implies p, p and ~p, ~(p and (q or ~r))]),
           ( kind(F, K), nnf(F, N),
             format("~w is ~w~n  ~w~n  ", [F, K, N]), write_canonical(N), nl )).
