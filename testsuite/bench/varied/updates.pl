% Assert and retract: a counter, a queue and a sieve, all kept as facts.

:- dynamic(counter/1).
:- dynamic(job/2).
:- dynamic(candidate/1).

result(Done-Primes) :-
    assertz(counter(0)), assertz(job(1, root)), work, retract(counter(Done)),
    ( between(2, 3000, N), assertz(candidate(N)), fail ; sieve(0, Primes) ).

work :- retract(job(N, _)), !, count, spawn(N), work.
work.

count :- retract(counter(N)), !, M is N + 1, assertz(counter(M)).

spawn(N) :- N >= 2048, !.
spawn(N) :- Left is 2 * N, Right is Left + 1, assertz(job(Left, child(N))), assertz(job(Right, child(N))).

sieve(N0, N) :- retract(candidate(Prime)), !, strike(Prime, Prime), N1 is N0 + 1, sieve(N1, N).
sieve(N, N).

strike(Last, Prime) :-
    Multiple is Last + Prime,
    (   Multiple > 3000 -> true
    ;   ( retract(candidate(Multiple)) -> true ; true ), strike(Multiple, Prime)
    ).

:- include(driver).
