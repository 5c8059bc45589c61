% Backtracking: the first way to place ten queens.

result(Rows) :- place([1, 2, 3, 4, 5, 6, 7, 8, 9, 10], [], Rows).

place([], Placed, Placed).
place([First|Others], Placed, Rows) :-
    pick(Row, [First|Others], Rest), safe(Placed, Row, 1), place(Rest, [Row|Placed], Rows).

pick(Item, [Item|Rest], Rest).
pick(Item, [Other|Tail], [Other|Rest]) :- pick(Item, Tail, Rest).

safe([], _, _).
safe([Other|Placed], Row, Distance) :-
    Row =\= Other + Distance, Row =\= Other - Distance, Next is Distance + 1, safe(Placed, Row, Next).
