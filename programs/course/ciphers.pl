% Caesar and Vigenere ciphers, palindromes and anagrams, on character codes.

shift_code(K, C, D) :- between(0'a, 0'z, C), !, D is 0'a + (C - 0'a + K) mod 26.
shift_code(K, C, D) :- between(0'A, 0'Z, C), !, D is 0'A + (C - 0'A + K) mod 26.
shift_code(_, C, C).

caesar(K, Plain, Secret) :-
    atom_codes(Plain, Cs),
    maplist(shift_code(K), Cs, Ds),
    atom_codes(Secret, Ds).

vigenere([], _, []).
vigenere([C|Cs], [K|Ks], [D|Ds]) :-
    Shift is K - 0'a,
    shift_code(Shift, C, D),
    append(Ks, [K], Rotated),
    vigenere(Cs, Rotated, Ds).

letters(Text, Letters) :-
    downcase_atom(Text, Lower),
    atom_chars(Lower, Chars),
    include([C]>>char_type(C, alpha), Chars, Letters).

palindrome(Text) :- letters(Text, L), reverse(L, L).

anagram(A, B) :- letters(A, X), letters(B, Y), msort(X, S), msort(Y, S).

yes_no(Goal) :- ( Goal -> R = yes ; R = no ), format("~q: ~w~n", [Goal, R]).

main :-
    caesar(3, 'Hello, World!', Secret), writeln(Secret),
    caesar(-3, Secret, Plain), writeq(Plain), nl,
    name(attackatdawn, Message), vigenere(Message, `lemon`, Coded), format("~s~n", [Coded]),
    yes_no(palindrome('Never odd or even')),
    yes_no(palindrome(prolog)),
    yes_no(anagram('Dormitory', 'dirty room')),
    findall(B, sub_atom(abracadabra, B, _, _, abra), Places), writeln(Places),
    findall(X+Y, atom_concat(X, Y, abc), Splits), writeq(Splits), nl.
