- name: length/2 in every mode
  queries: |
    ?- length([a, b|T], 3), T = [c], length(T, N).
    T = [c], N = 1
    ?- length([a|_], N), N >= 2, !.
    N = 2
    ?- length([a|b], _).
    false
    ?- length(_, -1).
    throws error(domain_error(not_less_than_zero,-1),length/2)
    ?- length([a], 1.0).
    throws error(type_error(integer,1.0),length/2)
    ?- length([a|_L], _L).
    throws error(resource_error(memory),length/2)

- name: sorting by keys and by a goal
  program: |
    by_length(Order, A, B) :- atom_length(A, M), atom_length(B, N), compare(Order, M, N).
    scrambled(N, X) :- X is N * 7919 mod 1000.
    wrapped(X, f(X)).
  queries: |
    ?- member(_O, [@<, @=<, @>, @>=]), sort(1, _O, [f(b, 1), f(a, 2), f(b, 3)], L).
    L = [f(a,2),f(b,1)]
    L = [f(a,2),f(b,1),f(b,3)]
    L = [f(b,1),f(a,2)]
    L = [f(b,1),f(b,3),f(a,2)]
    ?- sort(0, @>=, [1, 3, 2, 3], A), sort(2, @>, [a-1, b-2, c-1], B).
    A = [3,3,2,1], B = [b-2,a-1]
    ?- sort(2, @<, [f(a)], _).
    throws error(existence_error(argument,f(a)),sort/4)
    ?- sort(0, <, [], _).
    throws error(domain_error(order,<),sort/4)
    ?- predsort(by_length, [ccc, a, bb, z, dddd], L), predsort(by_length, [], E).
    L = [a,bb,ccc,dddd], E = []
    %% 7919 is prime, so each remainder comes twice.
    ?- numlist(1, 2000, _N), maplist(scrambled, _N, _S), maplist(wrapped, _S, _W), sort(_W, _R), numlist(0, 999, _E), maplist(wrapped, _E, _R), sort(_S, _E).
    true

- name: sets and pairs
  queries: |
    ?- union([a, b], [b, c], U), intersection([a, b, c], [c, a], I), list_to_set([b, a, b, 1, 1.0, a], S).
    U = [a,b,c], I = [a,c], S = [b,a,1,1.0]
    ?- subset([c, a], [a, b, c]), selectchk(a, [b, a, a], R), append([[a], [], [b, c]], L).
    R = [b,a], L = [a,b,c]
    ?- select(a, [a, b, a], z, L).
    L = [z,b,a]
    L = [a,b,z]
    ?- pairs_keys_values(P, [a, a, b], [1, 2, 3]), pairs_keys(P, K), pairs_values(P, V), group_pairs_by_key(P, G).
    P = [a-1,a-2,b-3], K = [a,a,b], V = [1,2,3], G = [a-[1,2],b-[3]]
    ?- max_member(X, [1, f(a), b]), min_member(Y, [1, f(a), b]), \+ numlist(2, 1, _).
    X = f(a), Y = 1

- name: goals over lists
  program: |
    odd(N) :- N mod 2 =:= 1.
    dot(X, Y, Before, After) :- After is Before + X * Y.
    push(X, List, [X|List]).
  queries: |
    ?- include(odd, [1, 2, 3], I), exclude(odd, [1, 2, 3], E), partition(odd, [1, 2, 3], I, E).
    I = [1,3], E = [2]
    ?- foldl(push, [a, b], [], L), foldl(dot, [1, 2], [3, 4], 0, D).
    L = [b,a], D = 11

- name: a goal over a list runs in its caller's module
  files:
    main.pl: |
      :- module(shapes, [main/0]).
      main :- maplist(square, [2, 3], L), foldl(plus, L, 0, Sum), write(Sum), nl.
      square(X, Y) :- Y is X * X.
  run: wam run main.pl
  stdout: |
    13

- name: the last answer leaves no choice point
  program: |
    sure(Goal) :- call_det(Goal, Deterministic), Deterministic == true.
  queries: |
    ?- sure(member(A, [a, b])), sure(between(1, 2, B)), sure(select(C, [a, b], _)), sure(nth1(D, [a, b], _)), sure(atom_concat(E, _, ab)).
    A = b, B = 2, C = b, D = 2, E = ab
    ?- sure(append([a], [b], _)), sure(length(_, 2)), sure(reverse([a], _)), sure(last([a, b], _)), sure(maplist(succ, [1], _)), sure(sub_atom(ab, 0, 1, _, _)).
    true
