% A fragment of English with number agreement, parse trees and logical forms.

:- op(500, xfy, &).
:- op(600, xfy, ==>).

s(s(NP,VP), F) --> np(NP, Num, X^P, F), vp(VP, Num, X^P).

np(np(Name), sg, Name^P, P) --> [Name], { name_word(Name) }.
np(np(D,N), Num, X^P, F) --> det(D, Num, X^R, X^P, F), noun(N, Num, X^R).

vp(vp(V), Num, X^P) --> [V], { intransitive(V, Num, R), P =.. [R,X] }.
vp(vp(V,NP), Num, X^F) --> [V], { transitive(V, Num, R), P =.. [R,X,Y] }, np(NP, _, Y^P, F).

det(det(every), sg, X^R, X^P, all(X, R ==> P)) --> [every].
det(det(all), pl, X^R, X^P, all(X, R ==> P)) --> [all].
det(det(a), sg, X^R, X^P, some(X, R & P)) --> [a].

noun(n(W), sg, X^R) --> [W], { noun_forms(W, _), R =.. [W,X] }.
noun(n(W), pl, X^R) --> [W], { noun_forms(S, W), R =.. [S,X] }.

name_word(rex).
noun_forms(dog, dogs).
noun_forms(mouse, mice).
intransitive(sleeps, sg, sleep).
intransitive(sleep, pl, sleep).
transitive(chases, sg, chase).
transitive(chase, pl, chase).

parse(Sentence) :-
    atomic_list_concat(Words, ' ', Sentence),
    (   phrase(s(Tree, Form), Words)
    ->  numbervars(Form, 23, _), print(Tree), nl, tab(4), print(Form), nl
    ;   writeq(rejected(Sentence)), nl
    ).

main :-
    maplist(parse, ['rex sleeps', 'every dog chases a mouse', 'all mice chase rex', 'all dogs sleeps']),
    findall(Ws, phrase(s(_, _), Ws), All),
    length(All, N), write(N), write(' sentences'), nl.
