% The trails of an island, and the minutes that each takes. step/3 is private: search.pl has one of its own.

:- module(map, [trail/3]).

trail(From, To, Minutes) :- step(From, To, Minutes).
trail(From, To, Minutes) :- step(To, From, Minutes).

step(harbour, village, 10).
step(harbour, lighthouse, 35).
step(village, orchard, 15).
step(village, quarry, 40).
step(orchard, quarry, 20).
step(orchard, lighthouse, 5).
step(lighthouse, summit, 70).
step(quarry, summit, 45).
