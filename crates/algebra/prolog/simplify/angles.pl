% The circular functions and their inverses in normal form, with exact values at the usual angles.
% A *turn* here is an angle as a fraction of pi.

sum_circular(Name, Angle, Sum) :-
    ( select([pi-1]-Turn, Angle, Rest) -> true ; Turn = 0, Rest = Angle ),
    (   Name == tan, constant(Angle), sum_circular(cos, Angle, Cosine), sum_sign(Cosine, zero)
    ->  throw(algebra(undefined))
    ;   Rest == [] -> circular_at_turn(Name, Turn, Sum)
    ;   sum_orientation(Rest, -1, _)
    ->  sum_scaled(Angle, -1, Opposite),
        sum_circular(Name, Opposite, Mirrored),
        ( Name == cos -> Sum = Mirrored ; sum_scaled(Mirrored, -1, Sum) )
    ;   Turn \== 0, exactly(2*Turn, Quarters), integer(Quarters)
    ->  sum_expression(Rest, U), quarter_turns(Name, Quarters, U, E), expression_sum(E, Sum)
    ;   Turn == 0, Rest = [[Inverse-1]-1], circular_of_inverse(Name, Inverse, E)
    ->  expression_sum(E, Sum)
    ;   function_sum(Name, Angle, Sum)
    ).

quarter_turns(sin, Quarters, U, E) :-
    I is Quarters mod 4, nth0(I, [sin(U), cos(U), -sin(U), -cos(U)], E).
quarter_turns(cos, Quarters, U, E) :- Next is Quarters + 1, quarter_turns(sin, Next, U, E).
quarter_turns(tan, Quarters, U, E) :- I is Quarters mod 2, nth0(I, [tan(U), -cot(U)], E).

circular_of_inverse(sin, asin(U), U).
circular_of_inverse(sin, acos(U), sqrt(1 - U^2)).
circular_of_inverse(sin, atan(U), U/sqrt(1 + U^2)).
circular_of_inverse(cos, asin(U), sqrt(1 - U^2)).
circular_of_inverse(cos, acos(U), U).
circular_of_inverse(cos, atan(U), 1/sqrt(1 + U^2)).
circular_of_inverse(tan, asin(U), U/sqrt(1 - U^2)).
circular_of_inverse(tan, acos(U), sqrt(1 - U^2)/U).
circular_of_inverse(tan, atan(U), U).

circular_at_turn(Name, Turn, Sum) :-
    exactly(Turn + 1/2, Shifted),
    fraction_floor(Shifted, Halves),
    exactly(Turn - Halves, Near),
    exactly(abs(Near), Acute),
    ( Name \== tan, Halves mod 2 =:= 1 -> Flip = -1 ; Flip = 1 ),
    ( Name \== cos, negative_fraction(Near) -> Sign is -Flip ; Sign = Flip ),
    (   acute_value(Name, Acute, E) -> expression_sum(E, Value)
    ;   function_sum(Name, [[pi-1]-Acute], Value)
    ),
    sum_scaled(Value, Sign, Sum).

acute_value(sin, Turn, E) :- sine_at_turn(Turn, E).
acute_value(cos, Turn, E) :- exactly(1/2 - Turn, Complement), sine_at_turn(Complement, E).
acute_value(tan, Turn, E) :-
    (   Turn == 1/8 -> E = sqrt(2) - 1
    ;   Turn == 3/8 -> E = sqrt(2) + 1
    ;   acute_value(sin, Turn, S), acute_value(cos, Turn, C), E = S/C
    ).

sine_at_turn(0, 0).
sine_at_turn(1/12, (sqrt(6) - sqrt(2))/4).
sine_at_turn(1/10, (sqrt(5) - 1)/4).
sine_at_turn(1/6, 1/2).
sine_at_turn(1/4, sqrt(2)/2).
sine_at_turn(3/10, (sqrt(5) + 1)/4).
sine_at_turn(1/3, sqrt(3)/2).
sine_at_turn(5/12, (sqrt(6) + sqrt(2))/4).
sine_at_turn(1/2, 1).

sum_inverse_circular(Name, Argument, Sum) :-
    sum_expression(Argument, E),
    (   \+ constant(E) -> function_sum(Name, Argument, Sum)
    ;   Name \== atan, decided(abs(E) > 1, true) -> throw(algebra(undefined))
    ;   recognised_turn(Name, E, Turn) -> sum_scaled([[pi-1]-1], Turn, Sum)
    ;   Name \== acos, sum_sign(Argument, negative)
    ->  sum_scaled(Argument, -1, Opposite),
        function_sum(Name, Opposite, Mirrored),
        sum_scaled(Mirrored, -1, Sum)
    ;   function_sum(Name, Argument, Sum)
    ).

% Floats suggest the angle, and its sine, cosine or tangent confirms it.
recognised_turn(Inverse, E, Turn) :-
    constant_float(E, Float),
    Guess =.. [Inverse, Float],
    Estimate is Guess/pi,
    between(1, 60, D),
    N is round(Estimate*D),
    abs(Estimate*D - N) < 1.0e-9,
    !,
    ratio_fraction(N, D, Turn),
    \+ ( Inverse == atan, D =:= 2 ),
    memberchk(Inverse-Name, [asin-sin, acos-cos, atan-tan]),
    Value =.. [Name, Turn*pi],
    decided(Value \= E, false).
