% Checking candidates in the original equation.

%!  checked(+Equation, +X, +Candidates, -Findings) is det.
%   Findings are described at solution/3.
checked(Equation, X, Candidates, Findings) :-
    findall(Note, ( member(Note, Candidates), ( Note = assumed(_) ; Note = unsolved(_) ) ), Notes0),
    list_to_set(Notes0, Notes),
    findall(Condition, member(assumed(Condition), Notes), Assumed),
    findall(Value, ( member(C, Candidates), bounded_instance(Equation, X, C, Value) ), Values),
    partition(plain_value(Equation, X), Values, Constants, Open),
    (   where_defined(periodic_findings(Equation, X, Open, Periodic)) -> General = Periodic
    ;   maplist(general_finding(Equation, X, Assumed), Open, Each), list_to_set(Each, General)
    ),
    maplist(constant_finding(Equation, X), Constants, Particular),
    exclude(within_family(General), Particular, Separate),
    append(Separate, General, Unsorted),
    ascending_findings(Unsorted, Found0),
    (   memberchk(everything, Candidates) -> continuum_findings(Equation, X, Found0, Found)
    ;   Found = Found0
    ),
    append(Found, Notes, Findings).

% With no letter left, the check decides alone, and the conditions met on the way add nothing.
plain_value(Equation, X, value(E, _)) :- constant(E), letters(Equation, [X]).

constant_finding(Equation, X, value(E, _), Finding) :-
    (   where_defined(( simplified(E, Root), verdict(Equation, X, Root, Verdict) ))
    ->  ( Verdict == holds -> root_finding(Root, [], Finding) ; Finding = rejected(Root, Verdict) )
    ;   Finding = unsolved(X = E)
    ).

root_finding(Root, Conditions, Finding) :-
    (   constant(Root), where_defined(constant_float(Root, Float))
    ->  Finding = root(Root, Float, Conditions)
    ;   Conditions == [], value_progression(value(Root, []), Progression),
        letters(Root, [N]), family_finding(holds, Progression, N, Family)
    ->  Finding = Family
    ;   Finding = root(Root, none, Conditions)
    ).

%!  verdict(+Equation, +X, +Value, -Verdict) is det.
%   Verdict is `holds`, or the reason why the equation, with no other letter, fails at the value.
%
%       ?- verdict(ln(x) = 1, x, -1, Verdict).
%       Verdict = [ln(x), " needs ", x>0].
verdict(L = R, X, Value, Verdict) :-
    replaced(X, Value, L = R, LeftAt = RightAt),
    (   broken_requirement(L = R, X, Value, Reason) -> Verdict = Reason
    ;   catch(decided(LeftAt = RightAt, Truth), algebra(undefined), Truth = undefined),
        (   Truth == true -> Verdict = holds
        ;   Truth == undefined -> Verdict = ["a power there has no real value"]
        ;   maplist(brief_value, [LeftAt, RightAt], [Left, Right]),
            Verdict = ["the left side is ", Left, " and the right side is ", Right]
        )
    ).

brief_value(E, Brief) :-
    simplified(E, Exact),
    expression_size(Exact, Size),
    ( Size > 20, constant_float(Exact, Float) -> Brief = Float ; Brief = Exact ).

broken_requirement(Equation, X, Value, [Part, " needs ", Condition]) :-
    catch(( domain_condition(Equation, Part, Condition),
            replaced(X, Value, Condition, ConditionAt),
            decided(ConditionAt, false)
          ),
          algebra(undefined),
          fail),
    !.

% Constant roots in ascending order, each once in its shortest form; then whatever else there is.
ascending_findings(Findings, Ascending) :-
    partition(located, Findings, Located, Others),
    foldl(inserted_finding, Located, [], Sorted),
    append(Sorted, Others, Ascending).

located(root(E, _, [])) :- constant(E).
located(rejected(E, _)) :- constant(E).

inserted_finding(New, Findings0, Findings) :-
    (   Findings0 = [Old|Rest]
    ->  arg(1, New, A),
        arg(1, Old, B),
        ( where_defined(expression_sign(A - B, Sign)) -> true ; Sign = positive ),
        (   Sign == zero -> smallest([Old, New], Kept), Findings = [Kept|Rest]
        ;   Sign == negative -> Findings = [New, Old|Rest]
        ;   Findings = [Old|More], inserted_finding(New, Rest, More)
        )
    ;   Findings = [New]
    ).
