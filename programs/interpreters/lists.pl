% A program for the interpreters in this folder to run.

%!  nrev(?List, ?Reversed)
nrev([], []).
nrev([X|Xs], Reversed) :- nrev(Xs, Rest), app(Rest, [X], Reversed).

%!  app(?Front, ?Back, ?Whole)
app([], Ys, Ys).
app([X|Xs], Ys, [X|Zs]) :- app(Xs, Ys, Zs).
