% Asks each goal for its first twelve answers. What it writes is read by outcome.rs.

:- initialization(differential_main).

differential_main :-
    (   differential_goal(Line),
        differential_report(goal(Line)),
        catch(differential_answers(Line), Ball, differential_report(throws(Ball))),
        fail
    ;   differential_report(goal(0)),
        halt
    ).

differential_answers(Line) :-
    copy_term(count(0), Counter),
    differential_ask(Line, Values),
    differential_report(answer(Values)),
    arg(1, Counter, Before),
    Count is Before + 1,
    setarg(1, Counter, Count, false),
    Count >= 12, !.

differential_report(Event) :-
    write(user_output, '\n@@ '),
    write_canonical(user_output, Event),
    write(user_output, ' .\n').

differential_call(Goal) :- call(Goal).

differential_return.
