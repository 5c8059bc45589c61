% Queries from outside the machine.

% The first argument keeps the query's variables where the caller can read them after each solution.
'$query'(_, Goal) :- call(Goal).
