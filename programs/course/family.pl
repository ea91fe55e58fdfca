% A family tree, the way a first course writes it.

parent(tom, bob).    parent(tom, liz).
parent(pam, bob).    parent(pam, liz).
parent(bob, ann).    parent(bob, pat).
parent(pat, jim).    parent(liz, joe).

male(tom). male(bob). male(jim). male(joe).
female(pam). female(liz). female(ann). female(pat).

father(F, C) :- parent(F, C), male(F).
mother(M, C) :- parent(M, C), female(M).
grandparent(G, C) :- parent(G, P), parent(P, C).
sibling(X, Y) :- parent(P, X), parent(P, Y), X \= Y.
aunt(A, C) :- parent(P, C), sibling(A, P), female(A).
cousin(X, Y) :- parent(P, X), parent(Q, Y), sibling(P, Q).

ancestor(A, D) :- parent(A, D).
ancestor(A, D) :- parent(A, X), ancestor(X, D).

childless(X) :- (male(X) ; female(X)), not(parent(X, _)).

children :-
    bagof(C, parent(P, C), Cs),
    write(P), write(' has '), write(Cs), nl,
    fail.
children.

main :-
    children,
    father(F, liz), mother(M, liz), write(F+M), nl,
    findall(G, grandparent(G, ann), Gs), print(Gs), nl,
    setof(A-C, aunt(A, C), Aunts), print(Aunts), nl,
    setof(X, Y^cousin(X, Y), Cousins), print(Cousins), nl,
    setof(D, ancestor(tom, D), Ds), print(Ds), nl,
    forall(childless(K), (write(K), tab(1), write(has_no_children), nl)).
