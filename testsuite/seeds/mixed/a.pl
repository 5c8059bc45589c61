% Each machine calls each of the others.
% ?- colour(C), catch(tour(C, X), _, true).
% ?- call_cleanup(known(X), write(end)), agent(X, Y), !.
% ?- wanted(X), (seat(Y) -> known(Y)) |- known(X).
% ?- seat(X) |- open(X).
% ?- findall(X, (agent(a, X) ; colour(X)), L).

tour(C, X) :- known(X), agent(C, _), garbage_collect, colour(C).

prolog(X, f(X, _)) :- garbage_collect.
prolog(X, _) :- throw(X).
