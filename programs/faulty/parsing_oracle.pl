% What the predicates of parsing.pl should mean.

value(Tokens, Value) :- phrase(sum(Value), Tokens).

sum(Value) --> product(First), more_terms(First, Value).

more_terms(Value, Value) --> [].
more_terms(Left, Value) --> [+], product(Right), { Next is Left + Right }, more_terms(Next, Value).
more_terms(Left, Value) --> [-], product(Right), { Next is Left - Right }, more_terms(Next, Value).

product(Value) --> factor(First), more_factors(First, Value).

more_factors(Value, Value) --> [].
more_factors(Left, Value) --> [*], factor(Right), { Next is Left * Right }, more_factors(Next, Value).

factor(Number) --> [Number], { number(Number) }.
factor(Value) --> [Name], { \+ reserved(Name), constant(Name, Value) }.
factor(Value) --> ['('], sum(Value), [')'].

reserved(let).
reserved(Name) :- memberchk(Name, [+, -, *, '(', ')']).

constant(e, 2.718).
constant(pi, 3.142).
