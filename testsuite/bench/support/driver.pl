% Repeats result/1 by failure, since GNU Prolog has no collector, and prints the last result.

q :- get_count(Count), between(1, Count, Round), once(result(Result)), Round =:= Count, !, writeq(Result), nl.

% A linear congruential generator whose products fit every system's small integers.
next_seed(Seed, Next) :- Next is (Seed * 1103515 + 12345) mod 2147483647.

random_keys(0, _, _, []) :- !.
random_keys(N, Range, Seed, [Key|Keys]) :-
    next_seed(Seed, Next), Key is (Next >> 7) mod Range, M is N - 1, random_keys(M, Range, Next, Keys).

:- include(hook).
