% Meta-calls: higher-order list predicates, and an interpreter over clause/2.

:- dynamic(times/3).
:- dynamic(added/3).

added(z, Y, Y).
added(s(X), Y, s(Z)) :- added(X, Y, Z).

times(z, _, z).
times(s(X), Y, Z) :- times(X, Y, Partial), added(Y, Partial, Z).

proved(true) :- !.
proved((A, B)) :- !, proved(A), proved(B).
proved(Goal) :- clause(Goal, Body), proved(Body).

peano(0, z) :- !.
peano(N, s(P)) :- M is N - 1, peano(M, P).

mapped([], _, []).
mapped([X|Xs], Goal, [Y|Ys]) :- call(Goal, X, Y), mapped(Xs, Goal, Ys).

folded([], _, Value, Value).
folded([X|Xs], Goal, Value0, Value) :- call(Goal, X, Value0, Value1), folded(Xs, Goal, Value1, Value).

scaled(Factor, X, Y) :- Y is X * Factor.
summed(X, Sum0, Sum) :- Sum is Sum0 + X.
checked(X) :- Goal = (X > 0, X \== 1), catch(Goal, _, fail).

result(Sum) :-
    peano(50, Fifty),
    proved(times(Fifty, Fifty, Product)),
    peano(2500, Product),
    findall(N, between(1, 3000, N), Numbers),
    mapped(Numbers, scaled(3), Tripled),
    maplist(scaled(2), Tripled, Doubled),
    maplist(checked, Doubled),
    folded(Doubled, summed, 0, Sum).
