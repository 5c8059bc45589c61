% Threads a state through many calls of round/3, without backtracking, so that only a collector can free memory.

q :- get_count(Count), rounds(Count, 0), write(done), nl.

rounds(0, _) :- !.
rounds(N, State0) :- round(N, State0, State), M is N - 1, rounds(M, State).

:- include(hook).
