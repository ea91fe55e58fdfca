% U of the lean pair: a stack machine.
%
% The goal p(A1, ..., An) is the stack [A1, ..., An-1|An], and the code of a clause rearranges the
% stack of its head into the stack of its last goal, leaving alone what they have in common. An
% instruction holds the code that follows it, and a last call is no instruction at all: the code
% simply runs on into that of the predicate, so the code of a recursive program is cyclic.

%!  solve(+Goal, +Program)
%   Goal follows from the coded Program.
%
%       ?- solve(p(X), more(rare(wrap(more(rare(const([p(a)|more(rare(same(more(done([])))))]))))))).
%       X = a.
solve(Goal, Program) :-
    run(Program, Goal).

% When U itself is interpreted, a call pays for every clause of its predicate. So the instructions
% are shared out among three predicates, the most frequent first.

run(switch(Cases), S) :- case(Cases, S).
run(or(Branches), S) :- either(Branches, S).
run(head(K), [[X|_]|S]) :- run(K, [X|S]).
run(tail(K), [[_|X]|S]) :- run(K, [X|S]).
run(peel(K), [[Name|X],Term|S]) :- Term =.. [Name,Y], run(K, [X,Y|S]).
run(dig1(K), [A,B|S]) :- run(K, [B,A|S]).
run(dig2(K), [A,B,C|S]) :- run(K, [C,A,B|S]).
run(more(K), S) :- more(K, S).

more(open(K), [[X|Y]|S]) :- run(K, [X,Y|S]).
more(dig3(K), [A,B,C,D|S]) :- run(K, [D,A,B,C|S]).
more(dig4(K), [A,B,C,D,E|S]) :- run(K, [E,A,B,C,D|S]).
more(unary(K), [Term,Name|S]) :- Term =.. [Name,X], run(K, [X|S]).
more(close(K), [X,Y|S]) :- run(K, [[X|Y]|S]).
more(rare(K), S) :- rare(K, S).

rare(done(_), _).
rare(call([Code|K]), [Goal|S]) :- run(Code, Goal), run(K, S).
rare(once([Code|K]), [Goal|S]) :- once(run(Code, Goal)), run(K, S).
rare(enter(K), [S|_]) :- run(K, S).
rare(wrap(K), S) :- run(K, [S]).
rare(const([X|K]), S) :- run(K, [X|S]).
rare(fresh(K), S) :- run(K, [_|S]).
rare(copy(K), [X|S]) :- run(K, [X,X|S]).
rare(drop(K), [_|S]) :- run(K, S).
rare(same(K), [X,X|S]) :- run(K, S).
rare(make(K), [List|S]) :- Term =.. List, run(K, [Term|S]).
rare(univ(K), [Term,List|S]) :- Term =.. List, run(K, S).
rare(dig([Depth|K]), S0) :- pluck(Depth, S0, X, S), run(K, [X|S]).

case([[Name|K]|_], [Term|S]) :- Term =.. [Name,X], run(K, [X|S]).
case([_|Cases], S) :- case(Cases, S).

either([K|_], S) :- run(K, S).
either([_|K], S) :- run(K, S).

pluck([], [X|S], X, S).
pluck([_|Depth], [Y|S0], X, [Y|S]) :- pluck(Depth, S0, X, S).
