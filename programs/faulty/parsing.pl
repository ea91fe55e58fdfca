% A calculator over tokens, with three faults planted. parsing_oracle.pl is the same without them.
%
% ?- value([8,-,3,-,2], Value).            % a wrong answer
% ?- value([2,*,'(',1,+,3,')'], Value).    % a missing answer
% ?- value([e,+,1], Value).                % a missing answer, from a wrong one under negation

value(Tokens, Value) :- phrase(sum(Value), Tokens).

sum(Value) --> product(First), more_terms(First, Value).

more_terms(Value, Value) --> [].
more_terms(Left, Value) --> [+], product(Right), { Next is Left + Right }, more_terms(Next, Value).
more_terms(Left, Value) --> [-], product(Right), { Next is Right - Left }, more_terms(Next, Value).

product(Value) --> factor(First), more_factors(First, Value).

more_factors(Value, Value) --> [].
more_factors(Left, Value) --> [*], factor(Right), { Next is Left * Right }, more_factors(Next, Value).

factor(Number) --> [Number], { number(Number) }.
factor(Value) --> [Name], { \+ reserved(Name), constant(Name, Value) }.

reserved(let).
reserved(Name) :- atom(Name), atom_length(Name, 1).

constant(e, 2.718).
constant(pi, 3.142).
