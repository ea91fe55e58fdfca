% Judges one case of the suite, and defines the predicates that the suite asks its runner for.

%! case_verdict(+Case, -Verdict): Verdict is `passed`, or says what happened instead.
case_verdict(Case, Verdict) :-
    findall(Found, catch(judged(Case, Found), Ball, Found = raised(Ball)), [Verdict|_]).

judged(should_fail(Goal), Verdict) :-
    (   call(Goal) -> Verdict = succeeded ; Verdict = passed ).
judged(should_throw(Goal, Expected), Verdict) :-
    catch(( call(Goal) -> Verdict = succeeded ; Verdict = failed ), Ball, true),
    (   nonvar(Verdict) -> true
    ;   subsumes_term(Expected, Ball) -> Verdict = passed
    ;   Verdict = raised_another(Ball)
    ).
judged(should_give(Goal, Check), Verdict) :-
    (   Check = multiple_solutions(Count, Last, Each)
    ->  nb_setval(solutions, 0),
        (   forall(Goal, ( next_solution(Count), Each )), nb_getval(solutions, Count), Last
        ->  Verdict = passed
        ;   Verdict = answered
        )
    ;   call(Goal) -> ( call(Check) -> Verdict = passed ; Verdict = answered )
    ;   Verdict = failed
    ).

next_solution(Count) :-
    nb_getval(solutions, Before),
    Count is Before + 1,
    nb_setval(solutions, Count).

iso_test_ensure_loaded(Name) :- nb_getval(suite, Folder), ensure_loaded(Folder/Name).
iso_test_variant(X, Y) :- =@=(X, Y).
iso_test_os(unix).
iso_test_non_repositionable_stream(Stream) :- current_output(Stream).
iso_test_same_members(Xs, Ys) :- sort(Xs, Members), sort(Ys, Others), Members == Others.
