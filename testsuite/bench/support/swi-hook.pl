% How a benchmark learns its repeat count on SWI-Prolog, and the GNU built-ins that the classic programs use.

get_count(Count) :- current_prolog_flag(argv, Arguments), lists:last(Arguments, Atom), atom_number(Atom, Count).
get_cpu_time(Time) :- statistics(runtime, [Time|_]).

g_assign(Name, Value) :- nb_setval(Name, Value).
g_read(Name, Value) :- nb_getval(Name, Value).
