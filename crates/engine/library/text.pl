% The built-ins on atoms, strings and characters that may have several answers.

%! atom_concat(?Front, ?Back, ?Whole)
atom_concat(Front, Back, Whole) :-
    (   var(Front), var(Back) -> '$split_text'(atom, Whole, Front, Back)
    ;   '$concat'(atom, Front, Back, Whole)
    ).

%! string_concat(?Front, ?Back, ?Whole)
string_concat(Front, Back, Whole) :-
    (   var(Front), var(Back) -> '$split_text'(string, Whole, Front, Back)
    ;   '$concat'(string, Front, Back, Whole)
    ).

'$split_text'(Form, Whole, Front, Back) :-
    '$text_size'(Form, Whole, Size),
    '$count'(0, Size, Before),
    After is Size - Before,
    '$text_slice'(Form, Whole, 0, Before, Front),
    '$text_slice'(Form, Whole, Before, After, Back).

%! text_concat(?Front, ?Back, ?Whole): string_concat/3 for any text, with results in the form given.
text_concat(Front, Back, Whole) :-
    Texts = [Front, Back, Whole],
    (   member(Text, Texts), string(Text) -> Form = string
    ;   member(Text, Texts), nonvar(Text), Text = [Item|_] -> ( integer(Item) -> Form = codes ; Form = chars )
    ;   Form = atom
    ),
    maplist('$given_string', Texts, [FrontString, BackString, WholeString]),
    string_concat(FrontString, BackString, WholeString),
    maplist('$wanted_text'(Form), Texts, [FrontString, BackString, WholeString]).

'$given_string'(Text, String) :- ( var(Text) -> true ; '$text_as'(string, Text, String) ).

'$wanted_text'(Form, Text, String) :-
    (   var(Text) -> '$text_as'(Form, String, Text) ; '$text_as'(string, Text, String) ).

%! sub_atom(+Atom, ?Before, ?Length, ?After, ?Part)
%  ?- sub_atom(hello, Before, _, 0, lo).
%  Before = 3.
sub_atom(Atom, Before, Length, After, Part) :- '$sub_text'(atom, Atom, Before, Length, After, Part).

%! sub_string(+String, ?Before, ?Length, ?After, ?Part)
sub_string(String, Before, Length, After, Part) :- '$sub_text'(string, String, Before, Length, After, Part).

'$sub_text'(Form, Text, Before, Length, After, Part) :-
    '$text_size'(Form, Text, Size),
    ( var(Part) -> true ; '$text_size'(Form, Part, PartSize) ),
    '$text_position'(Before),
    '$text_position'(Length),
    '$text_position'(After),
    ( var(Part) -> true ; Length = PartSize ),
    (   nonvar(Part), var(Before), var(After)
    ->  '$text_find'(Text, Part, 0, First),
        '$occurrence'(Text, Part, First, Before),
        After is Size - Before - Length
    ;   '$span'(Size, Before, Length, After),
        '$text_slice'(Form, Text, Before, Length, Part)
    ).

% Looks one occurrence ahead, so that the last leaves no choice point.
'$occurrence'(Text, Part, Found, Before) :-
    From is Found + 1,
    (   '$text_find'(Text, Part, From, Next)
    ->  ( Before = Found ; '$occurrence'(Text, Part, Next, Before) )
    ;   Before = Found
    ).

'$span'(Size, Before, Length, After) :-
    (   nonvar(Before) -> true
    ;   nonvar(Length), nonvar(After) -> Before is Size - Length - After, Before >= 0
    ;   ( nonvar(Length) -> Last is Size - Length ; nonvar(After) -> Last is Size - After ; Last = Size ),
        between(0, Last, Before)
    ),
    Rest is Size - Before,
    (   nonvar(Length) -> After is Rest - Length, After >= 0
    ;   nonvar(After) -> Length is Rest - After, Length >= 0
    ;   between(0, Rest, Length), After is Rest - Length
    ).

%! sub_atom_icasechk(+Atom, ?Before, +Part): Part first occurs at Before, whatever the case.
sub_atom_icasechk(Atom, Before, Part) :-
    downcase_atom(Atom, LowAtom),
    downcase_atom(Part, LowPart),
    once(sub_atom(LowAtom, Before, _, _, LowPart)).

%! atom_prefix(+Atom, +Prefix)
atom_prefix(Atom, Prefix) :- sub_atom(Atom, 0, _, _, Prefix).

%! get_string_code(+Index, +String, -Code): string_code/3, with an error for an index out of range.
get_string_code(Index, String, Code) :-
    (   string_code(Index, String, Found) -> Code = Found
    ;   string_length(String, Length),
        '$raise'(domain_error(between(1, Length), Index), get_string_code/3)
    ).

%! normalize_space(+Sink, +Text): trim Text and make each run of white space one space.
normalize_space(Sink, Text) :-
    '$normalize_space'(Text, Normal),
    (   compound(Sink), Sink =.. [Form, Result], memberchk(Form, [atom, string, codes, chars])
    ->  '$text_as'(Form, Normal, Result)
    ;   format(Sink, '~w', [Normal])
    ).

%! char_type(?Char, ?Type)
char_type(Char, Type) :- '$char_type'(chars, Char, Type).

%! code_type(?Code, ?Type)
code_type(Code, Type) :- '$char_type'(codes, Code, Type).

'$char_type'(Form, Char, Type) :-
    (   nonvar(Char) -> ( var(Type) -> '$char_types'(Types), member(Type, Types) ; true )
    ;   compound(Type), ground(Type) -> true
    ;   Type == end_of_file -> ( Form == codes -> Char = -1 ; Char = end_of_file )
    ;   '$char_of_type'(Form, Type, 0, Char)
    ),
    '$has_char_type'(Form, Char, Type).

'$char_of_type'(Form, Type, From, Char) :-
    '$next_of_char_type'(Form, Type, From, Found, Next),
    ( Char = Found ; '$char_of_type'(Form, Type, Next, Char) ).

% The older tests of a code.
is_alnum(Code) :- code_type(Code, alnum).
is_alpha(Code) :- code_type(Code, alpha).
is_csym(Code) :- code_type(Code, csym).
is_digit(Code) :- code_type(Code, digit).
is_lower(Code) :- code_type(Code, lower).
is_punct(Code) :- code_type(Code, punct).
is_space(Code) :- code_type(Code, space).
is_upper(Code) :- code_type(Code, upper).
is_white(Code) :- code_type(Code, white).
