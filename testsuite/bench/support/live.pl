% Prints the milliseconds that twenty collections take while a list of the given length is live.

q :-
    get_count(Count), items(Count, Items), garbage_collect,
    get_cpu_time(Start), collect(20), get_cpu_time(End),
    length(Items, Count), Time is End - Start, write(Time), nl.

items(0, []) :- !.
items(N, [item(N, _)|Items]) :- M is N - 1, items(M, Items).

collect(0) :- !.
collect(N) :- garbage_collect, M is N - 1, collect(M).

:- include(hook).
