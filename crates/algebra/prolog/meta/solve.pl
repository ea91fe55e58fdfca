% Meta level: the derivation. Each step of it is one call of step/6, so the steps can be read off
% the proof of solution/3.

%!  solution(+Equation, +X, -Findings) is det.
%   Findings is a list of
%
%     - root(Exact, Value, Conditions), where Value is a float or `none`
%     - family(Exact, Value, Period), for every value of an integer parameter
%     - interval(From, To), whose ends are closed(Exact), open(Exact) or `unbounded`
%     - identity, for every X at which both sides are defined
%     - rejected(Exact, Reason)
%     - assumed(Condition), on which all the rest depends
%     - unsolved(Equation), whose roots may be missing
%
%       ?- solution(sqrt(x + 7) = x + 1, x, Findings).
%       Findings = [root(2, 2.0, []), rejected(-3, [...])].
solution(Equation, X, Findings) :-
    in_private(letters(Equation), Taken),
    formula_candidates(Equation, X, trail(Taken, []), Candidates),
    in_private(checked(Equation, X, Candidates), Findings).

%!  formula_candidates(+Formula, +X, +Trail, -Candidates) is det.
%   A candidate is value(Expression, Conditions), everything, assumed(Condition) or
%   unsolved(Equation). The trail holds the letters in use and the equations that led here.
formula_candidates(true, _, _, [everything]).
formula_candidates(false, _, _, []).
formula_candidates(impossible(_), _, _, []).
formula_candidates((F ; G), X, Trail, Candidates) :-
    formula_candidates(F, X, Trail, First),
    formula_candidates(G, X, Trail, Second),
    append(First, Second, Candidates).
formula_candidates(if(Condition, F), X, Trail, Candidates) :-
    formula_candidates(F, X, Trail, Unconditional),
    maplist(under_conditions([Condition]), Unconditional, Candidates).
formula_candidates(assuming(Condition, F), X, Trail, [assumed(Condition)|Candidates]) :-
    formula_candidates(F, X, Trail, Candidates).
formula_candidates(where(F, U = Term), X, Trail, Candidates) :-
    formula_candidates(F, U, Trail, Inner),
    substituted_back(Inner, U = Term, X, Trail, Candidates).
formula_candidates(L = R, X, trail(Taken0, Earlier), Candidates) :-
    (   Earlier \== [], in_private(solved_for(X, L = R), Value) -> Candidates = [value(Value, [])]
    ;   in_private(making_progress(L = R, Earlier), Later),
        step(X, Taken0, L = R, _Method, _Reason, After)
    ->  in_private(letters_taken(After, Taken0), Taken),
        formula_candidates(After, X, trail(Taken, Later), Candidates)
    ;   Candidates = [unsolved(L = R)]
    ).

solved_for(X, X = Value, Value) :- absent_from(X, Value).

making_progress(Equation, Earlier, [Equation|Earlier]) :-
    \+ memberchk(Equation, Earlier),
    length(Earlier, Depth),
    Depth < 200.

under_conditions(Conditions, Candidate0, Candidate) :-
    (   Candidate0 = value(E, Inner) -> append(Conditions, Inner, All), Candidate = value(E, All)
    ;   Candidate = Candidate0
    ).

substituted_back([], _, _, _, []).
substituted_back([Inner|Inners], U = Term, X, trail(Taken0, Earlier), Candidates) :-
    in_private(replaced(U, Term, Inner), Outer),
    (   Outer = value(Value, Conditions)
    ->  in_private(letters_taken(Value, Taken0), Taken),
        formula_candidates(Term = Value, X, trail(Taken, Earlier), Unconditional),
        maplist(under_conditions(Conditions), Unconditional, First)
    ;   First = [Outer]
    ),
    substituted_back(Inners, U = Term, X, trail(Taken0, Earlier), Rest),
    append(First, Rest, Candidates).

%!  step(+X, +Taken, +Before, -Method, -Reason, -After) is semidet.
%   The first method that suits the equation Before turns it into the formula After. Reason is a
%   list of strings and expressions.
step(X, Taken, Before, Method, Reason, After) :-
    in_private(chosen_step(X, Taken, Before), step(Method, Reason, After)).

chosen_step(X, Taken, Before, Step) :-
    fresh_letter([u, v, w, t], Taken, U),
    fresh_letter([n, m, k, j], Taken, N),
    where_defined(( method(Before, X, Method, Reason, General),
                    replaced(any_integer, int(N), General, Formula),
                    settled(Formula, X, After)
                  )),
    replaced(new_unknown, U, step(Method, Reason, After), Step).

% Stops at an expression with no value, or one too large to work with.
where_defined(Goal) :- catch(Goal, algebra(_), fail).

% The first result of a goal, whose own proof stays out of the derivation.
in_private(Goal, Result) :- findall(R, once(call(Goal, R)), [Result]).

letters_taken(Term, Taken0, Taken) :- letters(Term, Letters), ord_union(Taken0, Letters, Taken).

fresh_letter(Preferred, Taken, Letter) :-
    (   member(Letter, Preferred)
    ;   Preferred = [First|_], between(1, 1000, I), format(atom(Letter), "~w_~d", [First, I])
    ),
    absent_from(Letter, Taken),
    !.
