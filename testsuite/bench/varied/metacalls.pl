% call/N: goals that are built at run time, with control constructs and built-ins inside them.

result(Sum) :- rounds(6000, 0, Sum).

rounds(0, Sum, Sum) :- !.
rounds(N, Sum0, Sum) :-
    Pick is N mod 4, operation(Pick, Name), Goal =.. [Name, N, A], call(Goal),
    branch(A, B, Branch), call(Branch),
    call(call, call, bump, B, C), once(call(choice, C, D)), \+ call(=, D, none),
    forall(choice(D, E), integer(E)),
    Sum1 is (Sum0 + D) mod 1000003, M is N - 1, rounds(M, Sum1, Sum).

operation(0, bump).
operation(1, double).
operation(2, halve).
operation(3, (=)).

branch(A, B, (A mod 2 =:= 0 -> halve(A, B) ; double(A, T), bump(T, B))).

bump(X, Y) :- Y is X + 1.
double(X, Y) :- Y is X * 2.
halve(X, Y) :- Y is X // 2.

choice(X, X).
choice(X, Y) :- bump(X, Y).

:- include(driver).
