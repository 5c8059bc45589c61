% All solutions: collecting, grouping and summing them.

:- meta_predicate((findall(?, 0, ?), findall(?, 0, ?, ?), bagof(?, ^, ?), setof(?, ^, ?), aggregate_all(?, 0, ?))).

%! `findall(?Template, :Goal, ?List)` lists a copy of `Template` for each solution of `Goal`.
findall(Template, Goal, List) :-
    '$open_bag'(List),
    '$fill_bag'(Template, Goal, List, []).

%! `findall(?Template, :Goal, ?List, ?Tail)` ends the list in `Tail`.
findall(Template, Goal, List, Tail) :-
    '$open_bag'([]),
    '$fill_bag'(Template, Goal, List, Tail).

:- meta_predicate('$fill_bag'(?, 0, ?, ?)).
'$fill_bag'(Template, Goal, _, _) :- call(Goal), '$add_to_bag'(Template), fail.
'$fill_bag'(_, _, List, Tail) :- '$close_bag'(List, Tail).

%! `bagof(?Template, :Goal, ?List)` gives a list, never empty, for each binding of the other variables of `Goal`.
bagof(Template, Goal, List) :-
    '$must_be'(list_or_partial, List),
    '$bag_of'(Template, Goal, Bag),
    List = Bag.

%! `setof(?Template, :Goal, ?List)` does the same, and sorts each list.
setof(Template, Goal, List) :-
    '$must_be'(list_or_partial, List),
    '$bag_of'(Template, Goal, Bag),
    sort(Bag, List).

'$bag_of'(Template, Quantified, Bag) :-
    '$unquantified'(Quantified, user, Goal, Template, Hidden),
    term_variables(Hidden, Bound),
    term_variables(Bound-Goal, All),
    '$drop_as_many'(Bound, All, Free),
    (   Free == []
    ->  findall(Template, Goal, Bag),
        Bag \== []
    ;   findall(Free-Template, Goal, Pairs),
        '$share_witnesses'(Pairs, _),
        keysort(Pairs, [Witness-First|Sorted]),
        '$each_group'(Sorted, Witness, First, Free, Bag)
    ).

'$unquantified'(Quantified, Outer, Goal, Hidden0, Hidden) :-
    '$strip_module'(Outer:Quantified, Module, Plain),
    (   nonvar(Plain), Plain = Variables^Inner
    ->  '$unquantified'(Inner, Module, Goal, Variables-Hidden0, Hidden)
    ;   Hidden = Hidden0,
        ( Module == user -> Goal = Plain ; Goal = Module:Plain )
    ).

'$drop_as_many'([], Rest, Rest).
'$drop_as_many'([_|Count], [_|List], Rest) :- '$drop_as_many'(Count, List, Rest).

% The first variable of every witness becomes one variable, and so on. Variants are then identical, and sort together.
'$share_witnesses'([], _).
'$share_witnesses'([Witness-_|Pairs], Shared) :-
    term_variables(Witness, Variables),
    '$share_variables'(Variables, Shared),
    '$share_witnesses'(Pairs, Shared).

'$share_variables'([], _).
'$share_variables'([Variable|Variables], [Variable|Shared]) :- '$share_variables'(Variables, Shared).

'$each_group'(Pairs, Witness, First, Free, Bag) :-
    '$take_group'(Pairs, Witness, Others, Rest),
    (   Rest = [Next-Second|Later]
    ->  (   Free = Witness, Bag = [First|Others]
        ;   '$each_group'(Later, Next, Second, Free, Bag)
        )
    ;   Free = Witness, Bag = [First|Others]
    ).

'$take_group'([Key-Value|Pairs], Witness, Values, Rest) :-
    Key == Witness,
    !,
    Values = [Value|Others],
    '$take_group'(Pairs, Witness, Others, Rest).
'$take_group'(Rest, _, [], Rest).

%! `aggregate_all(+What, :Goal, ?Result)` gives the solutions' `count`, `sum(E)`, `max(E)`, `min(E)`,
% `max(E, Witness)`, `min(E, Witness)`, `bag(T)` or `set(T)`. Without a solution there is no maximum or minimum.
aggregate_all(What, Goal, Result) :-
    '$must_be'(callable, What),
    (   What = bag(Template) -> findall(Template, Goal, Result)
    ;   What = set(Template) -> findall(Template, Goal, Bag), sort(Bag, Result)
    ;   '$aggregate_start'(What, Start) -> '$aggregate'(What, Goal, Start, Total), Total \== none, Result = Total
    ;   throw(error(domain_error(aggregate_spec, What), aggregate_all/3))
    ).

% The bag holds just the total so far, so memory does not grow with the number of solutions.
'$aggregate'(What, Goal, Start, Total) :-
    '$open_bag'([]),
    '$add_to_bag'(Start),
    (   call(Goal),
        '$empty_bag'([Old]),
        '$aggregate_step'(What, Old, New),
        '$add_to_bag'(New),
        fail
    ;   '$close_bag'([Total], [])
    ).

'$aggregate_start'(count, 0).
'$aggregate_start'(sum(_), 0).
'$aggregate_start'(max(_), none).
'$aggregate_start'(min(_), none).
'$aggregate_start'(max(_, _), none).
'$aggregate_start'(min(_, _), none).

'$aggregate_step'(count, Old, New) :- New is Old + 1.
'$aggregate_step'(sum(Value), Old, New) :- New is Old + Value.
'$aggregate_step'(max(Value), Old, New) :- ( Old == none -> New is Value ; New is max(Old, Value) ).
'$aggregate_step'(min(Value), Old, New) :- ( Old == none -> New is Value ; New is min(Old, Value) ).
'$aggregate_step'(max(Value, Witness), Old, New) :-
    Number is Value,
    ( Old = max(Best, _), Best >= Number -> New = Old ; New = max(Number, Witness) ).
'$aggregate_step'(min(Value, Witness), Old, New) :-
    Number is Value,
    ( Old = min(Best, _), Best =< Number -> New = Old ; New = min(Number, Witness) ).
