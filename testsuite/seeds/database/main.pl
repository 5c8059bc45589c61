% Stored clauses, meta-calls, solutions and clean-up goals.
% ?- churn(3), rule(X, Y).
% ?- self(X).
% ?- solutions(L, S).
% ?- tidy(X), X > 1, !.
% ?- catch(unwind(3), B, true).
% ?- mean([1, 2.5, 3], M), sorted([c, a, f(b), 1], S).

:- dynamic(fact/2).
:- dynamic(rule/2).
:- dynamic(self/1).
:- public(mean/2).
:- meta_predicate(twice(1, ?)).
:- initialization(assertz(fact(start, 0))).

fact(a, 1).
fact(f(X), X).

rule(X, Y) :- fact(X, Z), ( integer(Z) -> Y is Z + 1 ; Y = none ).
rule(X, X) :- !.

self(X) :- retract((self(_) :- _)), garbage_collect, atom_concat(new, atom, X), garbage_collect.
self(last).

churn(0) :- !.
churn(N) :- asserta(fact(N, [N])), retract(fact(_, _)), M is N - 1, churn(M).

twice(Goal, X) :- call(Goal, X), call(Goal, X).

solutions(List, Set) :-
    findall(X-Y, ( fact(X, Y), \+ Y == 0, twice(nonvar, X) ), List),
    ( setof(K, V^member(K-V, List), Set) *-> true ; Set = [] ).

tidy(X) :- setup_call_cleanup(write(in), between(1, 3, X), ( garbage_collect, write(out) )).

unwind(0) :- throw(bottom(_, 1.5)).
unwind(N) :- M is N - 1, call_cleanup(unwind(M), write(N)).

mean(List, Mean) :- total(List, 0, Sum), length(List, Count), Mean is Sum / Count * cos(0) + (Count mod 2) << 1.

total([], Sum, Sum).
total([X|Xs], Sum0, Sum) :- Sum1 is Sum0 + X, total(Xs, Sum1, Sum).

sorted([], []).
sorted([X|Xs], Sorted) :- sorted(Xs, Rest), insert(X, Rest, Sorted).

insert(X, [Y|Ys], [Y|Zs]) :- X @> Y, !, insert(X, Ys, Zs).
insert(X, Ys, [X|Ys]).
