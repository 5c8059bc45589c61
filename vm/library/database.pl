% The database: looking through the predicates.

:- meta_predicate((current_predicate(:), predicate_property(:, ?), listing(:))).

%! `current_predicate(:Name/Arity)` enumerates the predicates that the program defines.
current_predicate(Pattern) :-
    '$split_pattern'(Pattern, user, Outer, Indicator),
    (   Indicator = Qualified/Arity
    ->  '$split_pattern'(Qualified, Outer, Module, Name)
    ;   throw(error(type_error(predicate_indicator, Indicator), current_predicate/1))
    ),
    '$predicates'(Module:Name/Arity, user, Found),
    '$one_of'(Found, Module:Name/Arity).

% As '$strip_module'/3, but the module may be unbound.
'$split_pattern'(Pattern, Outer, Module, Plain) :-
    (   nonvar(Pattern), Pattern = Inner:Rest, acyclic_term(Pattern)
    ->  '$split_pattern'(Rest, Inner, Module, Plain)
    ;   Module = Outer, Plain = Pattern
    ).

%! `predicate_property(:Head, ?Property)` enumerates `defined`, `static` or `dynamic`, `private` or `public`, `monofile`
% or `multifile`, `user` or `built_in`, `control_construct`, `native_code`, `prolog_file(F)`, `prolog_line(L)`,
% `number_of_clauses(N)` and `meta_predicate(Modes)`.
predicate_property(Pattern, Property) :-
    '$split_pattern'(Pattern, user, Module, Head),
    ( var(Head) -> true ; '$must_be'(callable, Head), functor(Head, Name, Arity) ),
    (   \+ \+ '$is_property'(Property) -> true
    ;   throw(error(domain_error(predicate_property, Property), predicate_property/2))
    ),
    '$predicates'(Module:Name/Arity, system, Found),
    '$one_of'(Found, Module:Name/Arity),
    % Its head would be read as a qualified one.
    Name/Arity \== (:)/2,
    functor(Head, Name, Arity),
    '$properties'(Module:Head, Properties),
    ( var(Property) -> '$one_of'(Properties, Property) ; memberchk(Property, Properties) ).

'$is_property'(Property) :-
    memberchk(Property, [
        defined, static, (dynamic), private, (public), monofile, (multifile), user, built_in, built_in_fd,
        control_construct, native_code, prolog_file(_), prolog_line(_), number_of_clauses(_), meta_predicate(_)
    ]).

%! `listing` writes the clauses of all dynamic, public and consulted predicates.
listing :- '$list'(user:_/_).

%! `listing(:Which)` writes those of `Name`, of `Name/Arity`, or of a list of these.
listing(Which) :-
    '$strip_module'(Which, Module, Plain),
    (   var(Plain) -> '$must_be'(callable, Plain)
    ;   is_list(Plain) -> \+ ( '$one_of'(Plain, Each), \+ listing(Module:Each) )
    ;   atom(Plain) -> '$list'(Module:Plain/_)
    ;   Plain = Qualified/Arity -> '$strip_module'(Module:Qualified, Inner, Name), '$list'(Inner:Name/Arity)
    ;   Plain = Name//Visible -> Arity is Visible + 2, '$list'(Module:Name/Arity)
    ;   throw(error(type_error(predicate_indicator, Plain), listing/1))
    ).

'$list'(Module:Name/Arity) :-
    '$predicates'(Module:Name/Arity, user, Found),
    '$one_of'(Found, Module:Name/Arity),
    functor(Head, Name, Arity),
    '$properties'(Module:Head, Properties),
    memberchk(number_of_clauses(_), Properties),
    ( memberchk((dynamic), Properties) -> format(':- dynamic(~q).~n~n', [Name/Arity]) ; true ),
    (   '$listed_clause'(Module:Head, Body),
        ( Body == true -> portray_clause(Head) ; portray_clause((Head :- Body)) )
    ;   nl
    ),
    fail.
'$list'(_).
