% Runs each query(Seed, Goal) and prints one line: the goal, then its notes, answers and ball as they come.

run_queries :-
    query(Seed, Goal),
    write('?- '), write(Seed), write(' '), show(Goal),
    g_assign(events, 0),
    catch(answers(Goal), Ball, ball(Ball)),
    nl,
    fail.
run_queries.

answers(Goal) :- call(Goal), show(Goal), event, fail.
answers(_).

% The context of an error is each system's own.
ball(error(Formal, _)) :- !, show(error(Formal)).
ball(Ball) :- show(thrown(Ball)).

show(Term) :- \+ \+ ( numbervars(Term, 0, _), writeq(Term), write(' ') ).

note(Number) :- write(Number), write(' '), event.

among(X, [X|_]) :- event.
among(X, [_|Rest]) :- among(X, Rest).

% Cuts short the few queries that would search for long.
event :-
    g_read(events, Count),
    (   Count < 200
    ->  Next is Count + 1, g_assign(events, Next)
    ;   throw(enough)
    ).

% Adds a file's clauses to the database, where GNU Prolog interprets them without the help of pl2wam.
assert_file(File) :-
    open(File, read, Stream),
    repeat,
    read(Stream, Clause),
    (   Clause == end_of_file
    ->  !, close(Stream)
    ;   assertz(Clause), fail
    ).
