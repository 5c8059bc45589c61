- name: the last clause that matches leaves no choice point
  program: |
    :- dynamic(w/3).
    fill :- forall(between(1, 40, I), ( J is I mod 2, assertz(w(J, I, at(I, J))) )).
  queries: |
    ?- assertz(w(a, 1, x)), assertz(w(b, 2, y)), call_det(w(a, N, _), Last).
    N = 1, Last = true
    ?- fill, call_det(w(J, 7, _), Last).
    J = 1, Last = true
    ?- fill, call_det(w(_, I, at(7, 1)), Last).
    I = 7, Last = true
    ?- fill, call_det(retract(w(1, 7, _)), Last), \+ w(_, 7, _).
    Last = true
    ?- fill, w(_, 7, _), asserta(w(first, _, x)), assertz(w(last, 7, x)), call_det(w(J, 7, _), Last).
    J = first, Last = false
    J = 1, Last = false
    J = last, Last = true

- name: 100,000 facts are asked by their second argument
  too-big-to-collect: 100,000 facts
  program: |
    :- dynamic(w/2).
    main :-
        forall(between(1, 100000, I), ( atomic_list_concat([k, I], K), assertz(w(I, K)) )),
        call_det(w(X, k99999), Last), write(X-Last), nl.
  run: wam run main.pl
  stdout: |
    99999-true

- name: facts are told apart by two arguments together, and by large numbers
  program: |
    :- dynamic(cell/3).
    :- dynamic(power/2).
    grid :- forall(( between(1, 30, X), between(1, 30, Y) ), assertz(cell(X, at(Y), X-Y))).
    powers :- forall(between(64, 100, N), ( P is 2 ^ N, assertz(power(P, N)) )).
  queries: |
    ?- grid, call_det(cell(3, at(4), V), Last).
    V = 3-4, Last = true
    %% A clause with a variable there is on every chain, in its place.
    ?- grid, cell(1, at(1), _), asserta(cell(_, at(4), first)), assertz(cell(3, at(_), last)), retract(cell(3, at(4), 3-4)), assertz(cell(3, at(4), again)), findall(_V, cell(3, at(4), _V), L).
    L = [first,last,again]
    ?- powers, _P is 2 ^ 70, call_det(power(_P, N), Last).
    N = 70, Last = true

- name: a large table of static facts
  steps:
    - run: |
        seq 1 500 | sed 's/.*/w(&, k&, f(&))./' > main.pl
        wam run main.pl -q 'call_det(w(X, k499, Y), Last), catch(clause(w(_, _, _), _), error(E, _), true)'
      stdout: |
        X = 499, Y = f(499), Last = true, E = permission_error(access,private_procedure,w/3)

- name: counters, queues and stacks run in constant memory
  too-big-to-collect: 10,000 rounds
  program: &rounds |
    :- dynamic(q/1).
    round(pair, I) :- assertz(q(I)), retract(q(I)).
    round(queue, I) :- assertz(q(I)), retract(q(_)), !.
    round(stack, I) :- asserta(q(I)), retract(q(_)), !.
    round(rule, I) :- assertz((q(I) :- atom(a), !)), q(I), retract((q(I) :- _)), !.
    main :-
        forall(between(1, 10, _), assertz(q(0))),
        q(_),
        forall(( member(Kind, [pair, stack, rule, queue]), between(1, 10000, I) ), round(Kind, I)),
        findall(X, q(X), L), write(L), nl.
  run: wam run main.pl --memory 512K
  stdout: |
    [9991,9992,9993,9994,9995,9996,9997,9998,9999,10000]

- name: a few rounds of each
  program: *rounds
  queries: |
    ?- assertz(q(0)), q(_), forall(( member(_K, [pair, stack, rule, queue]), between(1, 20, _I) ), round(_K, _I)), findall(_X, q(_X), L).
    L = [20]

