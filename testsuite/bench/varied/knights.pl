% Search over arg/3: finds a knight's tour by backtracking, on a board that is one term.

result(Board) :- functor(Board, board, 25), arg(1, Board, 1), tour(2, 0, 0, Board).

tour(26, _, _, _) :- !.
tour(Step, X0, Y0, Board) :-
    jump(DX, DY),
    X is X0 + DX, X >= 0, X < 5,
    Y is Y0 + DY, Y >= 0, Y < 5,
    Square is Y * 5 + X + 1, arg(Square, Board, Mark), var(Mark), Mark = Step,
    Next is Step + 1, tour(Next, X, Y, Board).

jump(1, 2).
jump(2, 1).
jump(2, -1).
jump(1, -2).
jump(-1, -2).
jump(-2, -1).
jump(-2, 1).
jump(-1, 2).

:- include(driver).
