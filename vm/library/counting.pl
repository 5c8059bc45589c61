% Counting: the integers of a range, one at a time or as a list.

%! `between(+Low, +High, ?N)` gives each integer from `Low` to `High`, which may be `inf` or `infinite`.
between(Low, High, N) :-
    (   integer(Low), integer(High), var(N)
    ->  Low =< High,
        '$count'(Low, High, N)
    ;   '$must_be'(integer, Low),
        (   ( High == inf ; High == infinite )
        ->  Limit = inf
        ;   '$must_be'(integer, High),
            Limit = High
        ),
        (   var(N)
        ->  '$count'(Low, Limit, N)
        ;   '$must_be'(integer, N),
            Low =< N,
            N =< Limit
        )
    ).

%! `for(?N, +Low, +High)` is `between(Low, High, N)`.
for(N, Low, High) :-
    '$must_be'(integer, Low),
    '$must_be'(integer, High),
    ( var(N) -> true ; '$must_be'(integer, N) ),
    between(Low, High, N).

% Low is at most High. The last answer leaves no choice point.
'$count'(Low, High, N) :-
    (   Low >= High
    ->  N = Low
    ;   (   N = Low
        ;   Next is Low + 1,
            '$count'(Next, High, N)
        )
    ).

%! `repeat` succeeds again whenever it is backtracked into.
repeat.
repeat :- repeat.

%! `numlist(+Low, +High, -List)` lists the integers from `Low` to `High`. It fails if there are none.
numlist(Low, High, List) :-
    '$must_be'(integer, Low),
    '$must_be'(integer, High),
    Low =< High,
    '$numlist'(Low, High, List).

'$numlist'(Low, High, List) :-
    (   Low > High
    ->  List = []
    ;   List = [Low|Rest],
        Next is Low + 1,
        '$numlist'(Next, High, Rest)
    ).
