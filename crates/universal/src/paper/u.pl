% U of Colmerauer's universal pair, clause for clause.
%
% A program is coded as a list of entry(Signature, Clauses). A clause is coded as
% (Head :- [goal(Goal, Clauses), ...]), where Clauses are those that Goal may call, so the code of a
% recursive program is cyclic. A variable is coded as v(Name), and the functor v/1 is doubled.

%!  solve(+Goal, +Program)
%   Goal follows from the coded Program.
%
%       ?- solve(p(X), [entry(p([]), [(p(a) :- [])])]).
%       X = a.
solve(Goal, Program) :-
    once(goal_clauses(Goal, Clauses, Program)),
    prove(Goal, Clauses, Program).

prove(Term =.. List, [], _) :-
    Term =.. List.
prove(once(Goal), [], Program) :-
    once(goal_clauses(Goal, Clauses, Program)),
    once(prove(Goal, Clauses, Program)).
prove(Goal, [Clause|Clauses], Program) :-
    resolve(Goal, [Clause|Clauses], Program).

goal_clauses(Goal, Clauses, Program) :-
    Goal =.. [Name|Arguments],
    arguments_blanks(Arguments, Blanks),
    Signature =.. [Name|Blanks],
    entry_in(entry(Signature, Clauses), Program).

arguments_blanks([], []).
arguments_blanks([_|Arguments], [[]|Blanks]) :-
    arguments_blanks(Arguments, Blanks).

entry_in(Entry, [Entry|_]).
entry_in(Entry, [_|Entries]) :-
    entry_in(Entry, Entries).
entry_in(entry(_, []), []).

resolve(Goal, [(Head :- Body)|_], Program) :-
    once(code_term(Head, Goal, [], Bindings)),
    prove_body(Body, Bindings, Program).
resolve(Goal, [_|Clauses], Program) :-
    resolve(Goal, Clauses, Program).

prove_body([], _, _).
prove_body([goal(Code, Clauses)|Body], Bindings0, Program) :-
    once(code_term(Code, Goal, Bindings0, Bindings)),
    prove(Goal, Clauses, Program),
    prove_body(Body, Bindings, Program).

% Each of the predicates below is called through once/1, which commits to the first clause that fits.

code_term(v(v(Code)), v(Term), Bindings0, Bindings) :-
    code_term(Code, Term, Bindings0, Bindings).
code_term(v(Name), Term, Bindings0, Bindings) :-
    name_term(Name, Term, Bindings0, Bindings0, Bindings).
code_term(Code, Term, Bindings0, Bindings) :-
    Code =.. [Name|Codes],
    codes_terms(Codes, Terms, Bindings0, Bindings),
    Term =.. [Name|Terms].

codes_terms([], [], Bindings, Bindings).
codes_terms([Code|Codes], [Term|Terms], Bindings0, Bindings) :-
    once(code_term(Code, Term, Bindings0, Bindings1)),
    codes_terms(Codes, Terms, Bindings1, Bindings).

name_term(Name, Term, [], Bindings, [Name-Term|Bindings]).
name_term(Name, Term, [Name-Term|_], Bindings, Bindings).
name_term(Name, Term, [_-_|Unsearched], Bindings0, Bindings) :-
    name_term(Name, Term, Unsearched, Bindings0, Bindings).
