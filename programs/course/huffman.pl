% Huffman coding, with predsort/3 to keep the forest in order.

weights(Chars, Leaves) :-
    setof(N-leaf(C), aggregate(count, member(C, Chars), N), Leaves).

lighter(Order, W1-T1, W2-T2) :-
    compare(ByWeight, W1, W2),
    ( ByWeight == (=) -> compare(Order, T1, T2) ; Order = ByWeight ).

tree([_-Tree], Tree) :- !.
tree([W1-A, W2-B|Rest], Tree) :-
    plus(W1, W2, W),
    predsort(lighter, [W-node(A, B)|Rest], Forest),
    tree(Forest, Tree).

code(leaf(C), C) --> [].
code(node(L, _), C) --> [0], code(L, C).
code(node(_, R), C) --> [1], code(R, C).

message(_, []) --> [].
message(Tree, [C|Cs]) --> code(Tree, C), !, message(Tree, Cs).

main :-
    string_chars("mississippi river", Chars),
    weights(Chars, Leaves),
    tree(Leaves, Tree),
    forall(order_by([asc(C)], phrase(code(Tree, C), Bits)),
           ( atomic_list_concat(Bits, Code), format("~q~t~5|~w~n", [C, Code]) )),
    phrase(message(Tree, Chars), Encoded),
    length(Encoded, Size), format("~d bits~n", Size),
    phrase(message(Tree, Decoded), Encoded),
    string_chars(Text, Decoded), print(Text), nl.
