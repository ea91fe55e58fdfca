income(ann, 52000). income(bob, 18000). income(cy, 75000).
debt(ann, 4000). debt(bob, 9000). debt(cy, 41000).
employed(ann, 6). employed(bob, 1). employed(cy, 11).
missed(bob, march). missed(cy, june).
approve(P) :- steady(P), affordable(P), \+ risky(P).
steady(P) :- employed(P, Years), Years >= 2.
affordable(P) :- income(P, I), debt(P, D), I >= 25000, D / I < 0.4.
risky(P) :- missed(P, _).
decide(N, Goal) :- \+ (between(1, N, _), \+ Goal).
