% An interpreter for a small imperative language whose programs are read from strings.

:- op(800, xfx, :=).
:- op(950, fx, while).
:- op(940, xfx, do).

source("a := 1071, b := 462, while b > 0 do {t := b, b := a mod b, a := t}, print(a)").
source("n := 1, while n < 40 do {if(n mod 2 =:= 0, print(n), skip), n := n * 3 + 1}").
source("print(missing + 1)").
source("x := (1 + ").

exec((A, B)) --> exec(A), exec(B).
exec({S}) --> exec(S).
exec(skip) --> [].
exec(X := E) --> eval(E, V), store(X, V).
exec(print(E)) --> eval(E, V), { writeln(V) }.
exec(if(C, T, E)) --> ( test(C) -> exec(T) ; exec(E) ).
exec(while C do S) --> ( test(C) -> exec(S), exec(while C do S) ; [] ).

test(C) --> { C =.. [Op, A, B] }, eval(A, X), eval(B, Y), { call(Op, X, Y) }.

eval(N, N) --> { number(N) }, !.
eval(X, V) --> { atom(X) }, !, env(Env), { get_assoc(X, Env, V) -> true ; throw(unbound(X)) }.
eval(E, V) --> { E =.. [Op, A, B] }, eval(A, X), eval(B, Y), { G =.. [Op, X, Y], V is G }.

env(Env), [Env] --> [Env].
store(X, V), [New] --> [Old], { put_assoc(X, Old, V, New) }.

run(Text) :-
    term_string(Program, Text),
    empty_assoc(Empty),
    phrase(exec(Program), [Empty], [Env]),
    assoc_to_list(Env, Final),
    writeln(Final).

complain(unbound(X)) :- format("~w has no value~n", [X]).
complain(error(syntax_error(_), _)) :- writeln('cannot read the program').

main :- forall(source(Text), catch(run(Text), E, complain(E))).
