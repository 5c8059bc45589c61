% Each round leaves 1 KiB of dead terms, and never backtracks.

round(N, State0, State) :- boxes(24, N, Boxes), last_box(Boxes, box(Last, _)), State is (State0 + Last) mod 1000.

boxes(0, _, []) :- !.
boxes(I, N, [box(N, I)|Boxes]) :- J is I - 1, boxes(J, N, Boxes).

last_box([Box], Box) :- !.
last_box([_|Boxes], Box) :- last_box(Boxes, Box).

:- include(rounds).
