% Left recursion: the rules are true, but plain Prolog never gets past their first goal.
%
% ?- ancestor(fred, Who).
% ?- reaches(york, Town).

%#pred ancestor(A, D) :: '@(A) is an ancestor of @(D)'.
ancestor(A, D) :- ancestor(A, P), parent(P, D).
ancestor(A, D) :- parent(A, D).

%#pred parent(P, C) :: '@(P) is a parent of @(C)'.
parent(fred, jim).
parent(jim, ann).
parent(ann, lucy).

%#pred reaches(A, B) :: '@(B) can be reached from @(A)'.
reaches(A, B) :- reaches(A, Via), line(Via, B).
reaches(A, B) :- line(A, B).

% York, Leeds and Sheffield form a circle, so a town is reached in endlessly many ways.
%#pred line(A, B) :: 'a line runs from @(A) to @(B)'.
line(york, leeds).
line(leeds, sheffield).
line(sheffield, york).
line(sheffield, derby).
line(derby, leicester).
line(hull, york).
