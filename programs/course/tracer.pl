% A four-port tracer for static predicates, with cut carried by an exception.

max_of(X, Y, X) :- X >= Y, !.
max_of(_, Y, Y).

largest([X], X).
largest([X|Xs], M) :- largest(Xs, M0), max_of(X, M0, M).

traced(largest(_, _)).
traced(max_of(_, _, _)).

run(true, _) :- !.
run(!, _) :- !, ( true ; throw(cut) ).
run((A, B), D) :- !, run(A, D), run(B, D).
run(G, _) :- \+ traced(G), !, G.
run(G, D) :-
    ( port(call, G, D) ; port(fail, G, D), fail ),
    D1 is D + 1,
    catch((clause(G, Body), run(Body, D1)), cut, fail),
    ( port(exit, G, D) ; port(redo, G, D), fail ).

port(Port, Goal, Depth) :-
    \+ \+ ( numbervars(Goal, 0, _),
            tab(Depth * 2),
            write_term(Port:Goal, [numbervars(true), quoted(true), spacing(next_argument)]),
            nl ).

main :-
    forall(run(largest([3, 7], M), 0), writeln(answer(M))),
    listing(traced/1).
