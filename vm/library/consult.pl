% Consulting: loading source files while the program runs.
%
% A load carries load(Module, Goals, Branches) from term to term: the module that clauses go to, the initialization
% goals so far, last first, and a word for each open `:- if`: taking, seeking (a later branch) or skipping.
% A place is place(Source, Files, Line): the file being consulted, the files being read, innermost first, and 0 for
% a line that is not known.

:- meta_predicate((consult(:), ensure_loaded(:))).

%! `consult(:Files)` and `[File, ...]` load a source file or a list of them, in place of what each gave before. The
% suffix `.pl` may be left out, and `user` is standard input. Faults are reported, and loading goes on.
consult(Files) :- '$load_files'(Files, user, [], always).

[File|Files] :- consult(File), consult(Files).

%! `ensure_loaded(:Files)` loads only those that are not loaded yet.
ensure_loaded(Files) :- '$load_files'(Files, user, [], once).

'$load_files'(Qualified, Outer, Readers, When) :-
    '$strip_module'(Outer:Qualified, Module, Files),
    (   Files == [] -> true
    ;   Files == user -> '$load'(user, [user_input], input, Module)
    ;   nonvar(Files), Files = library(_) -> true
    ;   nonvar(Files), Files = [_|_]
    ->  '$must_be'(list, Files),
        \+ ( '$one_of'(Files, File), \+ '$load_files'(File, Module, Readers, When) )
    ;   '$find_source'(Files, Readers, Source),
        (   ( When == once ; memberchk(Source, Readers) ), '$is_loaded'(Source) -> true
        ;   '$source_text'(Source, Text),
            '$forget_built'(Source),
            '$forget_source'(Source),
            '$load'(Source, [Source|Readers], text(Text, 0-1), Module)
        )
    ).

% A relative name starts from the folder of the file that mentions it.
'$find_source'(Spec, Readers, Source) :-
    '$spec_path'(Spec, Bare),
    (   Readers = [Reader|_], \+ sub_atom(Bare, 0, 1, _, /)
    ->  decompose_file_name(Reader, Folder, _, _),
        atom_concat(Folder, Bare, Path)
    ;   Path = Bare
    ),
    atom_concat(Path, '.pl', Suffixed),
    (   '$source_name'(Suffixed, Source) -> true
    ;   '$source_name'(Path, Source) -> true
    ;   throw(error(existence_error(source_sink, Spec), consult/1))
    ).

'$spec_path'(Spec, Path) :-
    (   nonvar(Spec), Spec = Folder/Name, atom(Name), acyclic_term(Folder)
    ->  '$spec_path'(Folder, Start),
        atomic_list_concat([Start, /, Name], Path)
    ;   '$must_be'(atom, Spec),
        Path = Spec
    ).

'$load'(Source, Files, Input, Module) :-
    '$load_terms'(Input, Source, Files, load(Module, [], []), load(_, Reversed, Branches)),
    ( Branches == [] -> true ; '$complain'(error, place(Source, Files, 0), 'an `:- if` has no `:- endif`', []) ),
    reverse(Reversed, Goals),
    \+ ( '$one_of'(Goals, Place-Goal), \+ '$attempt'(Goal, Place) ).

'$load_terms'(Input, Source, Files, Load0, Load) :-
    (   '$next_term'(Input, Read, Rest), \+ ( Read = term(Term, _, _), Term == end_of_file )
    ->  '$load_read'(Read, Source, Files, Load0, Load1),
        '$load_terms'(Rest, Source, Files, Load1, Load)
    ;   Load = Load0
    ).

'$next_term'(text(Text, From), Read, text(Text, To)) :- '$source_term'(Text, From, Read, To).
'$next_term'(input, term(Term, 0, []), input) :- repeat, read_term(user_input, Term, [syntax_error(warning)]), !.

'$load_read'(error(Line, Column, Message), Source, Files, Load, Load) :-
    (   '$is_taking'(Load)
    ->  '$complain'(error, place(Source, Files, Line:Column), 'syntax error: ~a', [Message])
    ;   true
    ).
'$load_read'(term(Term, Line, Singletons), Source, Files, Load0, Load) :-
    Place = place(Source, Files, Line),
    (   Singletons = [_|_], '$is_taking'(Load0)
    ->  atomic_list_concat(Singletons, ', ', Names),
        '$complain'(warning, Place, 'singleton variables: ~a', [Names])
    ;   true
    ),
    catch('$load_term'(Term, Place, Load0, Load), Ball, ( '$complain_of'(Ball, Place), Load = Load0 )).

'$is_taking'(load(_, _, Branches)) :- ( Branches = [Branch|_] -> Branch == taking ; true ).

'$load_term'(Term, Place, Load0, Load) :-
    Load0 = load(Module, Goals, Branches0),
    (   nonvar(Term), Term = (:- Directive), nonvar(Directive), '$branch'(Directive, Module, Place, Branches0, Branches)
    ->  Load = load(Module, Goals, Branches)
    ;   '$is_taking'(Load0)
    ->  expand_term(Term, Expanded),
        ( is_list(Expanded) -> Items = Expanded ; Items = [Expanded] ),
        '$load_items'(Items, Place, Load0, Load)
    ;   Load = Load0
    ).

