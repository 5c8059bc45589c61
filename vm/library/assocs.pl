% Assocs: maps from keys to values, with look-up and change in logarithmic time.
%
% An assoc is an AVL tree: `t`, or `t(Key, Value, Height, Left, Right)`.

%! `empty_assoc(?Assoc)` gives the map that has no keys.
empty_assoc(t).

%! `get_assoc(+Key, +Assoc, ?Value)` gives the value of the key that is identical to `Key`, and fails if there is none.
get_assoc(Key, Assoc, Value) :-
    '$must_be_assoc'(Assoc, get_assoc/3),
    '$get_assoc'(Assoc, Key, Value).

'$must_be_assoc'(Assoc, Caller) :-
    (   var(Assoc) -> throw(error(instantiation_error, Caller))
    ;   Assoc = t(_, _, _, _, _) -> true
    ;   Assoc == t -> true
    ;   throw(error(type_error(assoc, Assoc), Caller))
    ).

'$get_assoc'(t(Here, Found, _, Left, Right), Key, Value) :-
    (   Key @< Here -> '$get_assoc'(Left, Key, Value)
    ;   Key == Here -> Value = Found
    ;   '$get_assoc'(Right, Key, Value)
    ).

%! `put_assoc(+Key, +Assoc, ?Value, -Changed)` adds a key, or replaces its value.
put_assoc(Key, Assoc, Value, Changed) :-
    '$must_be_assoc'(Assoc, put_assoc/4),
    '$put_assoc'(Assoc, Key, Value, Changed).

'$put_assoc'(t, Key, Value, t(Key, Value, 1, t, t)).
'$put_assoc'(t(Here, Old, Height, Left, Right), Key, Value, Changed) :-
    (   Key @< Here -> '$put_assoc'(Left, Key, Value, New), '$balanced'(Here, Old, New, Right, Changed)
    ;   Key == Here -> Changed = t(Key, Value, Height, Left, Right)
    ;   '$put_assoc'(Right, Key, Value, New), '$balanced'(Here, Old, Left, New, Changed)
    ).

%! `del_assoc(+Key, +Assoc, ?Value, -Changed)` takes a key out, and fails if it is not there.
del_assoc(Key, Assoc, Value, Changed) :-
    '$must_be_assoc'(Assoc, del_assoc/4),
    '$del_assoc'(Assoc, Key, Value, Changed).

'$del_assoc'(t(Here, Found, _, Left, Right), Key, Value, Changed) :-
    (   Key @< Here -> '$del_assoc'(Left, Key, Value, New), '$balanced'(Here, Found, New, Right, Changed)
    ;   Key @> Here -> '$del_assoc'(Right, Key, Value, New), '$balanced'(Here, Found, Left, New, Changed)
    ;   Value = Found,
        ( '$del_least'(Right, Next, Its, New) -> '$balanced'(Next, Its, Left, New, Changed) ; Changed = Left )
    ).

'$del_least'(t(Here, Found, _, Left, Right), Key, Value, Changed) :-
    (   Left == t -> Key = Here, Value = Found, Changed = Right
    ;   '$del_least'(Left, Key, Value, New), '$balanced'(Here, Found, New, Right, Changed)
    ).

% The heights of Left and Right differ by at most 2.
'$balanced'(Key, Value, Left, Right, Tree) :-
    '$lean'(Left, Right, Lean),
    (   Lean < -1
    ->  Left = t(K, V, _, Outer, Inner),
        (   '$lean'(Outer, Inner, Toward), Toward > 0
        ->  Inner = t(TopKey, TopValue, _, A, B),
            '$node'(K, V, Outer, A, NewLeft)
        ;   TopKey = K, TopValue = V, NewLeft = Outer, B = Inner
        ),
        '$node'(Key, Value, B, Right, NewRight),
        '$node'(TopKey, TopValue, NewLeft, NewRight, Tree)
    ;   Lean > 1
    ->  Right = t(K, V, _, Inner, Outer),
        (   '$lean'(Inner, Outer, Toward), Toward < 0
        ->  Inner = t(TopKey, TopValue, _, A, B),
            '$node'(K, V, B, Outer, NewRight)
        ;   TopKey = K, TopValue = V, NewRight = Outer, A = Inner
        ),
        '$node'(Key, Value, Left, A, NewLeft),
        '$node'(TopKey, TopValue, NewLeft, NewRight, Tree)
    ;   '$node'(Key, Value, Left, Right, Tree)
    ).

'$lean'(Left, Right, Lean) :- '$height'(Left, Low), '$height'(Right, High), Lean is High - Low.

'$node'(Key, Value, Left, Right, t(Key, Value, Height, Left, Right)) :-
    '$height'(Left, One),
    '$height'(Right, Other),
    Height is max(One, Other) + 1.

'$height'(t, 0).
'$height'(t(_, _, Height, _, _), Height).

%! `list_to_assoc(+Pairs, -Assoc)` makes a map of `Key-Value` pairs, whose keys must differ.
list_to_assoc(Pairs, Assoc) :-
    keysort(Pairs, Sorted),
    (   append(_, [Key-_, Next-_|_], Sorted), Key == Next
    ->  throw(error(domain_error(unique_key_pairs, Pairs), list_to_assoc/2))
    ;   length(Sorted, Length),
        '$assoc_of_front'(Length, Sorted, [], Tree),
        Assoc = Tree
    ).

'$assoc_of_front'(Length, Pairs, Rest, Tree) :-
    (   Length =< 0
    ->  Rest = Pairs, Tree = t
    ;   Before is Length >> 1,
        After is Length - Before - 1,
        '$assoc_of_front'(Before, Pairs, [Key-Value|Later], Left),
        '$assoc_of_front'(After, Later, Rest, Right),
        '$node'(Key, Value, Left, Right, Tree)
    ).

%! `assoc_to_list(+Assoc, ?Pairs)`, `assoc_to_keys(+Assoc, ?Keys)` and `assoc_to_values(+Assoc, ?Values)` list its
% contents in the order of the keys.
assoc_to_list(Assoc, Pairs) :- '$must_be_assoc'(Assoc, assoc_to_list/2), '$assoc_pairs'(Assoc, Pairs, []).
assoc_to_keys(Assoc, Keys) :- assoc_to_list(Assoc, Pairs), pairs_keys(Pairs, Keys).
assoc_to_values(Assoc, Values) :- assoc_to_list(Assoc, Pairs), pairs_values(Pairs, Values).

%! `gen_assoc(?Key, +Assoc, ?Value)` enumerates them in that order.
gen_assoc(Key, Assoc, Value) :- assoc_to_list(Assoc, Pairs), member(Key-Value, Pairs).

'$assoc_pairs'(t, Pairs, Pairs).
'$assoc_pairs'(t(Key, Value, _, Left, Right), Pairs, Rest) :-
    '$assoc_pairs'(Left, Pairs, [Key-Value|Later]),
    '$assoc_pairs'(Right, Later, Rest).
