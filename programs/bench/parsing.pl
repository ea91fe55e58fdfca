% Parsing: grammar rules turn character codes into tokens, and tokens into a value.

tokens(Tokens) --> [32], !, tokens(Tokens).
tokens([Token|Tokens]) --> token(Token), !, tokens(Tokens).
tokens([]) --> [].

token(number(N)) --> figure(D), figures(Ds), { number_codes(N, [D|Ds]) }.
token(name(Name)) --> letter(L), letters(Ls), { atom_codes(Name, [L|Ls]) }.
token(sign(Sign)) --> [Code], { char_code(Sign, Code) }.

figures([D|Ds]) --> figure(D), !, figures(Ds).
figures([]) --> [].
figure(D) --> [D], { D >= 0'0, D =< 0'9 }.

letters([L|Ls]) --> letter(L), !, letters(Ls).
letters([]) --> [].
letter(L) --> [L], { L >= 0'a, L =< 0'z }.

sum(Value) --> product(First), more_terms(First, Value).
more_terms(Left, Value) --> [sign(+)], !, product(Right), { Sum is Left + Right }, more_terms(Sum, Value).
more_terms(Left, Value) --> [sign(-)], !, product(Right), { Sum is Left - Right }, more_terms(Sum, Value).
more_terms(Value, Value) --> [].

product(Value) --> factor(Left), ( [sign(*)] -> product(Right), { Value is Left * Right } ; { Value = Left } ).

factor(Value) --> [number(Value)].
factor(Value) --> [name(Name)], { constant(Name, Value) }.
factor(Value) --> [sign('(')], sum(Value), [sign(')')].

constant(width, 12).
constant(height, 7).

text(0, [0'0]) :- !.
text(N, Codes) :-
    atom_codes('(width + 305) * (41 - height * 3) - 17 * (width - (height + 1024)) + ', Part),
    append(Part, Rest, Codes),
    M is N - 1,
    text(M, Rest).

result(Value) :- text(200, Codes), phrase(tokens(Tokens), Codes), phrase(sum(Value), Tokens).
