% Meta level: bringing a trigonometric equation down to one function of one angle.

%!  circular_method(+Sum, +Expression, +X, -Method, -Reason, -Formula) is nondet.
circular_method(_, E, X, factorisation, Reason, Product = 0) :-
    rewritten_somewhere(factorisation_rule, E, Once),
    ( Paired = Once ; rewritten_somewhere(factorisation_rule, Once, Paired) ),
    expression_sum(Paired, Sum),
    common_factor(Sum, X, Found, Product),
    Reason = ["with sums written as products, "|Found].
circular_method(_, E, X, collection, ["an identity leaves one term on each side"], Equation) :-
    collected(X, E, Collected),
    expression_sum(Collected, Sum),
    two_sides(Sum, Equation),
    equation_rule(Equation, _, _).
circular_method(_, E, X, homogenisation, ["a tangent is a sine over a cosine"], Changed = 0) :-
    rewritten_throughout(tangent_expanded(X), E, Changed),
    Changed \== E.
circular_method(Sum, E, X, homogenisation, ["every angle can be written with ", Angle],
                Changed = 0) :-
    offenders(Sum, X, Kernels),
    maplist(sinusoid_angle, Kernels, All),
    sort(All, Angles),
    Angles = [_, _|_],
    common_angle(Angles, X, Unit),
    sum_expression(Unit, Angle),
    rewritten_throughout(angle_expanded(X, Unit), E, Expanded),
    normalised(Expanded, Changed).
circular_method(_, E, X, homogenisation, [Function^2, " is ", Other], Changed = 0) :-
    square_rule(Function^2, Other),
    once(( part_of(sin(U), E), occurs_in(X, U), occurs_in(cos(U), E) )),
    arg(1, Function, U),
    rewritten_throughout(even_power_replaced(Function, Other), E, Replaced),
    absent_from(Function, Replaced),
    normalised(Replaced, Changed).
