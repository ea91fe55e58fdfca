% Search: a logic puzzle solved by unification alone.
% An office is office(Door, Trade, Plant, Drink, Sport).

among(X, [X|_]).
among(X, [_|Xs]) :- among(X, Xs).

just_before(X, Y, [X,Y|_]).
just_before(X, Y, [_|Rest]) :- just_before(X, Y, Rest).

beside(X, Y, Row) :- just_before(X, Y, Row).
beside(X, Y, Row) :- just_before(Y, X, Row).

corridor(Row) :-
    Row = [_,_,_,_,_],
    among(office(grey, lawyer, _, _, _), Row),
    among(office(_, dentist, fern, _, _), Row),
    among(office(teal, _, _, cocoa, _), Row),
    among(office(_, notary, _, cider, _), Row),
    just_before(office(pink, _, _, _, _), office(teal, _, _, _, _), Row),
    among(office(_, _, ivy, _, judo), Row),
    among(office(gold, _, _, _, golf), Row),
    Row = [office(_, tailor, _, _, _), _, office(_, _, _, kefir, _)|_],
    beside(office(_, _, _, _, polo), office(_, _, palm, _, _), Row),
    beside(office(_, _, _, _, golf), office(_, _, aloe, _, _), Row),
    among(office(_, _, _, tonic, darts), Row),
    among(office(_, broker, _, _, chess), Row),
    beside(office(_, tailor, _, _, _), office(navy, _, _, _, _), Row),
    among(office(_, _, cactus, _, _), Row).

result(Owners) :-
    findall(Trade, (corridor(Row), among(office(_, Trade, cactus, _, _), Row)), Owners).
