% Forward chaining to a fixed point over a working memory.

:- op(1100, xfx, --->).
:- dynamic fact/1.

rule(leak,    ([wet(floor), no(rain)] ---> [leak(pipe)])).
rule(valve,   ([leak(X), feeds(V, X)] ---> [close(V)])).
rule(dry,     ([close(V), feeds(V, X)] ---> [dry(X)])).
rule(spread,  ([dry(X), feeds(X, Y)] ---> [dry(Y), warn(Y)])).
rule(weather, ([rain] ---> [close(window)])).

holds(no(F)) :- !, \+ fact(F).
holds(F) :- fact(F).

fire :-
    rule(Name, (Conditions ---> Conclusions)),
    maplist(holds, Conditions),
    member(New, Conclusions),
    \+ fact(New),
    assert(fact(New)),
    flag(firings, N, N + 1),
    format("~w ~w: ~w~n", [N, Name, New]).

run :- repeat, \+ fire, !.

main :-
    forall(member(F, [wet(floor), feeds(stopcock, pipe), feeds(pipe, sink), feeds(pipe, boiler)]),
           assertz(fact(F))),
    run,
    listing(fact/1),
    flag(firings, Total, Total),
    writeln(firings = Total).
