% Checking a candidate that holds letters. It keeps the conditions under which it is a root.

general_finding(Equation, X, Assumed, value(E, Conditions), Finding) :-
    (   where_defined(conditional_finding(Equation, X, Assumed, E, Conditions, Found))
    ->  Finding = Found
    ;   Finding = unsolved(X = E)
    ).

conditional_finding(Equation, X, Assumed, E, Gathered, Finding) :-
    simplified(E, Root),
    (   broken_requirement(Equation, X, Root, Reason) -> Finding = rejected(Root, Reason)
    ;   root_conditions(Equation, X, Root, Gathered, Needed, NeededAt),
        (   nth0(I, NeededAt, Broken), decided(Broken, false)
        ->  nth0(I, Needed, Shown), Finding = rejected(Root, ["it needs ", Shown])
        ;   exclude(always_met, NeededAt, Undecided),
            maplist(condition_simplified, Undecided, Simple),
            findall(Part, ( member(C, Simple), condition_part(C, Part), \+ constant(Part) ), Parts),
            list_to_set(Parts, Distinct),
            append(Assumed, Distinct, Known),
            exclude(implied(Assumed, Known), Distinct, Conditions),
            replaced(X, Root, Equation-Assumed, EquationAt-AssumedAt),
            append(AssumedAt, Conditions, All),
            confirmed(EquationAt, All),
            root_finding(Root, Conditions, Finding)
        )
    ).

% What the equation's domain and the steps ask of X, and the same with the root for X.
root_conditions(Equation, X, Root, Gathered, Needed, NeededAt) :-
    findall(C, ( domain_condition(Equation, _, C) ; member(C, Gathered) ), Needed),
    replaced(X, Root, Needed, NeededAt).

% A condition that repeats with its parameter need be tried for one cycle only.
always_met(Condition) :-
    (   certain(Condition) -> true
    ;   letters(Condition, [int(N)]),
        phrase(periods(Condition, int(N)), Periods),
        foldl(common_multiple, Periods, [[]-1], [[]-Cycle]),
        Cycle =< 60,
        forall(between(1, Cycle, I), ( replaced(int(N), I, Condition, At), certain(At) ))
    ).

condition_part(Condition, Part) :-
    (   Condition = (A*B \= 0) -> member(F, [A, B]), condition_part(F \= 0, Part)
    ;   Part = Condition
    ).

implied(Assumed, _, Condition) :- member(Whole, Assumed), condition_part(Whole, Condition).
implied(_, Known, B^_ > 0) :- memberchk(B > 0, Known).
implied(_, Known, E >= 0) :- memberchk(E > 0, Known).
implied(_, Known, E \= 0) :- memberchk(E > 0, Known).

%!  confirmed(+Equation, +Conditions) is semidet.
%   The sides have the same normal form; or else they agree at every sample that meets the
%   conditions, and some sample does.
confirmed(Equation, Conditions) :-
    (   \+ has_parameter(Conditions), certain(Equation) -> true
    ;   letters(Equation-Conditions, Letters),
        findall(Truth,
                (   between(0, 23, Round),
                    foldl(sampled(Round), Letters, 1-(Equation-Conditions), _-(Sample-Required)),
                    where_defined(( maplist(certain, Required), decided(Sample, Truth) ))
                ),
                Truths),
        sort(Truths, [true])
    ).

sampled(Round, Letter, I-Term0, J-Term) :-
    J is I + 1,
    (   Letter = int(_) -> Value is (Round*I + 5) mod 11 - 5
    ;   Index is (Round*(2*I - 1) + I*I + Round // 12 * I) mod 12,
        nth0(Index, [2, 1/3, -3, 5, -1/2, 3, 7, -2, 3/4, 11, -1/5, 4], Value)
    ),
    replaced(Letter, Value, Term0, Term).
