% An interpreter for regular expressions.

%!  accepts(+Expression, ?Text)
%
%       ?- accepts(seq(star(or(lit(a), lit(b))), lit(c)), [a,b,c]).
%       true.
accepts(Expression, Text) :- match(Expression, Text, []).

match(empty, Text, Text).
match(lit(Char), [Char|Text], Text).
match(seq(First, Second), Text0, Text) :- match(First, Text0, Text1), match(Second, Text1, Text).
match(or(Left, _), Text0, Text) :- match(Left, Text0, Text).
match(or(_, Right), Text0, Text) :- match(Right, Text0, Text).
match(star(Item), Text0, Text) :- match(Item, Text0, Text1), match(star(Item), Text1, Text).
match(star(_), Text, Text).
