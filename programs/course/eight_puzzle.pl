% The eight puzzle by A*, with a heap for the frontier and an assoc for the closed set.

:- use_module(library(heaps)).
:- use_module(library(assoc)).

goal([1,2,3,4,5,6,7,8,0]).

slide(up, I, J)    :- I > 2, J is I - 3.
slide(down, I, J)  :- I < 6, J is I + 3.
slide(left, I, J)  :- I mod 3 > 0, J is I - 1.
slide(right, I, J) :- I mod 3 < 2, J is I + 1.

move(Board, Dir, Next) :-
    nth0(I, Board, 0), slide(Dir, I, J), nth0(J, Board, Tile),
    maplist(swap(Tile), Board, Next).

swap(T, X, Y) :- ( X == 0 -> Y = T ; X == T -> Y = 0 ; Y = X ).

manhattan(Board, H) :-
    aggregate_all(sum(abs(I//3 - (T-1)//3) + abs(I mod 3 - (T-1) mod 3)),
                  (nth0(I, Board, T), T > 0), H).

search(Heap0, Closed, Moves) :-
    get_from_heap(Heap0, _, node(Board, G, Path), Heap1),
    (   goal(Board)
    ->  reverse(Path, Moves)
    ;   get_assoc(Board, Closed, _)
    ->  search(Heap1, Closed, Moves)
    ;   put_assoc(Board, Closed, G, Closed1),
        G1 is G + 1,
        findall(node(B, G1, [D|Path]), move(Board, D, B), Nodes),
        foldl(push, Nodes, Heap1, Heap2),
        search(Heap2, Closed1, Moves)
    ).

push(Node, Heap0, Heap) :-
    Node = node(Board, G, _),
    manhattan(Board, H), F is G + H,
    add_to_heap(Heap0, F-H, Node, Heap).

main :-
    empty_heap(Empty), empty_assoc(Closed),
    push(node([8,1,3,4,0,2,7,6,5], 0, []), Empty, Heap),
    search(Heap, Closed, Moves),
    length(Moves, N),
    format("~d moves: ~w~n", [N, Moves]).
