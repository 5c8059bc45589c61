% Each round leaves a new atom of 1 KiB.

round(N, 0, Padding) :- !, findall(0'x, between(1, 1024, _), Codes), atom_codes(Padding, Codes), round(N, Padding, _).
round(N, Padding, Padding) :- number_codes(N, Codes), atom_codes(Number, Codes), atom_concat(Padding, Number, _).

:- include(rounds).
