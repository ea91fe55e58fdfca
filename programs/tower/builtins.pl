% Negation, \=/2, var/1, nonvar/1 and ==/2, from once/1 and =../2 alone, after the second appendix of
% Colmerauer's paper.
%
%     mi tower programs/tower/builtins.pl -q 'identical(f(X), f(X))' --levels 2

%!  notprovable(+Goal)
%   Goal has no answer. once/1 commits to a verdict, and only then is the verdict looked at.
%
%       ?- notprovable(eq(a, b)).
%       true.
notprovable(Goal) :- once(goal_verdict(Goal, Verdict)), eq(Verdict, no).

goal_verdict(Goal, yes) :- once(Goal).
goal_verdict(_, no).

eq(X, X).

%!  notunifiable(?X, ?Y)
%
%       ?- notunifiable(f(X, X), f(a, b)).
%       true.
notunifiable(X, Y) :- notprovable(eq(X, Y)).

%!  isvar(?Term)
%   Only a variable unifies with two different atoms. The double negation leaves it unbound.
%
%       ?- isvar(X), eq(X, a).
%       X = a.
isvar(Term) :- notprovable(notunifiable(Term, yes)), notprovable(notunifiable(Term, no)).

%!  notvar(?Term)
%
%       ?- notvar(f(X)).
%       true.
notvar(Term) :- notprovable(isvar(Term)).

%!  identical(?X, ?Y)
%   Two variables are the same one when they cannot take different values.
%
%       ?- identical(f(X), f(Y)).
%       false.
identical(X, Y) :- isvar(X), isvar(Y), notunifiable(X-Y, yes-no).
identical(X, Y) :- notvar(X), notvar(Y), X =.. [Name|Xs], Y =.. [Name|Ys], all_identical(Xs, Ys).

all_identical([], []).
all_identical([X|Xs], [Y|Ys]) :- identical(X, Y), all_identical(Xs, Ys).