'$branch'(if(Test), Module, Place, Outer, [Branch|Outer]) :-
    ( '$is_taking'(load(_, _, Outer)) -> '$test_branch'(Module:Test, Place, Branch) ; Branch = skipping ).
'$branch'(elif(Test), Module, Place, [Old|Outer], [Branch|Outer]) :-
    ( Old == seeking -> '$test_branch'(Module:Test, Place, Branch) ; Branch = skipping ).
'$branch'(else, Module, Place, Old, New) :- '$branch'(elif(true), Module, Place, Old, New).
'$branch'(endif, _, _, [_|Outer], Outer).

'$test_branch'(Test, Place, Branch) :-
    ( catch(Test, Ball, ( '$complain_of'(Ball, Place), fail )) -> Branch = taking ; Branch = seeking ).

'$load_items'([], _, Load, Load).
'$load_items'([Item|Items], Place, Load0, Load) :-
    (   nonvar(Item), ( Item = (:- Directive) ; Item = (?- Directive) )
    ->  '$must_be'(callable, Directive),
        '$obey'(Directive, Place, Load0, Load1)
    ;   Load0 = load(Module, _, _),
        Place = place(Source, [File|_], Line),
        '$add_source_clause'(Module:Item, Source, File, Line, Replaced),
        (   Replaced = Indicator-Other
        ->  '$complain'(warning, Place, 'this replaces the definition of ~q in ~a', [Indicator, Other])
        ;   true
        ),
        Load1 = Load0
    ),
    '$load_items'(Items, Place, Load1, Load).

'$obey'(module(Module, Exports), Place, load(_, Goals, Branches), load(Module, Goals, Branches)) :-
    !,
    '$must_be'(atom, Module),
    '$must_be'(list, Exports),
    \+ ( '$one_of'(Exports, Export), \+ '$obey_export'(Export, Module, Place) ).
'$obey'(initialization(Goal), Place, load(Module, Goals, Branches), Load) :-
    !,
    Load = load(Module, [Place-(Module:Goal)|Goals], Branches).
'$obey'(initialization(Goal, When), Place, Load0, Load) :-
    !,
    (   When == now -> '$obey'(call(Goal), Place, Load0, Load)
    ;   When == main -> Load = Load0
    ;   '$obey'(initialization(Goal), Place, Load0, Load)
    ).
'$obey'(include(Spec), place(Source, Files, _), Load0, Load) :-
    !,
    '$find_source'(Spec, Files, File),
    ( memberchk(File, Files) -> throw(error(permission_error(include, source_sink, Spec), include/1)) ; true ),
    '$source_text'(File, Text),
    '$forget_built'(File),
    '$load_terms'(text(Text, 0-1), Source, [File|Files], Load0, Load).
'$obey'(Directive, Place, Load, Load) :-
    Load = load(Module, _, _),
    Place = place(_, Files, _),
    (   '$loads'(Directive, Specs, When) -> '$keeping_quotes'(system:'$load_files'(Specs, Module, Files, When))
    ;   Directive = meta_predicate(Heads) -> '$declare_meta'(Heads, Module)
    ;   ( Directive = mode(_) ; Directive = encoding(_) ; Directive = ensure_linked(_) ) -> true
    ;   Directive = public(Indicators) -> '$public'(Module:Indicators)
    ;   '$attempt'(Module:Directive, Place)
    ).

% A file does not change how the text that loads it is read, but for its operators.
'$keeping_quotes'(Load) :-
    current_prolog_flag(double_quotes, Double),
    current_prolog_flag(back_quotes, Back),
    call(Load),
    set_prolog_flag(double_quotes, Double),
    set_prolog_flag(back_quotes, Back).

'$loads'(consult(Specs), Specs, always).
'$loads'([Spec|Specs], [Spec|Specs], always).
'$loads'(ensure_loaded(Specs), Specs, once).
'$loads'(use_module(Specs), Specs, once).
'$loads'(use_module(Specs, _), Specs, once).

'$obey_export'(Export, Module, Place) :-
    ( nonvar(Export), Export = op(_, _, _) -> '$attempt'(Export, Place) ; '$export'(Module:Export) ).

'$declare_meta'(Heads, Module) :-
    (   Heads == [] -> true
    ;   nonvar(Heads), ( Heads = (First, Rest) ; Heads = [First|Rest] )
    ->  '$declare_meta'(First, Module),
        '$declare_meta'(Rest, Module)
    ;   '$meta_predicate'(Module:Heads)
    ).

'$attempt'(Goal, Place) :-
    (   \+ catch(Goal, Ball, '$complain_of'(Ball, Place))
    ->  '$strip_module'(Goal, _, Plain),
        '$complain'(warning, Place, 'this goal failed: ~q', [Plain])
    ;   true
    ).

'$complain_of'(Ball, Place) :-
    ( Ball = error(Fault, _) -> true ; Fault = uncaught(Ball) ),
    '$complain'(error, Place, '~q', [Fault]).

'$complain'(Severity, place(_, [File|_], Line), Template, Arguments) :-
    flush_output(user_output),
    ( Line == 0 -> Suffix = '' ; format(atom(Suffix), ':~w', [Line]) ),
    format(user_error, '~a~a: ~a: ', [File, Suffix, Severity]),
    format(user_error, Template, Arguments),
    nl(user_error).
