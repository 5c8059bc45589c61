% Higher order: calling a goal on the elements of lists.
%
% The helpers take a list first, so that indexing leaves no choice point.

:- meta_predicate(maplist(1, ?)).
:- meta_predicate(maplist(2, ?, ?)).
:- meta_predicate(maplist(3, ?, ?, ?)).
:- meta_predicate(maplist(4, ?, ?, ?, ?)).
:- meta_predicate(maplist(5, ?, ?, ?, ?, ?)).
:- meta_predicate(maplist(6, ?, ?, ?, ?, ?, ?)).
:- meta_predicate(maplist(7, ?, ?, ?, ?, ?, ?, ?)).
:- meta_predicate(maplist(8, ?, ?, ?, ?, ?, ?, ?, ?)).
:- meta_predicate(foldl(3, ?, ?, ?)).
:- meta_predicate(foldl(4, ?, ?, ?, ?)).
:- meta_predicate(foldl(5, ?, ?, ?, ?, ?)).
:- meta_predicate((include(1, ?, ?), exclude(1, ?, ?), partition(1, ?, ?, ?), predsort(3, ?, ?))).

%! `maplist(:Goal, ?As)` calls `Goal` on each element.
maplist(Goal, As) :- '$map'(As, Goal).

'$map'([], _).
'$map'([A|As], Goal) :-
    call(Goal, A),
    '$map'(As, Goal).

%! `maplist(:Goal, ?As, ?Bs)` calls it on the elements of two lists, in step.
maplist(Goal, As, Bs) :- '$map'(As, Bs, Goal).

'$map'([], [], _).
'$map'([A|As], [B|Bs], Goal) :-
    call(Goal, A, B),
    '$map'(As, Bs, Goal).

%! `maplist(:Goal, ?As, ?Bs, ?Cs)` calls it on the elements of three lists, in step.
maplist(Goal, As, Bs, Cs) :- '$map'(As, Bs, Cs, Goal).

'$map'([], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], Goal) :-
    call(Goal, A, B, C),
    '$map'(As, Bs, Cs, Goal).

%! `maplist(:Goal, ?As, ?Bs, ?Cs, ?Ds)` calls it on the elements of four lists, in step.
maplist(Goal, As, Bs, Cs, Ds) :- '$map'(As, Bs, Cs, Ds, Goal).

'$map'([], [], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], [D|Ds], Goal) :-
    call(Goal, A, B, C, D),
    '$map'(As, Bs, Cs, Ds, Goal).

%! `maplist(:Goal, ?As, ?Bs, ?Cs, ?Ds, ?Es)` calls it on the elements of five lists, in step.
maplist(Goal, As, Bs, Cs, Ds, Es) :- '$map'(As, Bs, Cs, Ds, Es, Goal).

'$map'([], [], [], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], Goal) :-
    call(Goal, A, B, C, D, E),
    '$map'(As, Bs, Cs, Ds, Es, Goal).

%! `maplist(:Goal, ?As, ?Bs, ?Cs, ?Ds, ?Es, ?Fs)` calls it on the elements of six lists, in step.
maplist(Goal, As, Bs, Cs, Ds, Es, Fs) :- '$map'(As, Bs, Cs, Ds, Es, Fs, Goal).

'$map'([], [], [], [], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], [F|Fs], Goal) :-
    call(Goal, A, B, C, D, E, F),
    '$map'(As, Bs, Cs, Ds, Es, Fs, Goal).

%! `maplist(:Goal, ?As, ?Bs, ?Cs, ?Ds, ?Es, ?Fs, ?Gs)` calls it on the elements of seven lists, in step.
maplist(Goal, As, Bs, Cs, Ds, Es, Fs, Gs) :- '$map'(As, Bs, Cs, Ds, Es, Fs, Gs, Goal).

'$map'([], [], [], [], [], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], [F|Fs], [G|Gs], Goal) :-
    call(Goal, A, B, C, D, E, F, G),
    '$map'(As, Bs, Cs, Ds, Es, Fs, Gs, Goal).

%! `maplist(:Goal, ?As, ?Bs, ?Cs, ?Ds, ?Es, ?Fs, ?Gs, ?Hs)` calls it on the elements of eight lists, in step.
maplist(Goal, As, Bs, Cs, Ds, Es, Fs, Gs, Hs) :- '$map'(As, Bs, Cs, Ds, Es, Fs, Gs, Hs, Goal).

