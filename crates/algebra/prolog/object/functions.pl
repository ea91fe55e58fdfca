% Object level: what the functions mean, and where they are defined.

:- multifile(definition/2).
:- multifile(requirement/2).

%!  definition(+Function, -Meaning) is semidet.
%   Every function comes down to arithmetic, abs, log, sin, cos, asin, acos and atan.
definition(sqrt(U), U^(1/2)).
definition(cbrt(U), U^(1/3)).
definition(exp(U), e^U).
definition(ln(U), log(e, U)).
definition(tan(U), sin(U)/cos(U)).
definition(sec(U), 1/cos(U)).
definition(csc(U), 1/sin(U)).
definition(cot(U), cos(U)/sin(U)).
definition(sinh(U), (e^U - e^(-U))/2).
definition(cosh(U), (e^U + e^(-U))/2).
definition(tanh(U), (e^(2*U) - 1)/(e^(2*U) + 1)).
definition(sech(U), 2*e^U/(e^(2*U) + 1)).
definition(csch(U), 2*e^U/(e^(2*U) - 1)).
definition(coth(U), (e^(2*U) + 1)/(e^(2*U) - 1)).
definition(asinh(U), ln(U + sqrt(U^2 + 1))).
definition(acosh(U), ln(U + sqrt(U^2 - 1))).
definition(atanh(U), ln((1 + U)/(1 - U))/2).

hyperbolic(Name) :- memberchk(Name, [sinh, cosh, tanh, sech, csch, coth]).

circular(Name) :- memberchk(Name, [sin, cos, tan, sec, csc, cot]).

%!  requirement(+Expression, -Condition) is nondet.
%   The outermost operation of Expression has a real value only under Condition. A function with
%   no clause here has the requirements of its definition.
requirement(_/V, V \= 0).
requirement(U^K, Condition) :-
    simplified(K, Exponent),
    (   \+ fraction(Exponent) -> constant(Exponent), Condition = (U >= 0)
    ;   even_denominator(Exponent), Condition = (U >= 0)
    ;   \+ fraction_sign(Exponent, 1), Condition = (U \= 0)
    ).
requirement(log(_, U), U > 0).
requirement(log(B, _), B > 0).
requirement(log(B, _), B \= 1).
requirement(asin(U), abs(U) =< 1).
requirement(acos(U), abs(U) =< 1).
requirement(acosh(U), U >= 1).
requirement(atanh(U), abs(U) < 1).
requirement(asinh(_), 0 = 0).
