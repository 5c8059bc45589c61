% Float loops: a coarse Mandelbrot set, and an integral by the midpoint rule.

result(Iterations-Area) :- rows(0, 0, Iterations), integrate(0, 20000, 0.0, Sum), Area is truncate(Sum * 50.0).

rows(40, N, N) :- !.
rows(Row, N0, N) :- Y is Row / 20.0 - 1.0, columns(0, Y, N0, N1), Next is Row + 1, rows(Next, N1, N).

columns(60, _, N, N) :- !.
columns(Column, Y, N0, N) :-
    X is Column / 20.0 - 2.0, escape(0, 0.0, 0.0, X, Y, Count),
    N1 is N0 + Count, Next is Column + 1, columns(Next, Y, N1, N).

escape(I, Re, Im, X, Y, Count) :-
    (   I < 60, Re * Re + Im * Im < 4.0
    ->  Re1 is Re * Re - Im * Im + X, Im1 is 2.0 * Re * Im + Y, J is I + 1, escape(J, Re1, Im1, X, Y, Count)
    ;   Count = I
    ).

integrate(N, N, Sum, Sum) :- !.
integrate(I, N, Sum0, Sum) :-
    X is (I + 0.5) / N, Sum1 is Sum0 + sqrt(1.0 - X * X) * cos(X), J is I + 1, integrate(J, N, Sum1, Sum).

:- include(driver).
