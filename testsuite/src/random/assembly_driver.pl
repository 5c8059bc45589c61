% Runs each query(Seed, Goal) on random assembly and prints one line: its notes, answers and ball as they come.

run_queries :-
    query(Seed, t(Goal, _, _)),
    write('?- '), write(Seed), write(' '), show(Goal),
    g_assign(events, 0),
    catch(( Goal, show(Goal), event, fail ; true ), Ball, ( caught(Ball, Seen), show(thrown(Seen)) )),
    nl,
    fail.
run_queries.

% Which of two faults in one expression is met first is not fixed, and neither is whether a cyclic ball can be copied.
caught(Ball, Seen) :- ( nonvar(Ball), Ball = error(_, _) -> Seen = error ; Seen = Ball ).

show(Term) :- \+ \+ ( acyclic_term(Term) -> numbervars(Term, 0, _), writeq(Term) ; write(cyclic) ), write(' ').

note(A, B, C) :- show(n(A, B, C)), event.

% Gives a variable a value that the optimiser cannot see.
numeric(X, Value) :- ( var(X) -> copy_term(Value, X) ; true ).

% Cuts short the few queries that would search for long.
event :- g_inc(events, Count), Count < 100.
