% Lists: joining, searching and rearranging them.

%! `append(?Front, ?Back, ?Whole)` joins two lists, or splits one in every way.
append([], Back, Back).
append([X|Front], Back, [X|Whole]) :- append(Front, Back, Whole).

%! `append(+Lists, ?Whole)` joins a list of lists.
append(Lists, Whole) :-
    '$must_be'(list, Lists),
    '$append_all'(Lists, Whole).

'$append_all'([], []).
'$append_all'([List|Lists], Whole) :-
    append(List, Rest, Whole),
    '$append_all'(Lists, Rest).

%! `member(?X, ?List)` gives each element.
member(X, [First|Rest]) :- '$member'(Rest, X, First).

% Looking one cell ahead leaves no choice point at the last element.
'$member'(_, X, X).
'$member'([Next|Rest], X, _) :- '$member'(Rest, X, Next).

%! `memberchk(?X, ?List)` unifies `X` with the first element that it can.
memberchk(X, [First|Rest]) :-
    ( X = First -> true ; memberchk(X, Rest) ).

%! `length(?List, ?Length)` counts a list, makes one of new variables, or gives ever longer ones.
length(List, Length) :-
    '$length'(List, Length, Count, Tail),
    (   nonvar(Tail)
    ->  Tail == [],
        Length = Count
    ;   nonvar(Length)
    ->  Missing is Length - Count,
        Missing >= 0,
        '$fresh_list'(Missing, Tail)
    ;   '$lengthen'(Tail, Count, Length)
    ).

'$fresh_list'(Length, List) :-
    (   Length =< 0
    ->  List = []
    ;   List = [_|Rest],
        Left is Length - 1,
        '$fresh_list'(Left, Rest)
    ).

'$lengthen'([], Length, Length).
'$lengthen'([_|Tail], Count, Length) :-
    Next is Count + 1,
    '$lengthen'(Tail, Next, Length).

%! `reverse(?List, ?Reversed)` reverses a list. It ends if either is whole.
reverse(List, Reversed) :-
    (   nonvar(Reversed), \+ is_list(List), is_list(Reversed)
    ->  '$reverse'(Reversed, [], List)
    ;   '$reverse'(List, [], Reversed)
    ).

'$reverse'([], Reversed, Reversed).
'$reverse'([X|Rest], Done, Reversed) :- '$reverse'(Rest, [X|Done], Reversed).

%! `nth0(?Index, ?List, ?X)` relates an element and its place, counted from 0.
nth0(Index, List, X) :- '$nth'(Index, 0, List, X).

%! `nth1(?Index, ?List, ?X)` counts from 1.
nth1(Index, List, X) :- '$nth'(Index, 1, List, X).

%! `nth(?Index, ?List, ?X)` is `nth1/3`.
nth(Index, List, X) :- '$nth'(Index, 1, List, X).

'$nth'(Index, Base, List, X) :-
    (   integer(Index)
    ->  Skipped is Index - Base,
        Skipped >= 0,
        '$element_after'(Skipped, List, X)
    ;   var(Index),
        List = [First|Rest],
        '$numbered_member'(Rest, First, X, Base, Index)
    ).

'$element_after'(Skipped, [First|Rest], X) :-
    (   Skipped =< 0
    ->  X = First
    ;   Left is Skipped - 1,
        '$element_after'(Left, Rest, X)
    ).

'$numbered_member'(_, X, X, Index, Index).
'$numbered_member'([Next|Rest], _, X, Here, Index) :-
    There is Here + 1,
    '$numbered_member'(Rest, Next, X, There, Index).

%! `last(?List, ?X)` gives the last element.
last([First|Rest], X) :- '$last'(Rest, First, X).

'$last'([], X, X).
'$last'([Next|Rest], _, X) :- '$last'(Rest, Next, X).

%! `select(?X, ?List, ?Rest)` takes each element out in turn, or puts one in at each place.
select(X, [First|Others], Rest) :- '$select'(Others, First, X, Rest).

'$select'(Rest, X, X, Rest).
'$select'([Next|Others], Kept, X, [Kept|Rest]) :- '$select'(Others, Next, X, Rest).

%! `selectchk(?X, +List, -Rest)` takes out the first element that unifies with `X`.
selectchk(X, List, Rest) :-
    select(X, List, Found), !,
    Rest = Found.

