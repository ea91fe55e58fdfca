% A naive string matcher, which starts again one place on after each mismatch.

%!  contains(+Pattern, +Text)
%
%       ?- contains([a,b], [a,a,b]).
%       true.
contains(Pattern, Text) :- scan(Pattern, Text, Pattern, Text).

scan([], _, _, _).
scan([Wanted|Pattern], [Found|Text], Whole, Start) :-
    (   Wanted == Found
    ->  scan(Pattern, Text, Whole, Start)
    ;   Start = [_|Next],
        scan(Whole, Next, Whole, Next)
    ).
