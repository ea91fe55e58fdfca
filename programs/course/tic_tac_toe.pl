% Noughts and crosses, played to the end by negamax with alpha-beta pruning.

line(1,2,3). line(4,5,6). line(7,8,9). line(1,4,7).
line(2,5,8). line(3,6,9). line(1,5,9). line(3,5,7).

other(x, o).
other(o, x).

won(B, P) :- line(I,J,K), nth1(I,B,P), nth1(J,B,P), nth1(K,B,P), !.

negamax(B, P, _, _, B, -1) :- other(P, Q), won(B, Q), !.
negamax(B, _, _, _, B, 0) :- \+ memberchk(-, B), !.
negamax(B, P, Alpha, Beta, Best, Value) :-
    findall(N, select(-, B, P, N), [First|Rest]),
    best([First|Rest], P, Alpha, Beta, First, Best, Value).

best([], _, Alpha, _, Best, Best, Alpha).
best([B|Bs], P, Alpha, Beta, SoFar, Best, Value) :-
    other(P, Q), A1 is -Beta, B1 is -Alpha,
    negamax(B, Q, A1, B1, _, V0), V is -V0,
    (   V >= Beta -> Best = B, Value = V
    ;   V > Alpha -> best(Bs, P, V, Beta, B, Best, Value)
    ;   best(Bs, P, Alpha, Beta, SoFar, Best, Value)
    ).

play(B, _) :- member(P, [x,o]), won(B, P), !, format('~w wins~n', P).
play(B, _) :- \+ memberchk(-, B), !, format('a draw~n').
play(B, P) :-
    negamax(B, P, -2, 2, Next, _),
    format('~w~w~w/~w~w~w/~w~w~w~n', Next),
    other(P, Q), play(Next, Q).

main :-
    play([x,o,-, -,-,-, -,-,-], x),
    play([x,-,-, -,o,-, -,-,-], x).
