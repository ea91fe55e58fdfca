% A logic grid: four flats in a row, each with a tenant, an instrument and a pet.

:- op(700, xfx, [left_of, beside]).

flat(A, B) left_of Flats :- nextto(A, B, Flats).

flat(A, B) beside Flats :- flat(A, B) left_of Flats.
flat(A, B) beside Flats :- flat(B, A) left_of Flats.

street(Flats) :-
    length(Flats, 4),
    Flats = [f(baker, _, _)|_],
    member(f(nurse, cello, _), Flats),
    flat(f(_, drums, _), f(_, _, cat)) left_of Flats,
    last(Flats, f(_, _, parrot)),
    flat(f(pilot, _, _), f(_, _, dog)) beside Flats,
    member(f(tailor, _, fish), Flats),
    flat(f(_, flute, _), f(tailor, _, _)) left_of Flats,
    member(f(_, harp, _), Flats).

report([], _).
report([f(Who, Plays, Pet)|Flats], N) :-
    format("~w. ~w~t~12|~w~t~20|~w~n", [N, Who, Plays, Pet]),
    succ(N, M),
    report(Flats, M).

main :-
    findall(S, street(S), Streets),
    length(Streets, N),
    format("~a: ~d~n", [solutions, N]),
    forall(member(S, Streets), report(S, 1)).
