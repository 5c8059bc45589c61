% The predicates of determinate.pam, in Prolog.

app([], L, L).
app([H|T], L, [H|R]) :- app(T, L, R).

nrev([], []).
nrev([H|T], R) :- nrev(T, S), app(S, [H], R).

upto(I, N, S) :- I > N, !, S = [].
upto(I, N, [I|T]) :- J is I+1, upto(J, N, T).

again(0, _, L, R) :- !, R = L.
again(N, L, _, R) :- nrev(L, M), K is N-1, again(K, L, M, R).

reverse(N, First) :- upto(1, 100, L), again(N, L, [], [First|_]).

tak(X, Y, Z, A) :- X =< Y, !, A = Z.
tak(X, Y, Z, A) :-
    X1 is X-1, tak(X1, Y, Z, A1), Y1 is Y-1, tak(Y1, Z, X, A2), Z1 is Z-1, tak(Z1, X, Y, A3), tak(A1, A2, A3, A).