%! `select(?X, ?List, ?Y, ?Changed)` replaces one `X` by `Y`.
select(X, [X|Rest], Y, [Y|Rest]).
select(X, [Kept|List], Y, [Kept|Changed]) :- select(X, List, Y, Changed).

%! `delete(+List, ?X, -Rest)` drops every element that is identical to `X`.
delete([], _, []).
delete([First|Others], X, Rest) :-
    ( First == X -> Rest = Kept ; Rest = [First|Kept] ),
    delete(Others, X, Kept).

%! `permutation(?List, ?Permuted)` gives each order of the elements. It ends if either is whole.
permutation(List, Permuted) :-
    ( is_list(Permuted) -> same_length(Permuted, List) ; true ),
    '$permutation'(List, Permuted).

'$permutation'([], []).
'$permutation'([First|Others], [X|Permuted]) :-
    '$select'(Others, First, X, Rest),
    '$permutation'(Rest, Permuted).

%! `same_length(?List, ?Other)` holds for two lists of one length.
same_length([], []).
same_length([_|List], [_|Other]) :- same_length(List, Other).

%! `prefix(?Prefix, ?List)` gives each start of a list, the shortest first.
prefix([], _).
prefix([X|Prefix], [X|List]) :- prefix(Prefix, List).

%! `suffix(?Suffix, ?List)` gives each end of a list, the longest first.
suffix(List, List).
suffix(Suffix, [_|List]) :- suffix(Suffix, List).

%! `sublist(?Part, ?List)` gives each list that dropping elements can leave.
sublist(List, List).
sublist(Part, [First|Rest]) :- '$shorter_sublist'(Rest, First, Part).

'$shorter_sublist'(Rest, _, Rest).
'$shorter_sublist'([Next|Rest], _, Part) :- '$shorter_sublist'(Rest, Next, Part).
'$shorter_sublist'([Next|Rest], Kept, [Kept|Part]) :- '$shorter_sublist'(Rest, Next, Part).

%! `flatten(?Nested, -Flat)` lists the elements of nested lists.
flatten(Nested, Flat) :-
    '$flatten'(Nested, Found, []),
    Flat = Found.

'$flatten'(Term, Flat, Tail) :-
    (   var(Term)
    ->  Flat = [Term|Tail]
    ;   Term == []
    ->  Flat = Tail
    ;   Term = [First|Rest]
    ->  '$flatten'(First, Flat, Middle),
        '$flatten'(Rest, Middle, Tail)
    ;   Flat = [Term|Tail]
    ).

%! `sum_list(+List, ?Sum)` adds the values of expressions.
sum_list(List, Sum) :- '$sum'(List, 0, Sum).

%! `sumlist(+List, ?Sum)` is `sum_list/2`.
sumlist(List, Sum) :- '$sum'(List, 0, Sum).

'$sum'([], Sum, Sum).
'$sum'([X|Rest], Partial, Sum) :-
    Next is Partial + X,
    '$sum'(Rest, Next, Sum).

%! `max_list(+List, ?Max)` gives the first element with the greatest value.
max_list([First|Rest], Max) :- '$max'(Rest, First, Max).

'$max'([], Max, Max).
'$max'([X|Rest], Best, Max) :-
    ( X =< Best -> '$max'(Rest, Best, Max) ; '$max'(Rest, X, Max) ).

%! `min_list(+List, ?Min)` gives the first element with the least value.
min_list([First|Rest], Min) :- '$min'(Rest, First, Min).

'$min'([], Min, Min).
'$min'([X|Rest], Best, Min) :-
    ( Best =< X -> '$min'(Rest, Best, Min) ; '$min'(Rest, X, Min) ).

%! `max_member(?Max, +List)` gives the element that comes last in the standard order.
max_member(Max, [First|Rest]) :- '$extreme'(Rest, >, First, Max).

%! `min_member(?Min, +List)` gives the element that comes first in the standard order.
min_member(Min, [First|Rest]) :- '$extreme'(Rest, <, First, Min).

'$extreme'([], _, Best, Best).
'$extreme'([X|Rest], Order, Best, Extreme) :-
    ( compare(Order, X, Best) -> Better = X ; Better = Best ),
    '$extreme'(Rest, Order, Better, Extreme).
