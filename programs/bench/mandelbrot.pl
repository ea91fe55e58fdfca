% Floating-point arithmetic: counts the points of a grid that stay in the Mandelbrot set.

stays(0, _, _, _, _) :- !.
stays(Left, X, Y, Cx, Cy) :-
    X * X + Y * Y =< 4.0,
    X1 is X * X - Y * Y + Cx,
    Y1 is 2.0 * X * Y + Cy,
    Fewer is Left - 1,
    stays(Fewer, X1, Y1, Cx, Cy).

inside(Column-Row) :-
    between(0, 59, Column),
    between(0, 39, Row),
    Cx is Column / 20.0 - 2.0,
    Cy is Row / 20.0 - 1.0,
    stays(50, 0.0, 0.0, Cx, Cy).

result(Count) :- findall(Point, inside(Point), Points), length(Points, Count).
