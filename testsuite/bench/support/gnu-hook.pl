% How a benchmark starts and learns its repeat count, on GNU Prolog and on wam-vm.

get_count(Count) :- argument_value(1, Atom), atom_codes(Atom, Codes), number_codes(Count, Codes).
get_cpu_time(Time) :- statistics(runtime, [Time|_]).

:- initialization(q).
