% Arguments that no built-in expects. odd(N, Term) gives the Nth.

odd(N, Term) :- findall(Name, clause(shape(Name, _), _), Names), nth0(N, Names, Name), shape(Name, Term).

count(Count) :- aggregate_all(count, clause(shape(_, _), _), Count).

shape(unbound, _).
shape(unbound_too, _).
shape(unbound_again, _).
shape(constrained, X) :- dif(X, a).
shape(atom, a).
shape(empty_atom, '').
shape(wide_atom, 'é𝄞ß').
shape(long_atom, Atom) :- length(Parts, 300), maplist(=(aé), Parts), atomic_list_concat(Parts, Atom).
shape(nil, []).
shape(string, "a ~w ~*c").
shape(stream, user_output).
shape(zero, 0).
shape(one, 1).
shape(two, 2).
shape(negative, -1).
shape(surrogate, 0xd800).
shape(large, 4294967297).
shape(largest_small, 1152921504606846975).
shape(largest_word, 9223372036854775807).
shape(smallest_word, -9223372036854775808).
shape(huge, X) :- X is 7 ^ 200.
shape(float, 1.5).
shape(huge_float, 1.0e308).
shape(infinite, X) :- X is inf.
shape(not_a_number, X) :- X is nan.
shape(goal, true).
shape(closure, anything).
shape(compound, f(_, a)).
shape(indicator, a/4294967297).
shape(list, [b, a, 1]).
shape(codes, [0'1, 0'2]).
shape(pairs, [b-1, _-2]).
shape(variables, [X, _, X]).
shape(partial_list, [a|_]).
shape(improper_list, [a|b]).
shape(cyclic_list, X) :- X = [a|X].
shape(cyclic_codes, X) :- X = [0'1|X].
shape(cyclic_item, X) :- X = [X].
shape(cyclic_sum, X) :- X = X + 1.
shape(cyclic_goal, X) :- X = (true, X).
shape(cyclic_module, X) :- X = a:X.
shape(cyclic_rule, (a :- X)) :- X = (\+ X).
shape(shared_sum, X) :- doubled(+, 1, X).
shape(shared_goal, X) :- doubled(',', true, X).
shape(shared_rule, (a :- X)) :- doubled(;, a, X).
shape(deep, X) :- length(Levels, 1500), foldl(negated, Levels, a, X).
shape(wide, X) :- functor(X, f, 2000).

doubled(Name, Leaf, Term) :- length(Levels, 80), foldl(twice(Name), Levels, Leaf, Term).

twice(Name, _, Half, Term) :- Term =.. [Name, Half, Half].

negated(_, Goal, \+ Goal).

anything.
anything(_).
anything(_, _).
anything(_, _, _).