- name: a call goes on seeing clauses that were erased long ago
  program: |
    :- dynamic(q/1).
    churn :- retractall(q(_)), forall(between(1, 100, I), ( assertz(q(I)), assertz(q(I)), once(retract(q(_))) )).
  queries: |
    ?- assertz(q(a)), assertz(q(f(b))), assertz((q(c) :- atom(c))), q(X), churn.
    X = a
    X = f(b)
    X = c

- name: a rule behaves the same once it is hot
  program: |
    :- dynamic(size/2).
    size(N, small) :- N < 2, !.
    size(N, Size) :- ( N mod 2 =:= 0 -> ! ; true ), member(Size, [big, huge]).
    size(_, odd).
    :- dynamic(down/1).
    down(0) :- !, retractall(down(_)).
    down(N) :- M is N - 1, down(M), garbage_collect, integer(N).
  queries: |
    ?- setof(_L, _I^(between(1, 120, _I), findall(_N-_S, (member(_N, [1, 2, 3]), size(_N, _S)), _L)), [Always]).
    Always = [1-small,2-big,2-huge,3-big,3-huge,3-odd]
    ?- down(150), \+ down(_).
    true

- name: a program may assert over the library, but not over ISO built-ins
  program: |
    :- dynamic(ends/1).
    ends(X) :- last([a, b], X).
  queries: |
    ?- forall(between(1, 120, _), ends(b)), assertz(last(_, mine)), last([a], X).
    X = mine
    ?- assertz(append(_, _, mine)), flatten([[a], [b]], L), abolish(append/3), append([a], [b], M).
    L = [a,b], M = [a,b]
    ?- assertz(atom_length(_, _)).
    throws error(permission_error(modify,static_procedure,atom_length/2),
    ?- assertz(system:extra).
    throws error(permission_error(modify,static_procedure,extra/0),
    ?- dynamic((p/1, [q//0])), \+ p(_), \+ q(_, _), predicate_property(p(_), number_of_clauses(N)).
    N = 0

- name: endless asserting is a resource error
  too-big-to-collect: it fills the memory
  program: |
    :- dynamic(q/1).
    flood :- catch(( repeat, assertz(q(f(a, b, c))), fail ), error(resource_error(_), _), write(full)).
    main :- flood, retractall(q(_)), flood, nl.
  run: wam run main.pl --memory 2M
  stdout: |
    fullfull

- name: a clause a million deep
  too-big-to-collect: a million cells
  program: &nest |
    :- dynamic(q/1).
    nest(0, Term, Term) :- !.
    nest(N, Inner, Term) :- M is N - 1, nest(M, s(Inner), Term).
  queries: |
    ?- nest(1000000, z, _T), assertz(q(_T)), q(_U), _T == _U, findall(_T, true, [_T]).
    true

- name: a clause fifty deep
  program: *nest
  queries: |
    ?- nest(50, z, _T), assertz(q(_T)), q(_U), _T == _U, findall(_T, true, [_T]).
    true

- name: listing/1 writes what reads back
  program: |
    :- dynamic(e/2).
    e(X, _) :- atom(X), !.
    e('a b', 2).
    main :- listing(e).
  stdout: |+
    :- dynamic(e/2).

    e(A, _) :-
    	atom(A),
    	!.
    e('a b', 2).

- name: a static table is indexed though its first arguments share a functor
  run: |
    awk 'BEGIN {
      for (i = 0; i < 300; i++) print "all(f(" i "), k" i ")."
      for (i = 0; i < 300; i++) print "most(\"" i "\", k" i ")."
      print "most(_, other)."
    }' > main.pl
    wam run main.pl -q 'call_det(all(X, k7), A), call_det(all(f(8), K), B), call_det(most(Y, k9), C)'
  stdout: "X = f(7), A = true, K = k8, B = true, Y = [57], C = true\n"

- name: the built-ins can be enumerated
  queries: |
    ?- findall(_H, predicate_property(_H, built_in), _All), memberchk(atom_length(_, _), _All), memberchk(nl, _All).
    true
