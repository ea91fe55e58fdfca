% Example 5 of Chen and Wah: p/2 reaches f/1 twice, with no recursion.
%
%     ?- p(X, Y).
%     X = a, Y = b.

p(X, Y) :- q(X, Y), t(X, Y).

q(X, Y) :- f(X), g(Y).
t(X, Y) :- f(X), s(X, Y).

f(c).
f(a).
g(b).
s(a, b).
