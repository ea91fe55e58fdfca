% Left recursion and shortest paths on a map with cycles.

:- table reachable/2, distance(_, _, min).

%! reachable(?From, ?To)
reachable(From, To) :- reachable(From, Via), road(Via, To, _).
reachable(From, To) :- road(From, To, _).

%! distance(?From, ?To, -Shortest)
%
%      ?- distance(mill, tower, D).
%      D = 6.
distance(From, To, Length) :- road(From, To, Length).
distance(From, To, Length) :-
    distance(From, Via, Before),
    road(Via, To, Last),
    Length is Before + Last.

road(mill, ford, 2).
road(mill, tower, 9).
road(ford, bridge, 1).
road(bridge, mill, 4).
road(bridge, tower, 3).
road(tower, ford, 5).
