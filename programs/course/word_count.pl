% Word frequencies, in a table with a histogram.

text("The rain in the hills fed the river, and the river fed the town. \c
      In the town, nobody thanked the rain; the River got the credit!").

words(Text, Words) :-
    string_lower(Text, Lower),
    split_string(Lower, " ", ",.;!", Parts),
    exclude(==(""), Parts, Strings),
    maplist([S, W]>>atom_string(W, S), Strings, Words).

frequencies(Words, Table) :-
    msort(Words, Sorted),
    clumped(Sorted, Counts),
    sort(2, @>=, Counts, Table).

row(Total, Word-Count) :-
    Percent is 100 * Count / Total,
    format("~w~t~10|~t~d~4+~t~1f%~8+ ~*c~n", [Word, Count, Percent, Count, 0'#]).

main :-
    text(Text),
    words(Text, Words),
    length(Words, Total),
    frequencies(Words, Table),
    length(Top, 6),
    append(Top, _, Table),
    format("~`-t~32|~n"),
    maplist(row(Total), Top),
    format("~`-t~32|~n"),
    map_list_to_pairs(atom_length, Words, ByLength),
    max_member(_-Longest, ByLength),
    upcase_atom(Longest, Loud),
    format("~d words; the longest is ~a~n", [Total, Loud]).
