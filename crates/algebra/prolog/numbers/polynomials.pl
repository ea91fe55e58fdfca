% Polynomials with fractions for coefficients, as lists with the highest power first.

%!  primitive_polynomial(+Fractions, -Integers) is det.
%   The multiple whose coefficients are coprime integers, the first positive.
primitive_polynomial([Lead|Rest], Integers) :-
    fractions_gcd([Lead|Rest], Gcd),
    fraction_sign(Lead, Sign),
    exactly(Sign/Gcd, Scale),
    maplist(fraction_times(Scale), [Lead|Rest], Integers).

polynomial_division(Dividend, [Lead|Divisor], Quotient, Remainder) :-
    (   Dividend = [First|Rest],
        exactly(First/Lead, Q),
        less_multiple(Divisor, Q, Rest, Reduced)
    ->  Quotient = [Q|More],
        polynomial_division(Reduced, [Lead|Divisor], More, Remainder)
    ;   Quotient = [],
        without_leading_zeros(Dividend, Remainder)
    ).

less_multiple([], _, Rest, Rest).
less_multiple([D|Ds], Q, [A|As], [B|Bs]) :- exactly(A - Q*D, B), less_multiple(Ds, Q, As, Bs).

without_leading_zeros(Padded, Polynomial) :-
    ( Padded = [0|Rest] -> without_leading_zeros(Rest, Polynomial) ; Polynomial = Padded ).

% The value at P/Q, times the power of Q that makes it whole.
scaled_value(Polynomial, P, Q, Value) :- foldl(horner_step(P, Q), Polynomial, 0-1, Value-_).

horner_step(P, Q, A, Value0-Scale0, Value-Scale) :-
    Value is Value0*P + A*Scale0,
    Scale is Scale0*Q.

signed_member(Signed, Magnitudes) :- member(M, Magnitudes), ( Signed = M ; Signed is -M ).

divides(D, N) :- ( D =:= 0 -> N =:= 0 ; N mod D =:= 0 ).

%!  linear_factor(+Integers, -Factor) is nondet.
%   A root P/Q has P dividing the last coefficient and Q the first.
%
%       ?- linear_factor([2, -3, -11, 6], Factor).
%       Factor = [1, 2] ; Factor = [1, -3] ; Factor = [2, -1].
linear_factor(Polynomial, Factor) :-
    (   last(Polynomial, 0) -> Factor = [1, 0]
    ;   end_coefficients(Polynomial, Q, Constant),
        gcd(Q, Constant) =:= 1,
        scaled_value(Polynomial, -Constant, Q, 0),
        Factor = [Q, Constant]
    ).

end_coefficients([Lead|Rest], First, Last) :-
    last(Rest, Constant),
    Constant =\= 0,
    integer_divisors(Lead, Firsts),
    integer_divisors(Constant, Lasts),
    few_combinations(Firsts, Lasts),
    member(First, Firsts),
    signed_member(Last, Lasts).

few_combinations(As, Bs) :- length(As, M), length(Bs, N), M*N =< 50000.

%!  linear_factors(+Integers, -Factors, -Rest) is det.
linear_factors(Polynomial, Factors, Rest) :-
    (   Polynomial = [_, _|_], linear_factor(Polynomial, Factor)
    ->  polynomial_division(Polynomial, Factor, Quotient, []),
        Factors = [Factor|More],
        linear_factors(Quotient, More, Rest)
    ;   Factors = [], Rest = Polynomial
    ).

%!  quadratic_factor(+Integers, -Factor, -Quotient) is nondet.
%   Kronecker's method: a factor's value at any integer divides the polynomial's.
quadratic_factor(Polynomial, [A, B, C], Quotient) :-
    scaled_value(Polynomial, 1, 1, AtOne),
    scaled_value(Polynomial, -1, 1, AtMinusOne),
    scaled_value(Polynomial, 2, 1, AtTwo),
    AtOne =\= 0,
    integer_divisors(AtOne, Values),
    findall(First-Last, end_coefficients(Polynomial, First, Last), Ends),
    few_combinations(Ends, Values),
    member(A-C, Ends),
    signed_member(Value, Values),
    B is Value - A - C,
    divides(A - B + C, AtMinusOne),
    divides(4*A + 2*B + C, AtTwo),
    polynomial_division(Polynomial, [A, B, C], Quotient, []).

%!  sturm_chain(+Polynomial, -Chain) is det.
%   The last of the chain is the product of the polynomial's repeated factors.
sturm_chain(Polynomial, [Polynomial|Chain]) :-
    polynomial_derivative(Polynomial, Derivative),
    negated_remainders(Polynomial, Derivative, Chain).

polynomial_derivative([A|As], Derivative) :-
    (   As == [] -> Derivative = []
    ;   length(As, Power), exactly(A*Power, B), Derivative = [B|Bs], polynomial_derivative(As, Bs)
    ).

negated_remainders(A, B, Chain) :-
    (   B == [] -> Chain = []
    ;   fractions_gcd(B, Gcd),
        exactly(1/Gcd, Scale),
        maplist(fraction_times(Scale), B, Small),
        polynomial_division(A, Small, _, Remainder),
        maplist(fraction_times(-1), Remainder, C),
        Chain = [Small|More],
        negated_remainders(Small, C, More)
    ).

%!  real_root_count(+Polynomial, -Count) is det.
%   By Sturm's theorem.
real_root_count(Polynomial, Count) :-
    sturm_chain(Polynomial, [First|Chain]),
    foldl(sturm_change, Chain, First-0, _-Count).

% Neighbours whose degrees differ by an odd number change sign at just one of the two infinities.
sturm_change([B|Bs], [A|As]-Count0, [B|Bs]-Count) :-
    length(As, M),
    length(Bs, N),
    exactly(A*B, Product),
    fraction_sign(Product, Sign),
    Count is Count0 + Sign * ((M - N) mod 2).
