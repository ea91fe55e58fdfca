% Accounts in the database, with exceptions and a transfer that rolls back.

:- dynamic account/2.
:- dynamic(log/1).

open_account(Name, _) :- account(Name, _), !, permission_error(open, account, Name).
open_account(Name, Amount) :- must_be(nonneg, Amount), assertz(account(Name, Amount)).

change(Name, Delta) :-
    ( account(Name, Old) -> true ; existence_error(account, Name) ),
    New is Old + Delta,
    ( New < 0 -> throw(insufficient_funds(Name, Old)) ; true ),
    retract(account(Name, Old)),
    assertz(account(Name, New)).

transfer(From, To, Amount) :-
    findall(account(N, B), account(N, B), Saved),
    catch(( change(From, -Amount), change(To, Amount) ),
          Error,
          ( retractall(account(_, _)), maplist(assertz, Saved), throw(Error) )).

attempt(Goal) :-
    catch(( Goal, Result = ok ), Error, describe(Error, Result)),
    assertz(log(Goal-Result)).

describe(error(Formal, _), Formal) :- !.
describe(Ball, Ball).

main :-
    maplist(attempt,
            [ open_account(shop, 100), open_account(club, 20), open_account(shop, 5),
              open_account(fund, -1), transfer(shop, club, 30), transfer(club, shop, 500),
              transfer(shop, nobody, 10), transfer(shop, club, lots) ]),
    forall(retract(log(G-R)), format("~q~t~32|~q~n", [G, R])),
    listing(account),
    aggregate_all(sum(B), account(_, B), Total),
    assertion(Total =:= 120).
