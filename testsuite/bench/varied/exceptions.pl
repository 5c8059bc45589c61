% Exceptions: guarded calls of which some throw, from some depth and past a handler that does not match.

result(Sum) :- attempts(10000, 0, Sum).

attempts(0, Sum, Sum) :- !.
attempts(N, Sum0, Sum) :-
    catch(guarded(N, Value), rejected(Value, _), true),
    Sum1 is Sum0 + Value, M is N - 1, attempts(M, Sum1, Sum).

guarded(N, Value) :- Depth is N mod 8, catch(descend(Depth, N, Value), overflow, Value = 0).

descend(0, N, Value) :- !, Kind is N mod 3, outcome(Kind, N, Value).
descend(Depth, N, Value) :- D is Depth - 1, descend(D, N, Inner), Value is Inner + 1.

outcome(0, N, N).
outcome(1, N, _) :- throw(rejected(N, because([too, odd]))).
outcome(2, _, _) :- throw(overflow).

:- include(driver).
