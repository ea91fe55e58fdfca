% Equations that hold on a continuum. Between the points where a part of the equation changes its
% nature, it holds throughout or only at roots already found, so one trial settles each interval.

continuum_findings(Equation, X, Found, Findings) :-
    (   letters(Equation, [X]), where_defined(interval_findings(Equation, X, Found, Intervals))
    ->  Findings = Intervals
    ;   \+ ( part_of(Part, Equation), branching(Part), occurs_in(X, Part) ), confirmed(Equation, [])
    ->  Findings = [identity]
    ;   Equation = (L = R), where_defined(expression_sum(L - R, []))
    ->  Findings = [identity]
    ;   append(Found, [unsolved(Equation)], Findings)
    ).

% Functions that can make an equation true on one interval and false on the next.
branching(E) :-
    (   E = _^K -> \+ integer(K), \+ ( E = B^_, constant(B) )
    ;   functor(E, Name, 1), memberchk(Name, [abs, sqrt, asin, acos, atan, acosh])
    ;   definition(E, Meaning), E =.. [_|Args], part_of(Part, Meaning), absent_from(Part, Args),
        Part \= log(_, _), branching(Part)
    ).

interval_findings(Equation, X, Found, Findings) :-
    \+ ( part_of(B^V, Equation), occurs_in(X, V), \+ certain(B > 0) ),
    findall(Boundary, boundary_equation(Equation, X, Boundary), Repeated),
    sort(Repeated, Boundaries),
    maplist(boundary_findings(X), Boundaries, Lists),
    append([Found|Lists], All),
    exclude(rejection, All, Roots),
    maplist(located, Roots),
    ascending_findings(Roots, Ascending),
    maplist(arg(1), Ascending, Points),
    pieces(Points, unbounded, Pieces),
    maplist(piece_kept(Equation, X), Pieces, Kept),
    joined_pieces(Kept, Findings).

rejection(rejected(_, _)).

boundary_equation(Equation, X, A = B) :-
    (   domain_condition(Equation, _, Condition), Condition =.. [_, A, B]
    ;   defined_part_of(abs(A), Equation), B = 0
    ),
    occurs_in(X, A = B).

defined_part_of(Part, E) :-
    part_of(Inner, E),
    ( Part = Inner ; definition(Inner, Meaning), part_of(Part, Meaning) ).

boundary_findings(X, Boundary, Findings) :- solution(Boundary, X, Findings).

% Each piece is From-To, with a value inside it to try.
pieces([], From, [piece(From, unbounded, Trial)]) :-
    ( From = open(A) -> Trial = A + 1 ; Trial = 1 ).
pieces([B|Points], From, [piece(From, open(B), Trial), piece(closed(B), closed(B), B)|Pieces]) :-
    ( From = open(A) -> Trial = (A + B)/2 ; Trial = B - 1 ),
    pieces(Points, open(B), Pieces).

piece_kept(Equation, X, piece(From, To, Trial), Kept) :-
    verdict(Equation, X, Trial, Verdict),
    ( Verdict == holds -> Kept = interval(From, To) ; Kept = gap ).

joined_pieces([], []).
joined_pieces([Piece|Pieces], Findings) :-
    (   Piece == gap -> joined_pieces(Pieces, Findings)
    ;   Piece = interval(From, _), Pieces = [interval(_, To)|Rest]
    ->  joined_pieces([interval(From, To)|Rest], Findings)
    ;   (   Piece = interval(closed(A), closed(A)) -> root_finding(A, [], Finding)
        ;   Finding = Piece
        ),
        Findings = [Finding|More],
        joined_pieces(Pieces, More)
    ).
