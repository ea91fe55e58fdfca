% A meta-interpreter for rules that are less than certain.
%
%     mi specialize programs/interpreters/confidence.pl -q 'believe(fault(Part), Confidence)'

%!  believe(+Goal, -Confidence)
%   A conjunction is as sure as its weakest goal, and a rule scales that by its own weight.
%
%       ?- believe(fault(Part), Confidence).
%       Part = battery, Confidence = 0.54 ;
%       Part = starter, Confidence = 0.45.
believe(true, Confidence) :- !, Confidence = 1.
believe((First, Rest), Confidence) :- !,
    believe(First, Left),
    believe(Rest, Right),
    Confidence is min(Left, Right).
believe(seen(Sign), Confidence) :- !, seen(Sign, Confidence).
believe(Goal, Confidence) :-
    weighted_rule(Goal, Body, Weight),
    believe(Body, Support),
    Confidence is Weight * Support.

weighted_rule(fault(battery), (no_crank, seen(dim_lights)), 0.9).
weighted_rule(fault(starter), (no_crank, seen(clicking)), 0.5).
weighted_rule(no_crank, seen(silent_engine), 1).

:- dynamic seen/2.
seen(silent_engine, 1).
seen(dim_lights, 0.6).
seen(clicking, 0.9).
