% Option lists, whose items are Name(Value) or Name = Value.

%! option(?Option, +Options): the first option with Option's name unifies with it.
option(Option, Options) :-
    select_option(Option, Options, _).

%! option(?Option, +Options, +Default): as option/2, but Default is the value if there is none.
option(Option, Options, Default) :-
    select_option(Option, Options, _, Default).

%! select_option(?Option, +Options, -Rest)
select_option(Option, Options, Rest) :-
    '$first_option'(Option, Options, Found, Rest),
    Option = Found.

%! select_option(?Option, +Options, -Rest, +Default)
select_option(Option, Options, Rest, Default) :-
    (   '$first_option'(Option, Options, Found, Others)
    ->  Option = Found, Rest = Others
    ;   arg(1, Option, Default), Rest = Options
    ).

'$first_option'(Option, Options, Found, Rest) :-
    must_be(list, Options),
    functor(Option, Name, Arity),
    functor(Found, Name, Arity),
    (   selectchk(Found, Options, Others) -> true
    ;   Arity =:= 1, arg(1, Found, Value), selectchk(Name = Value, Options, Others)
    ),
    Rest = Others.
