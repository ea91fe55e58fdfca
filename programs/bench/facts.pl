% A large fact base: joins over 50,000 facts, which the first run builds.

:- dynamic(order/3).
:- dynamic(customer/2).

stocked :- customer(1, _), !.
stocked :-
    between(1, 10000, Customer),
    Town is Customer mod 97,
    assertz(customer(Customer, Town)),
    between(1, 4, Nth),
    Order is Customer * 4 + Nth,
    Amount is Order * 31 mod 1000,
    assertz(order(Customer, Order, Amount)),
    fail.
stocked.

large_order(Order) :-
    between(1, 10000, Customer),
    customer(Customer, Town),
    Town < 50,
    order(Customer, Order, Amount),
    Amount > 900.

result(Count) :- stocked, findall(Order, large_order(Order), Orders), length(Orders, Count).
