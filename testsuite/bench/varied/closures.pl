% Closures: map, filter and fold with partial goals, and their compositions.

result(Sum) :-
    random_keys(20000, 1000, 3, Numbers),
    map(Numbers, compose(scale(3), twice(offset(7))), Mapped),
    filter(Mapped, both(multiple_of(2), above(100)), Kept),
    fold(Kept, weighted(5), 0, Sum).

map([], _, []).
map([X|Xs], F, [Y|Ys]) :- call(F, X, Y), map(Xs, F, Ys).

filter([], _, []).
filter([X|Xs], Test, Kept) :- ( call(Test, X) -> Kept = [X|Rest] ; Kept = Rest ), filter(Xs, Test, Rest).

fold([], _, A, A).
fold([X|Xs], F, A0, A) :- call(F, X, A0, A1), fold(Xs, F, A1, A).

compose(F, G, X, Z) :- call(F, X, Y), call(G, Y, Z).
twice(F, X, Y) :- compose(F, F, X, Y).
both(P, Q, X) :- call(P, X), call(Q, X).
scale(K, X, Y) :- Y is K * X.
offset(K, X, Y) :- Y is K + X.
multiple_of(K, X) :- X mod K =:= 0.
above(K, X) :- X > K.
weighted(K, X, A0, A) :- A is (A0 * K + X) mod 1000003.

:- include(driver).
