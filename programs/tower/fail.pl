% Colmerauer's first experiment: the goal `fail` in the empty program.
%
%     mi tower programs/tower/fail.pl -q fail --levels 4
