% A deterministic loop that leaves garbage in each round.

result(done) :- loop(30000, []).

loop(0, _).
loop(N, _) :- N > 0, M is N - 1, pair(N, M, Pair), loop(M, Pair).

pair(N, M, [f(N), g(M)]).
