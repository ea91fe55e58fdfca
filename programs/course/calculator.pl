% A calculator: a tokeniser from dcg/basics, a parser with left-associative operators, an evaluator.

:- use_module(library(dcg/basics)).

tokens([T|Ts]) --> blanks, token(T), !, tokens(Ts).
tokens([]) --> blanks.

token(Op) --> [C], { memberchk(C, `+-*/^()`), char_code(Op, C) }.
token(num(N)) --> number(N).

expr(E) --> term(T), expr_rest(T, E).
expr_rest(L, E) --> [+], !, term(R), expr_rest(L+R, E).
expr_rest(L, E) --> [-], !, term(R), expr_rest(L-R, E).
expr_rest(E, E) --> [].

term(T) --> power(F), term_rest(F, T).
term_rest(L, T) --> [Op], { Op == (*) ; Op == (/) }, !, power(R), { E =.. [Op, L, R] }, term_rest(E, T).
term_rest(T, T) --> [].

power(P) --> factor(B), ( [^] -> power(E), { P = B^E } ; { P = B } ).

factor(N) --> [num(N)].
factor(-F) --> [-], factor(F).
factor(E) --> ['('], expr(E), [')'].

calculate(Text) :-
    string_codes(Text, Codes),
    (   phrase(tokens(Ts), Codes), phrase(expr(E), Ts)
    ->  catch(V is E, error(Why, _), V = Why),
        format("~s => ~q = ~q~n", [Codes, E, V])
    ;   format("~w => syntax error~n", [Text])
    ).

main :-
    maplist(calculate, ["1 + 2 * 3", "(1+2)*3", "10 - 4 - 3", "2^3^2", "7/2", "8/2",
                        "2 - -3", "1.5*4", "2^100", "1/0", "1 + * 2"]).
