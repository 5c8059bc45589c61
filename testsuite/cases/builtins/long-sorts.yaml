# Long lists are sorted by abbreviated keys. compare/3 does not abbreviate, so it is the oracle.
- name: a long list sorts as compare/3 says, whichever key is the sample
  program: |
    leaf(X) :- member(X, [_, -1.0e300, -0.0, 0.0, 1.0, 1.0000000000000002, -1, 0, 7, '', 'a\0\', a, abcdefgh1, abcdefgh0, é]).
    leaf(X) :- member(E, [2^60-1, 2^60, 2^70, -(2^60), -(2^60)-1, -(2^70)]), X is E.
    key(K) :- leaf(X), member(K, [X, [X], k(X,b), k(X,a), j(X,a), k(k(X,a),a), z(X), a(X,a,a)]).
    wrong(Sample) :-
        findall(K, key(K), Keys), length(Keys, N), Half is N // 2, length(Front, Half), append(Front, Back, Keys),
        member(Sample, [a, 1, [a], k(0,a), k(k(1.0,a),a), z(z(z(z(z(a)))))]),
        append(Front, [Sample|Back], All), numlist(0, N, Numbers), maplist(pair, All, Numbers, Pairs),
        keysort(Pairs, Up), sort(1, @>=, Pairs, Down),
        \+ ( length(Up, M), M =:= N + 1, ordered(Up, <), ordered(Down, >) ).
    pair(K, V, K-V).
    ordered([_], _).
    ordered([K-I, L-J|Rest], Order) :- ( K == L -> I < J ; compare(Order, K, L) ), ordered([L-J|Rest], Order).
  queries: |
    ?- wrong(Sample).
    false
