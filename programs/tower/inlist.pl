% Colmerauer's third experiment: a goal with several answers.
%
%     mi tower programs/tower/inlist.pl -q 'inlist(X,[a,b,c])' --levels 3

inlist(X, [X|_]).
inlist(X, [_|Xs]) :- inlist(X, Xs).
