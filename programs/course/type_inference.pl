% Type inference for the lambda calculus with let, by unification with the occurs check.

:- op(200, yfx, @).

type(_, N, int) :- integer(N), !.
type(Env, X, T) :- atom(X), !, memberchk(X:Scheme, Env), instance_of(Scheme, T).
type(Env, fn(X, Body), (A -> B)) :- type([X:mono(A)|Env], Body, B).
type(Env, F@X, B) :- type(Env, F, TF), type(Env, X, A), unify_with_occurs_check(TF, (A -> B)).
type(Env, pair(X, Y), A*B) :- type(Env, X, A), type(Env, Y, B).
type(Env, let(X, E, Body), T) :- type(Env, E, A), type([X:poly(Env, A)|Env], Body, T).

instance_of(mono(T), T).
instance_of(poly(Env, T), Fresh) :- copy_term(Env-T, Env-Fresh).

prelude([true:mono(bool), succ:mono((int -> int))]).

example('fn(x, x)').
example('fn(f, fn(g, fn(x, f@(g@x))))').
example('fn(x, x@x)').
example('let(id, fn(x, x), pair(id@1, id@true))').
example('fn(id, pair(id@1, id@true))').
example('fn(f, f@(succ@0))').

main :-
    prelude(Env),
    forall(example(Text),
           (   term_to_atom(Term, Text),
               (   type(Env, Term, Type)
               ->  numbervars(Type, 0, _), format("~q : ~p~n", [Term, Type])
               ;   format("~q has no type~n", [Term])
               )
           )),
    atom_to_term('p(X, Y, X)', T, Bindings),
    maplist([Name=Name]>>true, Bindings),
    writeq(T), nl.
