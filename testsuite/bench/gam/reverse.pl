% Naive reversal of a list of 400 numbers.

result(First) :- upto(400, List), reversed(List, [First|_]).

upto(0, []).
upto(N, [N|Rest]) :- N > 0, M is N - 1, upto(M, Rest).

reversed([], []).
reversed([Head|Tail], Reversed) :- reversed(Tail, Front), joined(Front, [Head], Reversed).

joined([], List, List).
joined([Head|Tail], List, [Head|Rest]) :- joined(Tail, List, Rest).
