% A meta-interpreter that builds a proof tree.
%
%     mi specialize programs/interpreters/{proof_tree,lists}.pl -q 'prove(nrev(List, Reversed), Proof)'

:- op(800, xfx, because).

%!  prove(+Goal, ?Proof)
%
%       ?- prove(app([a], [], Whole), Proof).
%       Whole = [a], Proof = (app([a],[],[a]) because (app([],[],[]) because true)).
prove(true, Proof) :- !, Proof = true.
prove((First, Rest), Proof) :- !, Proof = (Left, Right), prove(First, Left), prove(Rest, Right).
prove(Goal, Goal because Proof) :- clause(Goal, Body), prove(Body, Proof).
