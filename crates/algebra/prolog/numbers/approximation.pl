% The value of a constant expression, to as many bits as it takes to be sure of it.
%
% Doubles cannot tell a small root from rounding noise, so numbers here are big(M, E), meaning
% M * 2^E with a long M. A value is trusted once two precisions agree on it. What is still noise
% at the highest precision is zero.

%!  constant_float(+Expression, -Float) is semidet.
%   Fails if the value is beyond the range of floats.
%
%       ?- constant_float(10^10 - sqrt(10^20 - 1), F).
%       F = 5.0e-11.
constant_float(Expression, Float) :-
    constant_big(Expression, Big),
    big_float(Big, Float).

constant_sign(Expression, Sign) :-
    constant_big(Expression, big(M, _)),
    Sign is sign(M).

constant_big(Expression, Big) :-
    (   approximation(Expression, 128, Rough) -> true ; Rough = big(0, 0) ),
    refined_big([256, 768], Expression, Rough, Big).

refined_big([], _, _, big(0, 0)).
refined_big([Bits|Higher], Expression, Rough, Big) :-
    (   approximation(Expression, Bits, Fine)
    ->  ( bigs_agree(Rough, Fine) -> Big = Fine ; refined_big(Higher, Expression, Fine, Big) )
    ;   Higher == [] -> throw(algebra(too_large))
    ;   refined_big(Higher, Expression, Rough, Big)
    ).

bigs_agree(A, B) :-
    B \= big(0, _),
    big_operation(-, A, B, 128, Error),
    (   Error = big(0, _) -> true
    ;   big_magnitude(B, Size), big_magnitude(Error, ErrorSize), ErrorSize < Size - 24
    ).

% Fails where rounding has pushed an argument out of its function's domain.
approximation(E, Bits, Big) :-
    (   integer(E) -> rounded_big(E, 0, Bits, Big)
    ;   E = big(_, _) -> Big = E
    ;   E = A^K, fraction(K) -> approximation(A, Bits, Base), big_power(Base, K, Bits, Big)
    ;   E =.. [Op, A, B], memberchk(Op, [+, -, *, /])
    ->  approximation(A, Bits, BigA),
        approximation(B, Bits, BigB),
        big_operation(Op, BigA, BigB, Bits, Big)
    ;   E =.. [Name, A], memberchk(Name, [-, abs, exp, ln, sin, cos, atan])
    ->  approximation(A, Bits, Argument),
        big_function(Name, Argument, Bits, Big)
    ;   ( numeric_definition(E, Meaning) -> true ; definition(E, Meaning) )
    ->  approximation(Meaning, Bits, Big)
    ).

numeric_definition(e, exp(1)).
numeric_definition(pi, 4*atan(1)).
numeric_definition(A^B, Meaning) :- ( A == e -> Meaning = exp(B) ; Meaning = exp(B*ln(A)) ).
numeric_definition(log(B, A), ln(A)/ln(B)).
numeric_definition(asin(A), 2*atan(A/(1 + sqrt(abs(1 - A^2))))).
numeric_definition(acos(A), pi/2 - asin(A)).

rounded_big(M, E, Bits, Big) :-
    (   M =:= 0 -> Big = big(0, 0)
    ;   Excess is msb(abs(M)) - Bits,
        shifted(M, -Excess, Kept),
        Exponent is E + Excess,
        Big = big(Kept, Exponent)
    ).

shifted(M, By, Shifted) :-
    Places is By,
    ( Places >= 0 -> Shifted is M << Places ; Shifted is sign(M) * (abs(M) >> (-Places)) ).

big_magnitude(big(M, E), Size) :- ( M =:= 0 -> Size = 0 ; Size is msb(abs(M)) + E ).

big_float(Big, Float) :-
    big_magnitude(Big, Size),
    abs(Size) < 1020,
    Big = big(M, E),
    shifted(M, E - Size + 62, Top),
    Float is float(Top) / 2.0**62 * 2.0**Size.

big_operation(+, big(M, E), big(N, F), Bits, Big) :-
    (   M =:= 0 -> Big = big(N, F)
    ;   N =:= 0 -> Big = big(M, E)
    ;   Unit is max(E, F) - 8,
        shifted(M, E - Unit, A),
        shifted(N, F - Unit, B),
        Sum is A + B,
        rounded_big(Sum, Unit, Bits, Big)
    ).
big_operation(-, A, big(N, F), Bits, Big) :-
    Negated is -N,
    big_operation(+, A, big(Negated, F), Bits, Big).
big_operation(*, big(M, E), big(N, F), Bits, Big) :-
    Product is M*N,
    rounded_big(Product, E + F, Bits, Big).
big_operation(/, big(M, E), big(N, F), Bits, Big) :-
    N =\= 0,
    Quotient is (M << Bits) // N,
    rounded_big(Quotient, E - F - Bits, Bits, Big).

