% What is known of an expression's sign, wherever it is defined: zero, positive, negative,
% nonnegative, nonpositive or unknown. The sign of a constant is always one of the first three.

expression_sign(E, Sign) :- expression_sum(E, Sum), sum_sign(Sum, Sign).

sum_sign(Sum, Sign) :-
    maplist(monomial_sign, Sum, Signs),
    foldl(sign_plus, Signs, zero, Evident),
    (   Evident \== unknown -> Sign = Evident
    ;   constant(Sum) -> sum_expression(Sum, E), measured_sign(E, Sign)
    ;   sum_square_root(Sum, _) -> Sign = nonnegative
    ;   Sign = unknown
    ).

measured_sign(E, Sign) :- constant_sign(E, Number), number_sign(Number, Sign).

number_sign(-1, negative).
number_sign(0, zero).
number_sign(1, positive).

monomial_sign(Factors-C, Sign) :-
    ( negative_fraction(C) -> Sign0 = negative ; Sign0 = positive ),
    foldl(times_factor_sign, Factors, Sign0, Sign).

times_factor_sign(Factor, Sign0, Sign) :- factor_sign(Factor, Next), sign_times(Sign0, Next, Sign).

factor_sign(Kernel-K, Sign) :-
    kernel_sign(Kernel, Base),
    (   \+ even_numerator(K), \+ even_denominator(K) -> Sign = Base
    ;   ( strict_sign(Base) ; negative_fraction(K) ) -> Sign = positive
    ;   Sign = nonnegative
    ).

kernel_sign(Kernel, Sign) :-
    (   ( integer(Kernel) ; positive_kernel(Kernel) ) -> Sign = positive
    ;   Kernel = group(Sum) -> sum_sign(Sum, Sign)
    ;   Kernel = log(B, A), integer(A), ( B == e ; integer(B) ) -> Sign = positive
    ;   constant(Kernel) -> measured_sign(Kernel, Sign)
    ;   ( Kernel = abs(_) ; Kernel = acos(_) ) -> Sign = nonnegative
    ;   Sign = unknown
    ).

positive_kernel(e).
positive_kernel(pi).
positive_kernel(_^_).
positive_kernel(cosh(_)).
positive_kernel(sech(_)).

% sign_shape(Sign, Direction, Strictness)
sign_shape(positive, 1, strict).
sign_shape(negative, -1, strict).
sign_shape(nonnegative, 1, weak).
sign_shape(nonpositive, -1, weak).

strict_sign(Sign) :- sign_shape(Sign, _, strict).

never_negative(Sign) :- ( Sign == zero -> true ; sign_shape(Sign, 1, _) ).

never_positive(Sign) :- ( Sign == zero -> true ; sign_shape(Sign, -1, _) ).

sign_plus(A, B, Sign) :-
    (   A == zero -> Sign = B
    ;   B == zero -> Sign = A
    ;   sign_shape(A, Direction, Strictness), sign_shape(B, Direction, _)
    ->  ( Strictness == strict -> Sign = A ; Sign = B )
    ;   Sign = unknown
    ).

sign_times(A, B, Sign) :-
    (   ( A == zero ; B == zero ) -> Sign = zero
    ;   sign_shape(A, I, S), sign_shape(B, J, T),
        Direction is I*J,
        ( S == T -> Strictness = S ; Strictness = weak ),
        sign_shape(Product, Direction, Strictness)
    ->  Sign = Product
    ;   Sign = unknown
    ).

%!  decided(+Condition, -Truth) is det.
%   Truth is true, false or unknown. A condition compares expressions with >, >=, <, =<, \= or =.
%
%       ?- decided(a^2 + 1 > 0, Truth).
%       Truth = true.
decided(Condition, Truth) :-
    Condition =.. [Relation, A, B],
    expression_sign(A - B, Sign),
    relation_signs(Relation, Allowed),
    possible_signs(Sign, Possible),
    (   subtract(Possible, Allowed, []) -> Truth = true
    ;   subtract(Possible, Allowed, Possible) -> Truth = false
    ;   Truth = unknown
    ).

certain(Condition) :- decided(Condition, true).

relation_signs(>, [positive]).
relation_signs(>=, [zero, positive]).
relation_signs(<, [negative]).
relation_signs(=<, [negative, zero]).
relation_signs(\=, [negative, positive]).
relation_signs(=, [zero]).

possible_signs(zero, [zero]).
possible_signs(positive, [positive]).
possible_signs(negative, [negative]).
possible_signs(nonnegative, [zero, positive]).
possible_signs(nonpositive, [negative, zero]).
possible_signs(unknown, [negative, zero, positive]).
