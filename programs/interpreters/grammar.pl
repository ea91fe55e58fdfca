% An interpreter for grammars that are given as data.

%!  derives(+Grammar, +Symbols, ?Tokens)
%
%       ?- derives(arithmetic, [sum], [n,+,n,*,n]).
%       true.
derives(Name, Symbols, Tokens) :- grammar(Name, Rules), symbols(Symbols, Rules, Tokens, []).

symbols([], _, Tokens, Tokens).
symbols([Symbol|Symbols], Rules, Tokens0, Tokens) :-
    symbol(Symbol, Rules, Tokens0, Tokens1),
    symbols(Symbols, Rules, Tokens1, Tokens).

symbol(token(Token), _, [Token|Tokens], Tokens).
symbol(Name, Rules, Tokens0, Tokens) :-
    atom(Name),
    member(Name-Body, Rules),
    symbols(Body, Rules, Tokens0, Tokens).

grammar(arithmetic,
        [ sum-[product, terms],
          terms-[token(+), product, terms],
          terms-[],
          product-[factor, factors],
          factors-[token(*), factor, factors],
          factors-[],
          factor-[token(n)],
          factor-[token('('), sum, token(')')]
        ]).
