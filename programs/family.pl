% Four generations of one family.
%
% ?- ancestor(fred, Who).

%#pred parent(P, C) :: '@(P) is a parent of @(C)'.
parent(fred, jim).
parent(jim, ann).
parent(jim, simon).
parent(ann, lucy).

%#pred ancestor(A, D) :: '@(A) is an ancestor of @(D)'.
ancestor(A, D) :- parent(A, D).
ancestor(A, D) :- parent(A, C), ancestor(C, D).

%#pred sibling(A, B) :: '@(A) is a sibling of @(B)'.
sibling(A, B) :- parent(P, A), parent(P, B), A \== B.

%#pred member(X, Xs) :: '@(X) is in @(Xs)'.
member(X, [X|_]).
member(X, [_|Xs]) :- member(X, Xs).
