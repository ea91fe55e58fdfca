% Symbolic rewriting: differentiates five times, and simplifies through functor/3 and arg/3.

d(U + V, X, DU + DV) :- !, d(U, X, DU), d(V, X, DV).
d(U - V, X, DU - DV) :- !, d(U, X, DU), d(V, X, DV).
d(U * V, X, DU * V + U * DV) :- !, d(U, X, DU), d(V, X, DV).
d(U / V, X, (DU * V - U * DV) / (V * V)) :- !, d(U, X, DU), d(V, X, DV).
d(sin(U), X, cos(U) * DU) :- !, d(U, X, DU).
d(cos(U), X, (0 - sin(U)) * DU) :- !, d(U, X, DU).
d(exp(U), X, exp(U) * DU) :- !, d(U, X, DU).
d(X, X, 1) :- !.
d(_, _, 0).

simplified(Term, Term) :- atomic(Term), !.
simplified(Term, Simple) :-
    functor(Term, Name, Arity),
    functor(Copy, Name, Arity),
    arguments(Arity, Term, Copy),
    (   rule(Copy, Simple) -> true ; Simple = Copy ).

arguments(0, _, _) :- !.
arguments(N, Term, Copy) :-
    arg(N, Term, Argument),
    arg(N, Copy, Simple),
    simplified(Argument, Simple),
    M is N - 1,
    arguments(M, Term, Copy).

rule(0 + X, X).
rule(X + 0, X).
rule(X - 0, X).
rule(0 * _, 0).
rule(_ * 0, 0).
rule(1 * X, X).
rule(X * 1, X).
rule(X + Y, Z) :- integer(X), integer(Y), Z is X + Y.

size(Term, Size0, Size) :-
    Term =.. [_|Arguments],
    Size1 is Size0 + 1,
    sizes(Arguments, Size1, Size).

sizes([], Size, Size).
sizes([Term|Terms], Size0, Size) :- size(Term, Size0, Size1), sizes(Terms, Size1, Size).

nth_derivative(0, Term, Term) :- !.
nth_derivative(N, Term, Result) :-
    d(Term, x, Raw),
    simplified(Raw, Simple),
    M is N - 1,
    nth_derivative(M, Simple, Result).

result(Size) :- nth_derivative(5, sin(x * x) * exp(x) / (x + 1), Term), size(Term, 0, Size).
