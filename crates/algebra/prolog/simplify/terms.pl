% Expressions as trees: what occurs in them, and replacing it.

part_of(Term, Term).
part_of(Part, Term) :- compound(Term), Term =.. [_|Args], member(Arg, Args), part_of(Part, Arg).

%!  inner_part_of(-Part, +Term) is multi.
%   As part_of/2, but arguments come before the term that holds them.
inner_part_of(Part, Term) :-
    (   compound(Term), Term =.. [_|Args], member(Arg, Args), inner_part_of(Part, Arg)
    ;   Part = Term
    ).

occurs_in(Part, Term) :-
    (   Part == Term -> true
    ;   compound(Term), functor(Term, _, Arity), occurs_in_argument(Arity, Part, Term)
    ).

occurs_in_argument(I, Part, Term) :-
    arg(I, Term, Arg),
    (   occurs_in(Part, Arg) -> true
    ;   I > 1, J is I - 1, occurs_in_argument(J, Part, Term)
    ).

absent_from(Part, Term) :- \+ occurs_in(Part, Term).

%!  occurrences(+Part, +Term, -Count) is det.
%
%       ?- occurrences(x, x^2 + 2 = 4*x - x^2, Count).
%       Count = 3.
occurrences(Part, Term, Count) :- count_occurrences(Part, Term, 0, Count).

count_occurrences(Part, Term, Count0, Count) :-
    (   Part == Term -> Count is Count0 + 1
    ;   Term =.. [_|Args], foldl(count_occurrences(Part), Args, Count0, Count)
    ).

%!  replaced(+Old, +New, +Term0, -Term) is det.
replaced(Old, New, Term0, Term) :-
    (   Term0 == Old -> Term = New
    ;   compound(Term0) -> arguments_mapped(replaced(Old, New), Term0, Term)
    ;   Term = Term0
    ).

%!  rewritten_throughout(:Rule, +Term0, -Term) is det.
%   Applies call(Rule, Old, New) once wherever it succeeds, innermost first.
rewritten_throughout(Rule, Term0, Term) :-
    arguments_mapped(rewritten_throughout(Rule), Term0, Term1),
    ( call(Rule, Term1, New) -> Term = New ; Term = Term1 ).

arguments_mapped(Goal, Term0, Term) :-
    Term0 =.. [Name|Args0],
    maplist(Goal, Args0, Args),
    Term =.. [Name|Args].

%!  expression_size(+Expression, -Size) is det.
%   Roughly, how long it is to write.
expression_size(Expression, Size) :- add_size(Expression, 0, Size).

add_size(E, Size0, Size) :-
    (   integer(E) -> Size is Size0 + 1 + msb(abs(E) + 1) // 4
    ;   E =.. [_|Args], Size1 is Size0 + 1, foldl(add_size, Args, Size1, Size)
    ).

smallest(Expressions, Smallest) :-
    map_list_to_pairs(expression_size, Expressions, Sized),
    keysort(Sized, [_-Smallest|_]).

%!  letter(+Term) is semidet.
%   An unknown, a constant of unknown value, or int(N), which ranges over the integers.
letter(Term) :-
    ( atom(Term) -> Term \== e, Term \== pi, Term \== [] ; Term = int(_) ).

letters(Term, Letters) :- add_letters(Term, [], Found), sort(Found, Letters).

add_letters(Term, Letters0, Letters) :-
    (   letter(Term) -> Letters = [Term|Letters0]
    ;   Term =.. [_|Args], foldl(add_letters, Args, Letters0, Letters)
    ).

constant(Term) :- \+ ( part_of(Part, Term), letter(Part) ).

has_parameter(Term) :- \+ \+ part_of(int(_), Term).

%!  joined(+Operator, +Operands, +Empty, -Expression) is det.
%
%       ?- joined(*, [a, b, c], 1, E).
%       E = a*b*c.
joined(_, [], Empty, Empty).
joined(Op, [First|Rest], _, Expression) :- foldl(join_operand(Op), Rest, First, Expression).

join_operand(Op, Right, Left, Expression) :- Expression =.. [Op, Left, Right].
