% A meta-interpreter that goes no deeper than it is told.
%
%     mi specialize programs/interpreters/{depth_bound,lists}.pl -q 'within(nrev(List, Reversed), Depth)'

%!  within(+Goal, +Depth)
%   Goal has a proof in which no branch has more than Depth clauses.
%
%       ?- within(app(Front, [], _), 2).
%       Front = [] ;
%       Front = [_].
within(true, _) :- !.
within((First, Rest), Depth) :- !, within(First, Depth), within(Rest, Depth).
within(Goal, Depth) :- Depth > 0, Left is Depth - 1, clause(Goal, Body), within(Body, Left).
