% Meta level: arguments from the growth and the signs of terms, where no identity helps.

%!  monotonic_root(+Sum, +X, -Reason, -Root) is semidet.
%   2^x + x - 3 increases, and so does 5^x - 3^x - 4^x once it is divided by 4^x.
monotonic_root(Sum0, X, Reason, Root) :-
    (   Sum = Sum0, Lead = ["the left side"]
    ;   member(Factors-_, Sum0),
        Factors \== [],
        maplist(exponential_factor, Factors),
        sum_without_factors(Sum0, Factors, Sum),
        monomial_expression(Factors-1, Divisor),
        Lead = ["divided by ", Divisor, ", the left side"]
    ),
    letters(Sum, [X]),
    sum_expression(Sum, E),
    trend(E, X, Trend),
    trend_words(Trend, Words),
    !,
    trial_value(Root),
    replaced(X, Root, E, Value),
    where_defined(decided(Value = 0, true)),
    !,
    append(Lead, [Words, ", so it is 0 at most once"], Reason).

trend_words(1, " only increases").
trend_words(-1, " only decreases").

trial_value(Value) :- between(0, 16, N), ( Value = N ; N > 0, Value is -N ).
trial_value(Value) :- member(Value, [1/2, -1/2, 1/3, 1/4, 3/2, e, 1/e, 25, 27, 32, 64, 100]).

%!  trend(+Expression, +X, -Trend) is semidet.
%   Trend is 1 if the expression strictly increases with X over its whole domain, -1 if it strictly
%   decreases, and 0 if it is constant.
trend(E, X, Trend) :-
    (   E == X -> Trend = 1
    ;   absent_from(X, E) -> Trend = 0
    ;   once(compound_trend(E, X, Trend))
    ).

compound_trend(A + B, X, Trend) :- trend(A, X, S), trend(B, X, T), S*T >= 0, Trend is sign(S + T).
compound_trend(A - B, X, Trend) :- trend(A + -B, X, Trend).
compound_trend(-A, X, Trend) :- trend(A, X, T), Trend is -T.
compound_trend(A*B, X, Trend) :-
    select(C, [A, B], [U]),
    constant(C),
    constant_sign(C, Sign),
    trend(U, X, T),
    Trend is Sign*T.
compound_trend(A/C, X, Trend) :- constant(C), trend(A*C, X, Trend).
compound_trend(U^K, X, Trend) :- fraction_sign(K, 1), \+ even_numerator(K), trend(U, X, Trend).
compound_trend(B^U, X, Trend) :- constant(B), decided(B > 0, true), trend(ln(B)*U, X, Trend).
compound_trend(log(B, U), X, Trend) :- constant(B), trend(ln(B)*U, X, Trend).
compound_trend(E, X, Trend) :-
    E =.. [Name, U],
    memberchk(Name, [sqrt, ln, sinh, tanh, asin, atan]),
    trend(U, X, Trend).

%!  vanishing_term(+Total, +X, -Term) is semidet.
%   No term of the sum is ever negative. Term is the simplest of those with only isolated zeros.
vanishing_term(Total, X, Term) :-
    signed_terms(Total, 1, Signed, []),
    Signed = [_, _|_],
    letters(Total, [X]),
    forall(member(Sign-T, Signed), ( Sign =:= 1, occurs_in(X, T), certain(T >= 0) )),
    findall(T,
            (   member(_-T, Signed),
                \+ ( part_of(Part, T), Part \== T, branching(Part) ),
                replaced(X, 17/7, T, Sample),
                where_defined(certain(Sample > 0))
            ),
            Terms),
    smallest(Terms, Term).
