% Dijkstra's algorithm and a spanning tree, with assoc and keysort.

road(ash, birch, 7).  road(ash, cedar, 9).   road(ash, fir, 14).
road(birch, cedar, 10).  road(birch, damson, 15).
road(cedar, damson, 11). road(cedar, fir, 2).
road(damson, elm, 6).    road(elm, fir, 9).

link(A, B, D) :- road(A, B, D) ; road(B, A, D).

dijkstra([], Done, Done).
dijkstra([D-[Town|Via]|Queue], Done0, Done) :-
    (   get_assoc(Town, Done0, _)
    ->  dijkstra(Queue, Done0, Done)
    ;   put_assoc(Town, Done0, D-[Town|Via], Done1),
        findall(D1-[Next, Town|Via], (link(Town, Next, W), D1 is D + W), Queue1, Queue),
        keysort(Queue1, Queue2),
        dijkstra(Queue2, Done1, Done)
    ).

% Each town has a variable; unifying two of them merges their components.
kruskal([], _, []).
kruskal([W-(A-B)|Edges], Sets, Tree) :-
    get_assoc(A, Sets, X), get_assoc(B, Sets, Y),
    ( X == Y -> Tree = Rest ; X = Y, Tree = [W-(A-B)|Rest] ),
    kruskal(Edges, Sets, Rest).

main :-
    empty_assoc(Empty),
    dijkstra([0-[ash]], Empty, Best),
    forall(gen_assoc(Town, Best, D-Back),
           ( reverse(Back, Route), atomic_list_concat(Route, ' > ', Text),
             format("~w~t~8|~t~d~3+  ~w~n", [Town, D, Text]) )),
    assoc_to_keys(Best, Towns), pairs_keys(Pairs, Towns), list_to_assoc(Pairs, Sets),
    setof(W-(A-B), road(A, B, W), Edges),
    kruskal(Edges, Sets, Tree), pairs_keys_values(Tree, Weights, Roads), sum_list(Weights, Sum),
    print(Roads = Sum), nl.
