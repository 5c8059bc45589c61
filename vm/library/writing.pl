% Writing terms: what may call back into the program.

:- meta_predicate(with_output_to(?, 0)).

%! `write_term(?Term, +Options)` takes `quoted`, `ignore_ops`, `numbervars`, `variable_names`, `max_depth`, `priority`, `space_args` and `portrayed`, also called `portray`.
write_term(Term, Options) :-
    current_output(Stream),
    '$write_term'(Stream, Term, Options, Portray),
    '$write_portrayed'(Portray, Stream, Term, Options).

%! `write_term(+Stream, ?Term, +Options)` does so on a stream.
write_term(Stream, Term, Options) :-
    '$write_term'(Stream, Term, Options, Portray),
    '$write_portrayed'(Portray, Stream, Term, Options).

%! `print(?Term)` is `write/1`, but offers each part of the term to the program's `portray/1` first.
print(Term) :-
    current_output(Stream),
    '$write_term'(Stream, Term, [numbervars(true), portrayed(true)], Portray),
    '$write_portrayed'(Portray, Stream, Term, [numbervars(true)]).

%! `print(+Stream, ?Term)` does so on a stream.
print(Stream, Term) :-
    '$write_term'(Stream, Term, [numbervars(true), portrayed(true)], Portray),
    '$write_portrayed'(Portray, Stream, Term, [numbervars(true)]).

% Each part that portray/1 accepts becomes a variable, whose name is what it wrote.
'$write_portrayed'(Portray, Stream, Term, Options) :-
    (   var(Portray)
    ->  true
    ;   '$portrayed'(Term, Shown, Names, []),
        '$write_term'(Stream, Shown, [variable_names(Names)|Options], done)
    ).

'$portrayed'(Term, Shown, Names, Rest) :-
    (   var(Term)
    ->  Shown = Term, Names = Rest
    ;   with_output_to(atom(Text), user:portray(Term))
    ->  Names = [Text=Shown|Rest]
    ;   Term = [_|_]
    ->  '$portrayed_list'(Term, Shown, Names, Rest)
    ;   Term =.. [Name|Arguments],
        '$portrayed_list'(Arguments, ShownArguments, Names, Rest),
        Shown =.. [Name|ShownArguments]
    ).

'$portrayed_list'(List, Shown, Names, Rest) :-
    (   List == []
    ->  Shown = [], Names = Rest
    ;   nonvar(List), List = [Term|Terms]
    ->  Shown = [First|Others],
        '$portrayed'(Term, First, Names, Middle),
        '$portrayed_list'(Terms, Others, Middle, Rest)
    ;   '$portrayed'(List, Shown, Names, Rest)
    ).

%! `format(+Template)` is `format/2` without arguments.
format(Template) :-
    '$format'(Template, [], [], _).

%! `format(+Template, +Arguments)` writes a template, filling in its `~` directives.
format(Template, Arguments) :-
    '$format'(Template, Arguments, [], Goals),
    (   Goals == []
    ->  true
    ;   '$outputs'(Goals, Texts),
        '$format'(Template, Arguments, Texts, _)
    ).

%! `format(+Target, +Template, +Arguments)` does so on a stream, or into `atom(A)`, `chars(Cs)` or `codes(Cs)`.
format(Target, Template, Arguments) :-
    '$format'(Target, Template, Arguments, [], Goals),
    (   Goals == []
    ->  true
    ;   '$outputs'(Goals, Texts),
        '$format'(Target, Template, Arguments, Texts, _)
    ).

'$outputs'([], []).
'$outputs'([Goal|Goals], [Text|Texts]) :-
    with_output_to(atom(Text), Goal),
    '$outputs'(Goals, Texts).

'$call_for_output'(Goal) :-
    ( call(user:Goal) -> true ; true ).

%! `with_output_to(+Target, :Goal)` runs a goal once, and puts what it writes into `atom(A)`, `chars(Cs)` or `codes(Cs)`.
with_output_to(Target, Goal) :-
    '$begin_capture'(Target, Stream, Earlier),
    (   catch(Goal, Ball, ('$end_capture'(Stream, Earlier), throw(Ball)))
    ->  '$captured'(Stream, Earlier, Target)
    ;   '$end_capture'(Stream, Earlier),
        fail
    ).