'$map'([], [], [], [], [], [], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], [F|Fs], [G|Gs], [H|Hs], Goal) :-
    call(Goal, A, B, C, D, E, F, G, H),
    '$map'(As, Bs, Cs, Ds, Es, Fs, Gs, Hs, Goal).

%! `foldl(:Goal, ?As, ?First, ?Last)` passes a value along a list, by `call(Goal, A, Before, After)`.
foldl(Goal, As, First, Last) :- '$fold'(As, Goal, First, Last).

'$fold'([], _, Last, Last).
'$fold'([A|As], Goal, Before, Last) :-
    call(Goal, A, Before, After),
    '$fold'(As, Goal, After, Last).

%! `foldl(:Goal, ?As, ?Bs, ?First, ?Last)` passes it along two lists.
foldl(Goal, As, Bs, First, Last) :- '$fold'(As, Bs, Goal, First, Last).

'$fold'([], [], _, Last, Last).
'$fold'([A|As], [B|Bs], Goal, Before, Last) :-
    call(Goal, A, B, Before, After),
    '$fold'(As, Bs, Goal, After, Last).

%! `foldl(:Goal, ?As, ?Bs, ?Cs, ?First, ?Last)` passes it along three lists.
foldl(Goal, As, Bs, Cs, First, Last) :- '$fold'(As, Bs, Cs, Goal, First, Last).

'$fold'([], [], [], _, Last, Last).
'$fold'([A|As], [B|Bs], [C|Cs], Goal, Before, Last) :-
    call(Goal, A, B, C, Before, After),
    '$fold'(As, Bs, Cs, Goal, After, Last).

%! `include(:Test, +List, -Kept)` keeps the elements that pass.
include(Test, List, Kept) :- '$include'(List, Test, Kept).

'$include'([], _, []).
'$include'([X|List], Test, Kept) :-
    ( call(Test, X) -> Kept = [X|More] ; Kept = More ),
    '$include'(List, Test, More).

%! `exclude(:Test, +List, -Kept)` keeps the elements that fail.
exclude(Test, List, Kept) :- '$exclude'(List, Test, Kept).

'$exclude'([], _, []).
'$exclude'([X|List], Test, Kept) :-
    ( call(Test, X) -> Kept = More ; Kept = [X|More] ),
    '$exclude'(List, Test, More).

%! `partition(:Test, +List, -Passed, -Failed)` gives both.
partition(Test, List, Passed, Failed) :- '$partition'(List, Test, Passed, Failed).

'$partition'([], _, [], []).
'$partition'([X|List], Test, Passed, Failed) :-
    (   call(Test, X)
    ->  Passed = [X|More],
        '$partition'(List, Test, More, Failed)
    ;   Failed = [X|More],
        '$partition'(List, Test, Passed, More)
    ).

%! `predsort(:Compare, +List, -Sorted)` sorts by `call(Compare, Order, X, Y)`, and drops `Y` where `Order` is `=`.
predsort(Compare, List, Sorted) :-
    '$must_be'(list, List),
    length(List, Length),
    ( Length =:= 0 -> Found = [] ; '$sort_front'(Length, Compare, List, _, Found) ),
    Sorted = Found.

% Sorts the first Length elements, of which there is at least one.
'$sort_front'(Length, Compare, List, Rest, Sorted) :-
    (   Length =< 1
    ->  List = [X|Rest],
        Sorted = [X]
    ;   Half is Length >> 1,
        Others is Length - Half,
        '$sort_front'(Half, Compare, List, Middle, Left),
        '$sort_front'(Others, Compare, Middle, Rest, Right),
        '$merge'(Left, Right, Compare, Sorted)
    ).

'$merge'([], Right, _, Right).
'$merge'([X|Xs], Right, Compare, Merged) :-
    (   Right = [Y|Ys]
    ->  call(Compare, Order, X, Y), !,
        (   Order == (<)
        ->  Merged = [X|More],
            '$merge'(Xs, Right, Compare, More)
        ;   Order == (>)
        ->  Merged = [Y|More],
            '$merge'([X|Xs], Ys, Compare, More)
        ;   Order == (=),
            '$merge'([X|Xs], Ys, Compare, Merged)
        )
    ;   Merged = [X|Xs]
    ).
