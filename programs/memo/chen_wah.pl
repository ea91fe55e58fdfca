% Examples 1 to 4 of Chen and Wah, "The Rid-Redundant Procedure in C-Prolog".
%
% As in the paper, no recursive clause has a guard. Each first answer is right, and the search for a
% second never ends, so ask for one: mi run programs/memo/chen_wah.pl -l memo -n 1 -q 'p(184, A)'

% Example 1: A is the Nth Fibonacci number.
p(1, 1).
p(2, 1).
p(N, A) :- N1 is N - 1, N2 is N - 2, p(N1, A1), p(N2, A2), A is A1 + A2.

% Example 2: each term is the sum of the three before it.
q(1, 1).
q(2, 1).
q(3, 1).
q(N, B) :-
    N1 is N - 1, N2 is N - 2, N3 is N - 3,
    q(N1, B1), q(N2, B2), q(N3, B3),
    B is B1 + B2 + B3.

% Example 3: each term is the mean of the two before it.
s(1, 1).
s(2, 10).
s(N, C) :- N1 is N - 1, N2 is N - 2, s(N1, C1), s(N2, C2), C is (C1 + C2) / 2.

% Example 4: the sum of the first two, plain and with the paper's procedure.
r(N, D) :- p(N, A), q(N, B), D is A + B.

r1(N, D) :- rid-redundant([p, N, A], 2), rid-redundant([q, N, B], 3), D is A + B.
