% The farmer, the wolf, the goat and the cabbage: depth-first search with a visited list.
% This program brings its own member/2, reverse/2 and not/1.

member(X,[X|_]).
member(X,[_|T]):-member(X,T).

reverse(L,R):-rev(L,[],R).
rev([],A,A).
rev([H|T],A,R):-rev(T,[H|A],R).

not(P):-call(P),!,fail.
not(_).

opposite(w,e).
opposite(e,w).

move(state(X,X,G,C),state(Y,Y,G,C),wolf):-opposite(X,Y).
move(state(X,W,X,C),state(Y,W,Y,C),goat):-opposite(X,Y).
move(state(X,W,G,X),state(Y,W,G,Y),cabbage):-opposite(X,Y).
move(state(X,W,G,C),state(Y,W,G,C),nothing):-opposite(X,Y).

unsafe(state(F,X,X,_)):-opposite(F,X).
unsafe(state(F,_,X,X)):-opposite(F,X).

path(Goal,Goal,_,Moves,Moves).
path(State,Goal,Seen,SoFar,Moves):-
	move(State,Next,Cargo),
	not(unsafe(Next)),
	not(member(Next,Seen)),
	path(Next,Goal,[Next|Seen],[Cargo|SoFar],Moves).

main:-
	Start=state(w,w,w,w),
	path(Start,state(e,e,e,e),[Start],[],Backwards),
	reverse(Backwards,Moves),
	write('Take: '),write(Moves),nl,
	fail.
main:-write('No more solutions.'),nl.
