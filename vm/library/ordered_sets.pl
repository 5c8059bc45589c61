% Ordered sets: lists that are sorted and have no duplicates.

%! `list_to_ord_set(+List, -Set)` is `sort/2`.
list_to_ord_set(List, Set) :- sort(List, Set).

%! `ord_memberchk(?X, +Set)` holds if an element is identical to `X`.
ord_memberchk(X, [First|Rest]) :- ( X @> First -> ord_memberchk(X, Rest) ; X == First ).

%! `ord_subset(+Part, +Set)` holds if that is so for each element of `Part`.
ord_subset(Part, Set) :- ord_subtract(Part, Set, []).

%! `ord_add_element(+Set, ?X, -Larger)` and `ord_del_element(+Set, ?X, -Smaller)` put `X` in and take it out.
ord_add_element(Set, X, Larger) :- ord_union(Set, [X], Larger).
ord_del_element(Set, X, Smaller) :- ord_subtract(Set, [X], Smaller).

%! `ord_union(+Set, +Other, -All)` gives the elements of either.
ord_union([], Other, Other).
ord_union([X|Xs], Other, All) :- '$ord_union'(Other, X, Xs, All).

'$ord_union'([], X, Xs, [X|Xs]).
'$ord_union'([Y|Ys], X, Xs, All) :-
    (   X @< Y -> All = [X|More], '$ord_union'(Xs, Y, Ys, More)
    ;   X @> Y -> All = [Y|More], '$ord_union'(Ys, X, Xs, More)
    ;   All = [X|More], ord_union(Xs, Ys, More)
    ).

%! `ord_intersection(+Set, +Other, -Common)` gives the elements of both.
ord_intersection([], _, []).
ord_intersection([X|Xs], Other, Common) :-
    '$ord_skip'(Other, X, Later),
    (   Later = [Y|Ys]
    ->  ( X == Y -> Common = [X|More], ord_intersection(Xs, Ys, More) ; ord_intersection(Xs, Later, Common) )
    ;   Common = []
    ).

%! `ord_subtract(+Set, +Unwanted, -Rest)` gives the elements that only `Set` has.
ord_subtract([], _, []).
ord_subtract([X|Xs], Unwanted, Rest) :-
    '$ord_skip'(Unwanted, X, Later),
    (   Later = [Y|Ys]
    ->  ( X == Y -> ord_subtract(Xs, Ys, Rest) ; Rest = [X|More], ord_subtract(Xs, Later, More) )
    ;   Rest = [X|Xs]
    ).

% Drops the elements that come before X.
'$ord_skip'([], _, []).
'$ord_skip'([Y|Ys], X, Later) :- ( Y @< X -> '$ord_skip'(Ys, X, Later) ; Later = [Y|Ys] ).
