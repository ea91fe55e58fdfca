% Object level: undoing the outermost operation of an equation's left side.
%
% Object rules say what follows from an equation, and nothing of when to use them. What follows is
% a *formula*:
%
%   L = R                   an equation
%   F ; G                   either
%   if(Condition, F)        F; where the condition fails there is no solution
%   assuming(Condition, F)  F; where the condition fails the rule says nothing
%   true, false             every value, and none
%
% In a formula, `any_integer` ranges over the integers. A rule may gain roots but must lose none.

:- multifile(isolation_rule/3).

%!  isolation_rule(-Argument, +Equation, -Formula) is nondet.
%   Formula is Equation solved for one Argument of its left side.
%
%       ?- isolation_rule(U, sqrt(x + 7) = 3, Formula).
%       U = x+7, Formula = if(3>=0, x+7=3^2).
isolation_rule(U, -U = W, U = -W).
isolation_rule(U, U + V = W, U = W - V).
isolation_rule(V, U + V = W, V = W - U).
isolation_rule(U, U - V = W, U = W + V).
isolation_rule(V, U - V = W, V = U - W).
isolation_rule(U, U * V = W, assuming(V \= 0, U = W/V)).
isolation_rule(V, U * V = W, assuming(U \= 0, V = W/U)).
isolation_rule(U, U / V = W, U = W*V).
isolation_rule(V, U / V = W, assuming(U \= 0, if(W \= 0, V = U/W))).

isolation_rule(U, U^K = W, Formula) :-
    fraction_sign(K, Sign),
    Root = W^(1/K),
    (   Sign =:= -1 -> exactly(-K, J), Formula = if(W \= 0, U^J = 1/W)
    ;   Sign =:= 1,
        (   even_numerator(K)
        ->  either_root(Root, Either), Formula = if(W >= 0, (U = -Either ; U = Either))
        ;   even_denominator(K) -> Formula = if(W >= 0, U = Root)
        ;   Formula = (U = Root)
        )
    ).
isolation_rule(U, U^K = W, Formula) :-
    \+ fraction(K),
    (   \+ constant(K) -> Formula = assuming(U > 0, assuming(K \= 0, if(W > 0, U = W^(1/K))))
    ;   decided(K > 0, true) -> Formula = if(W >= 0, U = W^(1/K))
    ;   Formula = if(W > 0, U = W^(1/K))
    ).
isolation_rule(U, sqrt(U) = W, if(W >= 0, U = W^2)).
isolation_rule(U, cbrt(U) = W, U = W^3).
isolation_rule(U, abs(U) = W, if(W >= 0, (U = -W ; U = W))).

isolation_rule(U, B^U = W, assuming(B > 0, assuming(B \= 1, if(W > 0, U = log(B, W))))).
isolation_rule(U, exp(U) = W, if(W > 0, U = ln(W))).
isolation_rule(U, ln(U) = W, U = e^W).
isolation_rule(U, log(B, U) = W, U = B^W).
isolation_rule(B, log(B, U) = W, assuming(U \= 1, if(W \= 0, B = U^(1/W)))).

isolation_rule(U, sin(U) = 0, U = pi*any_integer).
isolation_rule(U, cos(U) = 0, U = pi/2 + pi*any_integer).
isolation_rule(U, sin(U) = W, U = W*pi/2 + 2*pi*any_integer) :- memberchk(W, [-1, 1]).
isolation_rule(U, cos(U) = W, U = acos(W) + 2*pi*any_integer) :- memberchk(W, [-1, 1]).
isolation_rule(U, sin(U) = W,
               if(abs(W) =< 1, ( U = asin(W) + 2*pi*any_integer
                               ; U = pi - asin(W) + 2*pi*any_integer ))).
isolation_rule(U, cos(U) = W,
               if(abs(W) =< 1, ( U = -acos(W) + 2*pi*any_integer
                               ; U = acos(W) + 2*pi*any_integer ))).
isolation_rule(U, tan(U) = W, U = atan(W) + pi*any_integer).
isolation_rule(U, sec(U) = W, if(W \= 0, cos(U) = 1/W)).
isolation_rule(U, csc(U) = W, if(W \= 0, sin(U) = 1/W)).
isolation_rule(U, cot(U) = W, Formula) :-
    ( W == 0 -> Formula = (cos(U) = 0) ; Formula = assuming(W \= 0, tan(U) = 1/W) ).
isolation_rule(U, asin(U) = W, if(abs(W) =< pi/2, U = sin(W))).
isolation_rule(U, acos(U) = W, if(W >= 0, if(W =< pi, U = cos(W)))).
isolation_rule(U, atan(U) = W, if(abs(W) < pi/2, U = tan(W))).

isolation_rule(U, sinh(U) = W, U = asinh(W)).
isolation_rule(U, cosh(U) = W, if(W >= 1, (U = -acosh(W) ; U = acosh(W)))).
isolation_rule(U, tanh(U) = W, if(abs(W) < 1, U = atanh(W))).
isolation_rule(U, sech(U) = W, if(W > 0, cosh(U) = 1/W)).
isolation_rule(U, csch(U) = W, if(W \= 0, sinh(U) = 1/W)).
isolation_rule(U, coth(U) = W, if(W \= 0, tanh(U) = 1/W)).
isolation_rule(U, asinh(U) = W, U = sinh(W)).
isolation_rule(U, acosh(U) = W, if(W >= 0, U = cosh(W))).
isolation_rule(U, atanh(U) = W, U = tanh(W)).