circular_method(Sum, _, X, homogenisation,
                ["dividing by a power of ", cos(U), " leaves only ", tan(U)], Formula) :-
    sine_cosine_terms(Sum, X, U, Terms),
    terms_degree(Terms, Degree),
    forall(member(term(_, I, J), Terms), (Degree - I - J) mod 2 =:= 0),
    T = new_unknown,
    findall(C * T^I * (1 + T^2)^K,
            ( member(term(C, I, J), Terms), K is (Degree - I - J) // 2 ),
            New),
    tangent_formula(New, Degree, U, Formula).
circular_method(Sum, _, X, homogenisation,
                [sin(U), " and ", cos(U), " are rational in ", tan(Half)], Formula) :-
    sine_cosine_terms(Sum, X, U, Terms),
    terms_degree(Terms, Degree),
    half_angle_rule(new_unknown, Sine, Cosine, Below),
    findall(C * Sine^I * Cosine^J * Below^K,
            ( member(term(C, I, J), Terms), K is Degree - I - J ),
            New),
    normalised(U/2, Half),
    Doubled is 2*Degree,
    tangent_formula(New, Doubled, Half, Formula).
circular_method(Sum, _, X, cancellation, ["the sine of the left side must be 0"], Sine = 0) :-
    offenders(Sum, X, Kernels),
    forall(member(Kernel, Kernels), circular_of_inverse(sin, Kernel, _)),
    partition(occurs_in(X), Sum, Varying, Fixed),
    sum_content(Varying, Content, Whole),
    sum_expression(Fixed, Shift),
    foldl(turned_by_inverse, Whole, cos(Shift/Content)-sin(Shift/Content), _-Raw),
    normalised(Raw, Sine),
    Sine \== 0.

even_power_replaced(Base, Square, Base^K, Square^J) :- integer(K), K mod 2 =:= 0, J is K // 2.

tangent_expanded(X, tan(U), Quotient) :- occurs_in(X, U), definition(tan(U), Quotient).

% a*sin(u) + b*cos(u) = 0 is simpler as a tangent than as one sine.
tangent_suffices(Sum, X) :-
    sine_cosine_terms(Sum, X, _, Terms),
    forall(member(term(_, I, J), Terms), I + J =:= 1).

sinusoid_angle(sin(U), Angle) :- expression_sum(U, Angle).
sinusoid_angle(cos(U), Angle) :- expression_sum(U, Angle).

% Each angle is a whole multiple of Unit, plus a constant.
common_angle(Angles, X, Unit) :-
    maplist(include(occurs_in(X)), Angles, [First|Rest]),
    maplist(sum_multiple(First), Rest, Ratios),
    fractions_gcd([1|Ratios], Gcd),
    forall(member(Ratio, [1|Ratios]), ( exactly(abs(Ratio/Gcd), Times), Times =< 12 )),
    sum_scaled(First, Gcd, Unit).

sum_multiple([Factors-C|Rest], Multiple, Ratio) :-
    Multiple = [Factors-D|_],
    exactly(D/C, Ratio),
    sum_scaled([Factors-C|Rest], Ratio, Multiple).

angle_expanded(X, Unit, Old, New) :-
    sinusoid_angle(Old, Angle),
    partition(occurs_in(X), Angle, Varying, Fixed),
    sum_multiple(Unit, Varying, Times),
    maplist(sum_expression, [Unit, Fixed], [U, Shift]),
    turned(Times, U, cos(Shift)-sin(Shift), Cosine-Sine),
    ( Old = sin(_) -> New = Sine ; New = Cosine ).

turned_by_inverse([Inverse-1]-Times, Start, End) :-
    abs(Times) =< 4,
    turned(Times, Inverse, Start, End).

% From the cosine and sine of an angle to those of the angle plus Times*U.
turned(Times, U, Cosine0-Sine0, End) :-
    (   Times =:= 0 -> End = Cosine0-Sine0
    ;   Direction is sign(Times),
        maplist(added_angle(Direction*U, Cosine0, Sine0), [cos, sin], [Cosine, Sine]),
        Left is Times - Direction,
        turned(Left, U, Cosine-Sine, End)
    ).

added_angle(U, Cosine, Sine, Name, E) :-
    Old =.. [Name, so_far + U],
    addition_rule(Old, New),
    foldl(replaced, [cos(so_far), sin(so_far)], [Cosine, Sine], New, Raw),
    normalised(Raw, E).

%!  sine_cosine_terms(+Sum, +X, -U, -Terms) is semidet.
%   Sum adds up C * sin(U)^I * cos(U)^J for each term(C, I, J), and X occurs only in U.
sine_cosine_terms(Sum, X, U, Terms) :-
    offenders(Sum, X, [cos(U), sin(U)]),
    maplist(sine_cosine_term(X, U), Sum, Terms).

sine_cosine_term(X, U, Monomial, term(C, I, J)) :-
    kernel_exponent(sin(U), Monomial, I),
    kernel_exponent(cos(U), Monomial, J),
    integer(I), I >= 0,
    integer(J), J >= 0,
    varying_and_fixed(X, Monomial, _-Fixed),
    monomial_expression(Fixed, C).

terms_degree(Terms, Degree) :- aggregate_all(max(I + J), member(term(_, I, J), Terms), Degree).

terms_normalised(Terms, E) :- joined(+, Terms, 0, Raw), normalised(Raw, E).

% If the polynomial in the tangent falls short of its degree, there are roots where the cosine is 0.
tangent_formula(Terms, Degree, U, Formula) :-
    terms_normalised(Terms, E),
    expression_sum(E, Sum),
    Changed = where(E = 0, new_unknown = tan(U)),
    (   sum_by_powers(Sum, new_unknown, Powers), memberchk(Degree-Lead, Powers)
    ->  sum_expression(Lead, C), Formula = assuming(C \= 0, Changed)
    ;   Formula = (Changed ; cos(U) = 0)
    ).
