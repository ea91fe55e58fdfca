% Object level: the formulas for polynomial equations. Each takes the coefficients, highest power
% first, of a polynomial in X that equals 0.

linear_rule([A, B], X, assuming(A \= 0, X = -B/A)).

discriminant([A, B, C], B^2 - 4*A*C).

%!  quadratic_rule(+Coefficients, +Root, +X, -Formula) is det.
%   Root is either square root of the discriminant.
quadratic_rule([A, B, C], Root, X,
               assuming(A \= 0, if(D >= 0, (X = (-B - Root)/(2*A) ; X = (-B + Root)/(2*A))))) :-
    discriminant([A, B, C], D).

%!  cubic_rule(+Fractions, +X, -Formula) is semidet.
%   Cardano's formula for one real root, and Viete's for three.
cubic_rule([A, B, C, D], X, Formula) :-
    exactly(-B/(3*A), Shift),
    exactly(C/(3*A) - Shift^2, P),
    exactly(Shift^3 - (C*Shift + D)/(2*A), Q),
    exactly(Q^2 + P^3, Delta),
    (   fraction_sign(Delta, 1)
    ->  Formula = (X = Shift + cbrt(Q + sqrt(Delta)) + cbrt(Q - sqrt(Delta)))
    ;   fraction_sign(Delta, -1),
        Radius = 2*sqrt(-P),
        Angle = acos(Q/sqrt(-(P^3)))/3,
        Formula = ( X = Shift + Radius*cos(Angle + 2*pi/3)
                  ; X = Shift + Radius*cos(Angle - 2*pi/3)
                  ; X = Shift + Radius*cos(Angle)
                  )
    ).

%!  resolvent_cubic(+Fractions, -Resolvent) is semidet.
%   For a quartic whose first coefficient is 1.
resolvent_cubic([1, B, C, D, E], Resolvent) :-
    maplist(exactly, [1, -C, B*D - 4*E, 4*C*E - B^2*E - D^2], Resolvent).

%!  quartic_rule(+Fractions, +Y, +X, -Formula) is semidet.
%   Ferrari's difference of two squares, for a root Y of the resolvent.
quartic_rule([1, B, C, D, E], Y, X, (Square = -Line ; Square = Line)) :-
    Square = X^2 + B*X/2 + Y/2,
    exactly(B^2/4 - C + Y, M),
    (   M == 0 -> exactly(Y^2/4 - E, N), \+ negative_fraction(N), Line = sqrt(N)
    ;   fraction_sign(M, 1), Line = sqrt(M)*(X + (B*Y/2 - D)/(2*M))
    ).

%!  reciprocal_sum_rule(+K, +U, -Expression) is det.
%   X^K + 1/X^K, where U is X + 1/X.
reciprocal_sum_rule(K, U, Expression) :- reciprocal_sums(K, U, 2, U, Expression).

reciprocal_sums(K, U, This, Next, Expression) :-
    (   K =:= 0 -> Expression = This
    ;   normalised(U*Next - This, After), J is K - 1, reciprocal_sums(J, U, Next, After, Expression)
    ).
