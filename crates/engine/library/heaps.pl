% Priority queues as pairing heaps, smallest priority first in the standard order.
%
% A heap is `heap(Tree, Size)`, and a tree is `nil` or `t(Key, Priority, Subtrees)`.

%! empty_heap(?Heap): Heap has no entries.
empty_heap(heap(nil, 0)).

%! singleton_heap(?Heap, ?Priority, ?Key): Heap has this one entry.
singleton_heap(heap(t(Key, Priority, []), 1), Priority, Key).

%! is_heap(@Term): Term has the form of a heap.
is_heap(Term) :-
    nonvar(Term),
    Term = heap(Tree, Size),
    integer(Size),
    ( Size =:= 0 -> Tree == nil ; nonvar(Tree), Tree = t(_, _, _) ).

%! heap_size(+Heap, -Size): Heap has Size entries.
heap_size(heap(_, Size), Size).

%! add_to_heap(+Heap0, +Priority, ?Key, -Heap): Heap has one entry more.
add_to_heap(Heap0, Priority, Key, Heap) :-
    singleton_heap(Single, Priority, Key),
    merge_heaps(Heap0, Single, Heap).

%! merge_heaps(+A, +B, -Heap): Heap has the entries of both.
merge_heaps(heap(A, SizeA), heap(B, SizeB), heap(Tree, Size)) :-
    '$meld'(A, B, Tree),
    Size is SizeA + SizeB.

'$meld'(A, B, Tree) :-
    (   A = t(KeyA, PriorityA, As), B = t(KeyB, PriorityB, Bs)
    ->  (   PriorityA @< PriorityB
        ->  Tree = t(KeyA, PriorityA, [B|As])
        ;   Tree = t(KeyB, PriorityB, [A|Bs])
        )
    ;   A == nil -> Tree = B
    ;   Tree = A
    ).

%! get_from_heap(+Heap0, ?Priority, ?Key, -Heap): remove the entry with the smallest priority.
get_from_heap(heap(t(Key, Priority, Trees), Size0), Priority, Key, heap(Tree, Size)) :-
    '$meld_pairs'(Trees, Tree),
    Size is Size0 - 1.

'$meld_pairs'([], nil).
'$meld_pairs'([A|Trees], Tree) :-
    (   Trees = [B|Rest]
    ->  '$meld'(A, B, Pair), '$meld_pairs'(Rest, Others), '$meld'(Pair, Others, Tree)
    ;   Tree = A
    ).

%! min_of_heap(+Heap, ?Priority, ?Key): the entry with the smallest priority.
min_of_heap(heap(t(Key, Priority, _), _), Priority, Key).

%! min_of_heap(+Heap, ?Priority1, ?Key1, ?Priority2, ?Key2): the two smallest entries.
min_of_heap(Heap, Priority1, Key1, Priority2, Key2) :-
    get_from_heap(Heap, Priority1, Key1, Rest),
    min_of_heap(Rest, Priority2, Key2).

%! delete_from_heap(+Heap0, -Priority, +Key, -Heap): remove the first entry for Key.
delete_from_heap(Heap0, Priority, Key, Heap) :-
    get_from_heap(Heap0, Priority1, Key1, Heap1),
    (   Priority1-Key1 = Priority-Key
    ->  Heap = Heap1
    ;   delete_from_heap(Heap1, Priority, Key, Heap2),
        add_to_heap(Heap2, Priority1, Key1, Heap)
    ).

%! list_to_heap(+Pairs, -Heap): Heap has an entry for each Priority-Key.
list_to_heap(Pairs, Heap) :- '$add_pairs'(Pairs, heap(nil, 0), Heap).

'$add_pairs'([], Heap, Heap).
'$add_pairs'([Priority-Key|Pairs], Heap0, Heap) :-
    add_to_heap(Heap0, Priority, Key, Heap1),
    '$add_pairs'(Pairs, Heap1, Heap).

%! heap_to_list(+Heap, -Pairs): the Priority-Key entries, smallest first.
heap_to_list(Heap, Pairs) :-
    (   get_from_heap(Heap, Priority, Key, Rest)
    ->  Pairs = [Priority-Key|More], heap_to_list(Rest, More)
    ;   Pairs = []
    ).
