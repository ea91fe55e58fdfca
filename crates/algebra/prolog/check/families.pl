% Checking the general solutions of a periodic equation. The members that lie in one period are
% checked one by one, and those that pass are gathered into as few families as possible.

periodic_findings(Equation, X, Values, Findings) :-
    letters(Equation, [X]),
    maplist(value_progression, Values, Progressions),
    phrase(periods(Equation, X), [Period0|Periods]),
    pairs_values(Progressions, Steps),
    append(Periods, Steps, Others),
    foldl(common_multiple, Others, Period0, Period),
    findall(Point, ( member(P, Progressions), progression_point(Period, P, Point) ), All),
    keysort(All, Sorted),
    distinct_phases(Sorted, Points),
    maplist(point_verdict(Equation, X), Points, Judged),
    keysort(Judged, ByVerdict),
    group_pairs_by_key(ByVerdict, Groups),
    once(part_of(int(N), Values)),
    findall(Finding,
            (   member(Verdict-Members, Groups),
                gathered(Members, Period, Families),
                member(_-Family, Families),
                family_finding(Verdict, Family, int(N), Finding)
            ),
            Findings).

% The value is Offset + Step*n, with a positive step.
value_progression(value(E, _), Offset-Step) :-
    expression_sum(E, Sum),
    letters(Sum, [int(N)]),
    sum_coefficients(Sum, int(N), [Signed, Offset]),
    sum_abs(Signed, Step).

% X occurs only in circular functions of linear angles, which repeat after these periods.
periods(E, X) -->
    (   { absent_from(X, E) } -> []
    ;   { E =.. [Name, U], circular(Name) },
        { expression_sum(U, Sum), sum_coefficients(Sum, X, [Rate, _]) }
    ->  { sum_abs(Rate, Speed), sum_over([[pi-1]-2], Speed, Period) },
        [Period]
    ;   { E \== X, E =.. [_|Args] },
        arguments_periods(Args, X)
    ).

arguments_periods([], _) --> [].
arguments_periods([E|Es], X) --> periods(E, X), arguments_periods(Es, X).

common_multiple(A, B, Multiple) :-
    sum_multiple(B, A, Ratio),
    exactly(lcm(Ratio, 1), Times),
    sum_scaled(B, Times, Multiple).

% A point is Phase-Sum, where the phase, from 0 to 1, is how far into the period it lies.
progression_point(Period, Offset-Step, Phase-Point) :-
    sum_multiple(Step, Period, Count),
    ( Count > 360 -> throw(algebra(too_large)) ; true ),
    periods_in(Offset, Period, Start),
    between(1, Count, J),
    I is J - 1,
    sum_scaled(Step, I, Advance),
    sum_plus(Offset, Advance, Point),
    Turns is Start + I/float(Count),
    Phase is Turns - floor(Turns + 1.0e-13).

periods_in(Sum, Period, Float) :-
    maplist(sum_expression, [Sum, Period], [A, B]),
    ( constant_float(A/B, Ratio) -> Float = Ratio ; throw(algebra(too_large)) ).

same_phase(A, B) :- abs(A - B - round(A - B)) < 1.0e-13.

distinct_phases([], []).
distinct_phases([A-P|Points], Distinct) :-
    (   Points = [B-Q|Rest], same_phase(A, B)
    ->  smallest([P, Q], Kept), distinct_phases([A-Kept|Rest], Distinct)
    ;   Distinct = [A-P|More], distinct_phases(Points, More)
    ).

point_verdict(Equation, X, Phase-Point, Verdict-(Phase-Point)) :-
    sum_expression(Point, Value),
    verdict(Equation, X, Value, Verdict).

% Takes out the longest evenly spaced cycle, again and again. Families come in order of offset.
gathered([], _, []).
gathered([Point|Points], Period, Families) :-
    length([Point|Points], Total),
    between(1, Total, I),
    Count is Total + 1 - I,
    member(Phase-_, [Point|Points]),
    Phase*Count < 1,
    partition(in_cycle(Phase, Count), [Point|Points], Cycle, Rest),
    length(Cycle, Count),
    !,
    exactly(1/Count, Share),
    sum_scaled(Period, Share, Step),
    pairs_values(Cycle, Members),
    smallest(Members, Member),
    periods_in(Member, Step, Steps),
    Back is -ceiling(Steps - 0.5 - 1.0e-9),
    sum_scaled(Step, Back, Retreat),
    sum_plus(Member, Retreat, Offset),
    Order is (Steps + Back)/Count,
    gathered(Rest, Period, More),
    keysort([Order-(Offset-Step)|More], Families).

in_cycle(Start, Count, Phase-_) :-
    same_phase(Start, Phase - round((Phase - Start)*Count)/float(Count)).

family_finding(Verdict, Offset-Step, N, Finding) :-
    maplist(sum_expression, [Offset, Step], [A, B]),
    simplified(A + B*N, E),
    (   Verdict == holds
    ->  constant_float(A, Value), constant_float(B, Period), Finding = family(E, Value, Period)
    ;   Finding = rejected(E, Verdict)
    ).

% The root is the member of a family for some value of its parameter.
within_family(Findings, root(Root, Value, [])) :-
    float(Value),
    member(family(E, _, _), Findings),
    value_progression(value(E, []), Offset-Step),
    expression_sum(Root, Sum),
    sum_minus(Sum, Offset, Gap),
    ( Gap == [] -> true ; sum_multiple(Step, Gap, Times), integer(Times) ).
