% Structures and deep recursion: Ackermann's function on successor numerals.

result(Count) :- ackermann(s(s(s(0))), s(s(s(s(s(0))))), Numeral), value(Numeral, Count).

ackermann(0, N, s(N)).
ackermann(s(M), N, Result) :- step(N, M, Result).

step(0, M, Result) :- ackermann(M, s(0), Result).
step(s(N), M, Result) :- step(N, M, Inner), ackermann(M, Inner, Result).

value(0, 0).
value(s(N), Count) :- value(N, Less), Count is Less + 1.
