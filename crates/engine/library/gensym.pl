% Fresh atoms, from a counter for each base name.

:- dynamic '$gensym_count'/2.

%! gensym(+Base, -Atom): Atom is Base followed by the next number, from 1.
gensym(Base, Atom) :-
    must_be(atomic, Base),
    ( retract('$gensym_count'(Base, Last)) -> Count is Last + 1 ; Count = 1 ),
    assertz('$gensym_count'(Base, Count)),
    atom_concat(Base, Count, Atom).

%! reset_gensym(+Base): count from 1 again for Base.
reset_gensym(Base) :- retractall('$gensym_count'(Base, _)).

%! reset_gensym: count from 1 again for every base.
reset_gensym :- reset_gensym(_).
