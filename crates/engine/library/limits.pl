% Limits that a program sets on its own goals. The machine's side is in machine/meters.rs.

%! call_with_time_limit(+Seconds, :Goal): once(Goal), or throw time_limit_exceeded.
call_with_time_limit(Seconds, Goal) :-
    must_be(number, Seconds),
    (   Seconds > 0
    ->  setup_call_cleanup('$start_timer'(Seconds, Timer), once(Goal), '$stop_timer'(Timer))
    ;   throw(time_limit_exceeded)
    ).

%! call_with_inference_limit(:Goal, +Limit, -Result): allow each answer of Goal so many calls.
%  ?- call_with_inference_limit(member(X, [1,2]), 100, Result).
%  X = 1, Result = true ; X = 2, Result = !.
call_with_inference_limit(Goal, Limit, Result) :-
    must_be(nonneg, Limit),
    '$meter_parts'(Outer, Gauge),
    functor(Quota, quota, 1),
    '$renew_quota'(Quota, Limit, Outer),
    catch('$metered'(meter(Quota, Gauge), Goal, Outcome), inference_limit_exceeded, Outcome = exceeded),
    (   Outcome == last -> Result = !
    ;   Outcome == more -> ( Result = true ; '$renew_quota'(Quota, Limit, Outer), fail )
    ;   Outer = quota(Last), '$inferences'(Now), Now > Last -> throw(inference_limit_exceeded)
    ;   Result = inference_limit_exceeded
    ).

'$renew_quota'(Quota, Limit, Outer) :-
    '$inferences'(Now),
    ( Outer = quota(Most) -> true ; Most = max_tagged_integer ),
    % One more, for the call/1 that starts the goal.
    Last is min(Now + Limit + 1, Most),
    nb_setarg(1, Quota, Last).

%! call_with_depth_limit(:Goal, +Limit, -Result): fail the calls that nest deeper than Limit.
%  Result is the deepest level that the search for an answer reached, or depth_limit_exceeded if
%  there are no more answers but the limit was hit.
call_with_depth_limit(Goal, Limit, Result) :-
    must_be(integer, Limit),
    Most is max(0, min(Limit, max_tagged_integer - 1)),
    '$meter_parts'(Quota, _),
    Gauge =.. [gauge, Most, 1, 0],
    (   Most > 0,
        '$metered'(meter(Quota, Gauge), Goal, Outcome),
        arg(2, Gauge, Deepest),
        nb_setarg(2, Gauge, 1),
        ( Outcome == last -> ! ; true ),
        Result = Deepest
    ;   arg(2, Gauge, Deepest),
        Deepest > Most,
        Result = depth_limit_exceeded
    ).

'$deeper'(Goal, Gauge, Depth) :- call(Goal), setarg(3, Gauge, Depth).

'$meter_parts'(Quota, Gauge) :-
    '$meter'(Meter),
    ( Meter = meter(Quota, Gauge) -> true ; Quota = none, Gauge = none ).

% Outcome is `last` if Goal has left no alternatives, and otherwise `more`.
'$metered'(Meter, Goal, Outcome) :-
    '$meter'(Outer),
    '$choice_height'(Before),
    '$set_meter'(Meter),
    call(Goal),
    '$set_meter'(Outer),
    '$choice_height'(After),
    (   After == Before -> Outcome = last
    ;   ( Outcome = more ; '$wake_meter', fail )
    ).
