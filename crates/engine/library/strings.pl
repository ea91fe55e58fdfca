% Text by the line, and older names of the text built-ins.

%! string_lines(?String, ?Lines): String is Lines, each ended by a newline.
string_lines(String, Lines) :-
    (   var(String)
    ->  must_be(list, Lines),
        append(Lines, [''], Ended),
        atomic_list_concat(Ended, '\n', Text),
        atom_string(Text, String)
    ;   split_string(String, '\n', '\r', Parts),
        ( append(Full, [Last], Parts), string_length(Last, 0) -> Lines = Full ; Lines = Parts )
    ).

%! concat_atom(+Parts, -Atom): the older name of atomic_list_concat/2.
concat_atom(Parts, Atom) :- atomic_list_concat(Parts, Atom).

%! concat_atom(?Parts, +Separator, ?Atom): the older name of atomic_list_concat/3.
concat_atom(Parts, Separator, Atom) :- atomic_list_concat(Parts, Separator, Atom).

%! concat(?Front, ?Back, ?Whole): the older name of atom_concat/3.
concat(Front, Back, Whole) :- atom_concat(Front, Back, Whole).

%! string_to_atom(?String, ?Atom): atom_string/2 with its arguments swapped.
string_to_atom(String, Atom) :- atom_string(Atom, String).

%! string_to_list(?String, ?Codes): the older name of string_codes/2.
string_to_list(String, Codes) :- string_codes(String, Codes).

%! writef(+Template): writef/2 without arguments.
writef(Template) :- writef(Template, []).

%! writef(+Template, +Args): write Template, with %w and %d for a term, %p to print, %s for text, \n and \l.
writef(Template, Args) :- atom_chars(Template, Chars), '$writef'(Chars, Args).

'$writef'([], _).
'$writef'([Char|Chars], Args) :-
    (   Char == '%', Chars = [Letter|Rest], Args = [Arg|Others], '$writef_directive'(Letter, Directive)
    ->  format(Directive, [Arg]), '$writef'(Rest, Others)
    ;   Char == (\), Chars = [Letter|Rest], memberchk(Letter, [n, l])
    ->  nl, '$writef'(Rest, Args)
    ;   put_char(Char), '$writef'(Chars, Args)
    ).

'$writef_directive'(w, '~w').
'$writef_directive'(d, '~w').
'$writef_directive'(p, '~p').
'$writef_directive'(s, '~s').

%! ansi_format(+Style, +Format, +Arguments): format/2, as Style is ignored.
ansi_format(_, Format, Arguments) :- format(Format, Arguments).
