% Each round stores a clause of 1 KiB, calls it and erases it.

:- dynamic(stored/2).

round(N, 0, Keys) :- !, findall(Key, between(1, 64, Key), Keys), round(N, Keys, _).
round(N, Keys, Keys) :- assertz(stored(N, [N|Keys])), stored(N, _), retract(stored(N, _)), !.

:- include(rounds).
