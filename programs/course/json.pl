% Reading and pretty-printing JSON with grammars over characters.

:- set_prolog_flag(double_quotes, chars).

value(V) --> ws, bare(V), ws.

bare(null) --> "null".
bare(true) --> "true".
bare(false) --> "false".
bare(N) --> digit(D), digits(Ds), { number_chars(N, [D|Ds]) }.
bare(str(A)) --> quoted(A).
bare(arr(Vs)) --> "[", items(value, Vs), "]".
bare(obj(Ps)) --> "{", items(pair, Ps), "}".

pair(K-V) --> ws, quoted(K), ws, ":", value(V).

items(P, [X|Xs]) --> call(P, X), !, ( "," -> items(P, Xs) ; { Xs = [] } ).
items(_, []) --> ws.

quoted(A) --> ['"'], inside(Cs), { atom_chars(A, Cs) }.
inside([]) --> ['"'], !.
inside(['\n'|Cs]) --> "\\n", !, inside(Cs).
inside([C|Cs]) --> [C], inside(Cs).

digits([D|Ds]) --> digit(D), !, digits(Ds).
digits([]) --> [].
digit(D) --> [D], { char_type(D, digit(_)) }.

ws --> [C], { char_type(C, space) }, !, ws.
ws --> [].

outline(obj(Ps), In) :- !, In2 is In + 2,
    forall(member(K-V, Ps), (nl, tab(In), format('~a:', [K]), outline(V, In2))).
outline(arr(Vs), In) :- !, In2 is In + 2,
    forall(member(V, Vs), (nl, tab(In), write(-), outline(V, In2))).
outline(V, _) :- format(' ~q', [V]).

main :-
    atom_chars('{"title": "Two\\nlines", "sizes": [1, 20, {"ok": true}], "none": [ ], "x": null}', Cs),
    phrase(value(V), Cs), !,
    writeq(V), outline(V, 0), nl,
    ( phrase(value(_), "[1, 2") -> writeln(accepted) ; writeln(rejected) ).
