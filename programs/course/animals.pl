% A backward-chaining expert system that remembers its answers and explains how.

:- op(900, fx, if).
:- op(890, xfx, then).
:- op(880, xfy, or).
:- op(870, xfy, and).

:- dynamic known/2.

if has(hair) or gives(milk) then mammal.
if has(feathers) then bird.
if mammal and eats(meat) then carnivore.
if carnivore and has(spots) then animal(cheetah).
if carnivore and has(stripes) then animal(tiger).
if bird and swims then animal(penguin).

observed(zoo, [gives(milk), eats(meat), has(stripes)]).
observed(ice, [has(feathers), swims]).
observed(pond, [swims]).

prove(Case, A and B, PA and PB) :- !, prove(Case, A, PA), prove(Case, B, PB).
prove(Case, A or B, P) :- !, ( prove(Case, A, P) ; prove(Case, B, P) ).
prove(Case, G, because(G, P)) :- if C then G, prove(Case, C, P).
prove(Case, G, told(G)) :- \+ (if _ then G), ask(Case, G).

ask(_, Q) :- known(Q, A), !, A == yes.
ask(Case, Q) :-
    observed(Case, Facts),
    ( memberchk(Q, Facts) -> A = yes ; A = no ),
    writef('  %w? %w\n', [Q, A]),
    asserta(known(Q, A)),
    A == yes.

how(A and B, N) :- how(A, N), how(B, N).
how(told(G), N) :- tab(N), write(G), write(' was observed'), nl.
how(because(G, P), N) :- tab(N), write(G), write(' because'), nl, M is N + 2, how(P, M).

identify(Case) :-
    retractall(known(_, _)),
    write(Case), nl,
    ( prove(Case, animal(_), Proof) -> how(Proof, 0) ; write('unknown animal'), nl ).

main :- forall(observed(Case, _), identify(Case)).
