% Symbolic differentiation, with a bottom-up simplifier.

d(X, X, 1) :- !.
d(C, _, 0) :- atomic(C), !.
d(U+V, X, A+B) :- d(U, X, A), d(V, X, B).
d(U-V, X, A-B) :- d(U, X, A), d(V, X, B).
d(U*V, X, A*V+U*B) :- d(U, X, A), d(V, X, B).
d(U/V, X, (A*V-U*B)/V^2) :- d(U, X, A), d(V, X, B).
d(U^N, X, N*U^M*A) :- integer(N), M is N-1, d(U, X, A).
d(sin(U), X, cos(U)*A) :- d(U, X, A).
d(cos(U), X, -(sin(U))*A) :- d(U, X, A).
d(log(U), X, A/U) :- d(U, X, A).

simplify(E, E) :- atomic(E), !.
simplify(E, S) :-
    E =.. [F|Args], maplist(simplify, Args, Simple), E1 =.. [F|Simple],
    ( rewrite(E1, S) -> true ; S = E1 ).

rewrite(E, V) :- E =.. [_, A, B], number(A), number(B), V is E.
rewrite(0+X, X).  rewrite(X+0, X).  rewrite(X-0, X).  rewrite(0-X, -X).
rewrite(0*_, 0).  rewrite(_*0, 0).  rewrite(1*X, X).  rewrite(X*1, X).
rewrite(X^1, X).  rewrite(_^0, 1).

substitute(Old, New, Old, New) :- !.
substitute(Old, New, T, U) :- T =.. [F|As], maplist(substitute(Old, New), As, Bs), U =.. [F|Bs].

main :-
    forall(member(E, [x^3+2*x, sin(x)*cos(x), 1/x, log(x^2+1), (x-1)*(x+1), x^(-2)]),
           ( d(E, x, D), simplify(D, S),
             substitute(x, 2, S, Ground), substitute(2^(-3), 0.125, Ground, Safe), V is Safe,
             format("d/dx ~w = ~w, at 2: ~4f~n", [E, S, V]) )).
