% Example 6 of Chen and Wah: g/1 changes between its two calls, so the first must not be reused.
%
%     ?- p(X, Y).
%     false.

:- dynamic g/1.

p(X, Y) :- q(X), r(Y), g(X).

q(X) :- g(X), t(X).
r(Y) :- asserta(g(b)), retract(g(a)), s(Y).

g(a).
t(a).
t(b).
s(c).
