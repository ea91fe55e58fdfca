% Object level: identities. Each right side equals the left wherever that is defined.
%
% The meta level matches a sum or a product of two against any two terms or factors, in either
% order, and reads a term with no coefficient as 1*Term.

:- multifile(collection_rule/2).
:- multifile(attraction_rule/2).
:- multifile(factorisation_rule/2).

%!  collection_rule(+Old, -New) is nondet.
%   New has fewer occurrences of some part of Old.
collection_rule(sin(U)*cos(U), sin(2*U)/2).
collection_rule(A*sin(U) + B*cos(U), A*sqrt(1 + (B/A)^2)*sin(U + atan(B/A))) :- constant(A).
collection_rule(A*asin(U) + B*acos(U), (A - B)*asin(U) + B*pi/2).

%!  attraction_rule(+Old, -New) is nondet.
%   New holds two parts of Old closer together.
attraction_rule(A*ln(U) + C*ln(V), G*ln(W)) :- powers_combined(U^A, V^C, W^G).
attraction_rule(A*log(B, U) + C*log(B, V), G*log(B, W)) :- powers_combined(U^A, V^C, W^G).

% U^A * V^C is W^G, with whole powers in W.
powers_combined(U^A0, V^C0, W^G) :-
    simplified(A0, A),
    simplified(C0, C),
    fraction_sign(A, 1),
    fraction(C),
    exactly(gcd(A, C), G),
    exactly(A/G, M),
    exactly(abs(C)/G, N),
    ( M == 1 -> P = U ; P = U^M ),
    ( N == 1 -> Q = V ; Q = V^N ),
    ( negative_fraction(C) -> W = P/Q ; W = P*Q ).

%!  factorisation_rule(+Old, -New) is nondet.
%   Old is a sum and New a product.
factorisation_rule(A*sin(U) + A*sin(V), 2*A*sin((U + V)/2)*cos((U - V)/2)).
factorisation_rule(A*sin(U) - A*sin(V), 2*A*cos((U + V)/2)*sin((U - V)/2)).
factorisation_rule(A*cos(U) + A*cos(V), 2*A*cos((U + V)/2)*cos((U - V)/2)).
factorisation_rule(A*cos(U) - A*cos(V), -2*A*sin((U + V)/2)*sin((U - V)/2)).

base_change_rule(log(A, U), B, log(B, U)/log(B, A)).
base_change_rule(ln(U), B, log(B, U)/log(B, e)).

% A power of a positive U, written with the logarithm of U to base B.
exchange_rule(U^V, B, A^log(B, U)) :- constant(B^V), simplified(B^V, A).
exchange_rule(U^V, B, B^(V*log(B, U))).

addition_rule(sin(U + V), sin(U)*cos(V) + cos(U)*sin(V)).
addition_rule(cos(U + V), cos(U)*cos(V) - sin(U)*sin(V)).

square_rule(cos(U)^2, 1 - sin(U)^2).
square_rule(sin(U)^2, 1 - cos(U)^2).

%!  half_angle_rule(?T, -Sine, -Cosine, -Denominator) is det.
%   With T = tan(U/2), sin(U) is Sine/Denominator and cos(U) is Cosine/Denominator.
half_angle_rule(T, 2*T, 1 - T^2, 1 + T^2).
