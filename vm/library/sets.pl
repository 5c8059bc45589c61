% Sets and pairs: lists without duplicates, and lists of `Key-Value`.

%! `subtract(+Set, +Unwanted, -Rest)` keeps the elements for which `memberchk/2` fails on `Unwanted`.
subtract([], _, []).
subtract([X|Set], Unwanted, Rest) :-
    (   memberchk(X, Unwanted)
    ->  subtract(Set, Unwanted, Rest)
    ;   Rest = [X|Kept],
        subtract(Set, Unwanted, Kept)
    ).

%! `intersection(+Set, +Other, -Common)` keeps the elements for which it succeeds on `Other`.
intersection([], _, []).
intersection([X|Set], Other, Common) :-
    ( memberchk(X, Other) -> Common = [X|Kept] ; Common = Kept ),
    intersection(Set, Other, Kept).

%! `union(+Set, +Other, -All)` gives the elements that only `Set` has, and then `Other`.
union(Set, Other, All) :-
    subtract(Set, Other, Own),
    append(Own, Other, All).

%! `subset(+Part, +Set)` holds if `memberchk/2` finds every element of `Part` in `Set`.
subset([], _).
subset([X|Part], Set) :-
    memberchk(X, Set),
    subset(Part, Set).

%! `list_to_set(+List, -Set)` keeps the first of each group of identical elements.
list_to_set(List, Set) :-
    '$must_be'(list, List),
    '$with_places'(List, 0, Placed),
    sort(1, @<, Placed, Distinct),
    sort(2, @<, Distinct, InOrder),
    pairs_keys(InOrder, Set).

'$with_places'([], _, []).
'$with_places'([X|List], Place, [X-Place|Placed]) :-
    Next is Place + 1,
    '$with_places'(List, Next, Placed).

%! `pairs_keys_values(?Pairs, ?Keys, ?Values)` relates a list of pairs, their keys and their values.
pairs_keys_values([], [], []).
pairs_keys_values([Key-Value|Pairs], [Key|Keys], [Value|Values]) :- pairs_keys_values(Pairs, Keys, Values).

%! `pairs_keys(?Pairs, ?Keys)` relates a list of pairs and their keys.
pairs_keys([], []).
pairs_keys([Key-_|Pairs], [Key|Keys]) :- pairs_keys(Pairs, Keys).

%! `pairs_values(?Pairs, ?Values)` relates a list of pairs and their values.
pairs_values([], []).
pairs_values([_-Value|Pairs], [Value|Values]) :- pairs_values(Pairs, Values).

%! `group_pairs_by_key(+Pairs, -Groups)` makes `Key-Values` of each run of pairs with identical keys.
group_pairs_by_key([], []).
group_pairs_by_key([Key-Value|Pairs], [Key-[Value|Values]|Groups]) :-
    '$same_key'(Pairs, Key, Values, Rest),
    group_pairs_by_key(Rest, Groups).

'$same_key'(Pairs, Key, Values, Rest) :-
    (   Pairs = [Next-Value|Others], Next == Key
    ->  Values = [Value|More],
        '$same_key'(Others, Key, More, Rest)
    ;   Values = [],
        Rest = Pairs
    ).
