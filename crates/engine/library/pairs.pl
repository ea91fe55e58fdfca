% Lists of Key-Value pairs.

%! pairs_keys_values(?Pairs, ?Keys, ?Values): Pairs zips Keys with Values.
pairs_keys_values([], [], []).
pairs_keys_values([K-V|Pairs], [K|Ks], [V|Vs]) :- pairs_keys_values(Pairs, Ks, Vs).

%! pairs_keys(?Pairs, ?Keys): the keys, in order.
pairs_keys([], []).
pairs_keys([K-_|Pairs], [K|Ks]) :- pairs_keys(Pairs, Ks).

%! pairs_values(?Pairs, ?Values): the values, in order.
pairs_values([], []).
pairs_values([_-V|Pairs], [V|Vs]) :- pairs_values(Pairs, Vs).

%! group_pairs_by_key(+Pairs, -Groups): Key-Values for each run of identical keys.
group_pairs_by_key([], []).
group_pairs_by_key([K-V|Pairs], [K-[V|Vs]|Groups]) :-
    '$key_run'(Pairs, K, Vs, Rest),
    group_pairs_by_key(Rest, Groups).

'$key_run'(Pairs, Key, Values, Rest) :-
    (   Pairs = [K-V|Pairs1], K == Key
    ->  Values = [V|Vs], '$key_run'(Pairs1, Key, Vs, Rest)
    ;   Values = [], Rest = Pairs
    ).

%! transpose_pairs(+Pairs, -Swapped): Value-Key pairs, sorted by value.
transpose_pairs(Pairs, Swapped) :-
    pairs_keys_values(Pairs, Keys, Values),
    pairs_keys_values(Unsorted, Values, Keys),
    keysort(Unsorted, Swapped).

%! map_list_to_pairs(:KeyOf, +Items, -Pairs): Key-Item, where call(KeyOf, Item, Key).
map_list_to_pairs(KeyOf, Items, Pairs) :-
    maplist(KeyOf, Items, Keys),
    pairs_keys_values(Pairs, Keys, Items).
