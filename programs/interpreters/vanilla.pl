% The vanilla meta-interpreter. It has no cut, so it can run itself.
%
%     mi specialize programs/interpreters/{vanilla,lists}.pl -q 'solve(nrev(List, Reversed))'

%!  solve(+Goal)
%   Goal follows from the program's clauses.
%
%       ?- solve(solve(nrev([a,b], Reversed))).
%       Reversed = [b,a].
solve(true).
solve((First, Rest)) :- solve(First), solve(Rest).
solve(Goal) :- primitive(Goal), call(Goal).
solve(Goal) :- \+ primitive(Goal), \+ control(Goal), clause(Goal, Body), solve(Body).

control(true).
control((_, _)).

primitive(call(_)).
primitive(clause(_, _)).
primitive(\+ _).