big_power(big(M, E), K, Bits, Big) :-
    (   M =:= 0 -> \+ negative_fraction(K), Big = big(0, 0)
    ;   K == 1 -> Big = big(M, E)
    ;   integer(K), K > 1
    ->  Half is K // 2,
        big_power(big(M, E), Half, Bits, Root),
        (   K mod 2 =:= 0 -> approximation(Root*Root, Bits, Big)
        ;   approximation(Root*Root*big(M, E), Bits, Big)
        )
    ;   K == 1/2
    ->  M > 0,
        Places is Bits + (E + Bits) mod 2,
        Square is M << Places,
        integer_root(Square, 2, Root),
        rounded_big(Root, (E - Places) // 2, Bits, Big)
    ;   \+ ( M < 0, even_denominator(K) ),
        ( even_numerator(K) -> Sign = 1 ; Sign is sign(M) ),
        approximation(Sign * exp(K * ln(abs(big(M, E)))), Bits, Big)
    ).

big_function(-, big(M, E), _, big(N, E)) :- N is -M.
big_function(abs, big(M, E), _, big(N, E)) :- N is abs(M).
big_function(exp, X, Bits, Big) :-
    halved_series(X, Bits, 1, Halvings, Even, Odd),
    Sum is Even + Odd,
    rounded_big(Sum, -Bits, Bits, Small),
    Power is 1 << Halvings,
    big_power(Small, Power, Bits, Big).
big_function(sin, X, Bits, Sine) :- big_cosine_sine(X, Bits, _, Sine).
big_function(cos, X, Bits, Cosine) :- big_cosine_sine(X, Bits, Cosine, _).
big_function(ln, big(M, E), Bits, Big) :-
    M > 0,
    big_magnitude(big(M, E), Size),
    Scaled is E - Size,
    big_float(big(M, Scaled), Mantissa),
    Guess is log(Mantissa) + Size*log(2.0),
    inverse_by_iteration(ln, big(M, E), Guess, Bits, Big).
big_function(atan, X, Bits, Big) :-
    big_float(X, Float),
    Guess is atan(Float),
    inverse_by_iteration(atan, X, Guess, Bits, Big).

inverse_by_iteration(Name, X, Guess, Bits, Big) :-
    Scaled is truncate(Guess * 2.0**50),
    rounded_big(Scaled, -50, Bits, Start),
    iterated_inverse(Name, X, Start, 45, Bits, Big).

% Each correction trebles the number of good bits.
iterated_inverse(Name, X, Y, Good, Bits, Big) :-
    (   Good >= Bits -> Big = Y
    ;   inverse_correction(Name, X, Y, Bits, Correction),
        approximation(Y + Correction, Bits, Better),
        Trebled is 3*Good,
        iterated_inverse(Name, X, Better, Trebled, Bits, Big)
    ).

inverse_correction(ln, X, Y, Bits, 2*(X - Z)/(X + Z)) :- big_function(exp, Y, Bits, Z).
inverse_correction(atan, X, Y, Bits, (X*C - S)/(C + X*S)) :- big_cosine_sine(Y, Bits, C, S).

big_cosine_sine(X, Bits, Cosine, Sine) :-
    halved_series(X, Bits, -1, Halvings, C0, S0),
    doubled_angle(Halvings, Bits, C0, S0, C, S),
    rounded_big(C, -Bits, Bits, Cosine),
    rounded_big(S, -Bits, Bits, Sine).

doubled_angle(Times, Bits, C0, S0, C, S) :-
    (   Times =:= 0 -> C = C0, S = S0
    ;   C1 is (C0*C0 - S0*S0) >> Bits,
        S1 is (2*C0*S0) >> Bits,
        Left is Times - 1,
        doubled_angle(Left, Bits, C1, S1, C, S)
    ).

% The even and odd halves of the exponential series, in fixed point, at X halved until it is
% small. With Sign = -1 they are the cosine and the sine.
halved_series(big(M, E), Bits, Sign, Halvings, Even, Odd) :-
    big_magnitude(big(M, E), Size),
    ( Size > 40 -> throw(algebra(too_large)) ; true ),
    Halvings is max(0, Size + 8),
    shifted(M, E + Bits - Halvings, X),
    One is 1 << Bits,
    series_halves(One, 1, X, Sign, Bits, 0, 0, Even, Odd).

series_halves(Term, K, X, Sign, Bits, Even0, Odd0, Even, Odd) :-
    (   Term =:= 0 -> Even = Even0, Odd = Odd0
    ;   OddTerm is ((Term*X) >> Bits) // K,
        Next is Sign * ((OddTerm*X) >> Bits) // (K+1),
        Even1 is Even0 + Term,
        Odd1 is Odd0 + OddTerm,
        K1 is K + 2,
        series_halves(Next, K1, X, Sign, Bits, Even1, Odd1, Even, Odd)
    ).
