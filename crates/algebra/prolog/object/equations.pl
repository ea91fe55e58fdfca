% Object level: what follows from a whole equation. Formulas are described in isolation.pl.

:- multifile(equation_rule/3).

%!  equation_rule(+Equation, -Formula, -Reason) is nondet.
%   The meta level tries the equation either way round. Reason is shown with the step.
equation_rule(ln(U) = ln(V), U = V, "equal logarithms have equal arguments").
equation_rule(log(B, U) = log(B, V), U = V, "equal logarithms have equal arguments").
equation_rule(sqrt(U) = sqrt(V), if(U >= 0, U = V), "equal roots have equal arguments").
equation_rule(abs(U) = abs(V), (U = V ; U = -V), "the sides are equal or opposite").
equation_rule(B^U = B^V, Formula, "the sides are powers of one base") :-
    (   decided(B > 0, true), decided(B \= 1, true) -> Formula = (U = V)
    ;   Formula = (U = V ; B = 1 ; B = 0 ; B = -1)
    ).
equation_rule(B^U = 1, (U = 0 ; B = 1 ; B = -1),
              "a power is 1 only for exponent 0, or base 1 or -1").
equation_rule(U^K = V^K, Formula, "the sides have the same exponent") :-
    integer(K),
    K > 2,
    ( K mod 2 =:= 0 -> Formula = (U = V ; U = -V) ; Formula = (U = V) ).
equation_rule(sin(U) = sin(V), (U = V + 2*pi*any_integer ; U = pi - V + 2*pi*any_integer),
              "angles with equal sines are equal or supplementary").
equation_rule(cos(U) = cos(V), (U = V + 2*pi*any_integer ; U = -V + 2*pi*any_integer),
              "angles with equal cosines are equal or opposite").
equation_rule(tan(U) = tan(V), U = V + pi*any_integer,
              "angles with equal tangents differ by a multiple of pi").
equation_rule(sin(U) = cos(V), Formula, Reason) :-
    U \== V, equation_rule(cos(pi/2 - U) = cos(V), Formula, Reason).
equation_rule(sin(U) = -cos(V), Formula, Reason) :-
    U \== V, equation_rule(cos(pi/2 + U) = cos(V), Formula, Reason).
equation_rule(sin(U) = -sin(V), Formula, Reason) :-
    equation_rule(sin(U) = sin(-V), Formula, Reason).
equation_rule(cos(U) = -cos(V), Formula, Reason) :-
    equation_rule(cos(U) = cos(pi - V), Formula, Reason).
equation_rule(tan(U) = -tan(V), Formula, Reason) :-
    equation_rule(tan(U) = tan(-V), Formula, Reason).

%!  zero_rule(+Expression, -Parts) is semidet.
%   Expression is zero only if one of Parts is.
zero_rule(U*V, [U, V]).
zero_rule(U/_, [U]).
zero_rule(-U, [U]).
zero_rule(U^_, [U]).

%!  radical_rule(+Order, +Radicand, +Powers, -Formula) is semidet.
%   Frees an equation of the root T of Radicand. Its left side is the sum of Coefficient*T^K over
%   the K-Coefficient in Powers, and its right side is 0.
radical_rule(Order, R, [0-A, K-B], Formula) :-
    ( B == 1 -> Left = R^K ; Left = B^Order * R^K ),
    (   Order mod 2 =:= 0 -> Formula = if(A*B =< 0, Left = A^Order)
    ;   Formula = (Left = -(A^Order))
    ).
radical_rule(3, R, [0-A, 1-B, 2-C], A^3 + B^3*R + C^3*R^2 = 3*A*B*C*R).

absolute_value_rule(abs(U), U >= 0, U).
absolute_value_rule(abs(U), U < 0, -U).
