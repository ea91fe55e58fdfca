% An invoice from comma-separated lines, laid out in columns.

line("widget, 12, 250").
line("left-handed spanner, 1, 189900").
line("bolt, 1500, 3").
line("gasket, many, 40").

item(item(Name, Quantity, Cents)) :-
    line(Line),
    split_string(Line, ",", " ", [Name, Q, C]),
    (   number_string(Quantity, Q), number_string(Cents, C)
    ->  true
    ;   format("skipping ~q~n", [Line]), fail
    ).

capitalised(String, Result) :-
    sub_string(String, 0, 1, _, First),
    sub_string(String, 1, _, 0, Rest),
    string_upper(First, Upper),
    string_concat(Upper, Rest, Result).

print_item(item(Name, Quantity, Cents), Sum0, Sum) :-
    Amount is Quantity * Cents,
    Sum is Sum0 + Amount,
    capitalised(Name, Title),
    format("~w~t~22|~t~D~8+~t~2d~12+~n", [Title, Quantity, Amount]).

main :-
    findall(I, item(I), Items),
    format("~t~w~t~42|~n~`=t~42|~n", ['INVOICE']),
    foldl(print_item, Items, 0, Total),
    Tax is Total * 0.175 / 100,
    format("~w~`.t~2D~42|~n", ['Total', Total]),
    format("~w~`.t~2f~42|~n", ['Tax', Tax]),
    format(atom(Ref), "~`0t~16r~8|", [Total]),
    format("Reference ~a, ~e, ~8|~c~c~n", [Ref, Tax, 111, 107]).
