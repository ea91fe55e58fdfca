% Colmerauer's second experiment: parity of the numerals o, s(o), s(s(o)), ...
%
%     mi tower programs/tower/even.pl -q 'even(s(s(o)))' --levels 3

even(o).
even(s(N)) :- odd(N).

odd(s(N)) :- even(N).
