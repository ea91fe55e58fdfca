% Meta level: removing roots and absolute values. Both can gain roots, which the check rejects.

%!  radical_removed(+Sum, +X, -Radicand, -Formula) is semidet.
%   Takes the largest root first, since it may hold others.
radical_removed(Sum, X, Radicand, Formula) :-
    findall(Size-Kernel,
            (   member(Factors-_, Sum), member(Kernel-_/_, Factors),
                Kernel \= _^_, occurs_in(X, Kernel), expression_size(Kernel, Size)
            ),
            Sized),
    max_member(_-Kernel, Sized),
    kernel_expression(Kernel, Radicand),
    maplist(kernel_exponent(Kernel), Sum, Exponents),
    fractions_gcd([1|Exponents], 1/Finest),
    ( Finest mod 2 =:= 0 -> Order = 2 ; Order = Finest ),
    Order =< 7,
    exactly(Order/Finest, Inner),
    maplist(root_power(Kernel, Finest, Order), Sum, Pairs),
    sorted_groups(Pairs, Groups),
    maplist(group_expression, Groups, Powers),
    factor_expression(Kernel-Inner, Under),
    radical_rule(Order, Under, Powers, Raised),
    guarded_against_identity(Raised, Powers, Formula).

% The monomial is a multiple of the Kth power of the root, with K below the root's order.
root_power(Kernel, Finest, Order, Factors-C, K-(Rest-C)) :-
    kernel_exponent(Kernel, Factors-C, Exponent),
    exactly(Exponent*Finest, Steps),
    K is Steps mod Order,
    exactly(-K/Finest, Removed),
    factors_power([Kernel-1], Removed, Inverse),
    factors_product(Factors, Inverse, Rest).

group_expression(K-Monomials, K-E) :- msort(Monomials, Sum), sum_expression(Sum, E).

% If the squares are identical, the sides are equal or opposite on whole intervals. Where they are
% opposite they can still meet, at 0.
guarded_against_identity(Raised, [0-A|_], Formula) :-
    (   Raised = if(_, L = R), expression_sum(L - R, []) -> Formula = (true ; A = 0)
    ;   Formula = Raised
    ).

absolute_cases(X, E, abs(U), Formula) :-
    once(( inner_part_of(abs(U), E), occurs_in(X, U) )),
    findall(if(Condition, Case = 0),
            (   absolute_value_rule(abs(U), Condition, Value),
                replaced(abs(U), Value, E, Raw),
                normalised(Raw, Case)
            ),
            Cases),
    alternatives(Cases, Formula).
