# Kinds of fault that users have met in other Prolog systems. A loop shows that it needs constant memory by running
# in far less than it would otherwise fill.

- name: an initialization goal that throws
  program: ":- initialization(main).\nmain :- throw(oops).\n"
  also-pl2wam: true
  status: 3
  stderr: [oops, "main.pl:"]

- name: an initialization goal that fails
  program: ":- initialization(main).\nmain :- fail.\n"
  also-pl2wam: true
  status: 1
  stderr: failed

- name: initialization goals run in link order, after all clauses are installed
  files:
    a.pl: ":- initialization((late(X), write(X))).\n"
    b.pl: ":- initialization(write(b)).\n:- dynamic(late/1).\nlate(a).\n"
  run: wam run a.pl b.pl
  stdout: ab

- name: a multifile predicate has the clauses of all its files
  files:
    a.pl: ":- multifile(h/1).\nh(a).\n"
    b.pl: ":- multifile(h/1).\nh(b).\n"
    c.pl: ":- multifile(h/1).\nh(c).\n"
  build: a.pl b.pl c.pl
  queries: |
    ?- findall(_X, h(_X), L).
    L = [a,b,c]

- name: clauses that stand apart are all kept
  program: "c(a).\nd(x).\nc(b).\n"
  stderr: ["main.pl:3:1: warning", "main.pl:1:1: note"]
  queries: |
    ?- c(X).
    X = a
    X = b

- name: any module may declare a predicate dynamic
  files: {main.pl: "main :- assertz(seen(1)), seen(_).\n", other.pl: ":- dynamic(seen/1).\n"}
  run: wam run main.pl other.pl

- name: a loop that makes garbage runs in constant memory
  program: &spin |
    spin(0) :- !.
    spin(N) :- mk(N, _), M is N - 1, spin(M).
    mk(N, box(N, N, N)).
  too-big-to-collect: a hundred million rounds
  steps:
    - run: wam run main.pl -g 'spin(1000000)' --memory 2M
    # At its full size it runs once, not in each mode. The optimiser would see that the box is never used.
    - run: WAM_NO_OPTIMISE=1 wam run main.pl -g 'spin(100000000)' --memory 8M
      runs-program: false

- name: a short loop that makes garbage
  program: *spin
  run: wam run main.pl -g 'spin(300)'

- name: a counting loop grows nothing
  program: &down |
    down(N) :- ( N =< 0 -> true ; M is N - 1, down(M) ).
    used([Heap, Stack, Trail]) :-
        statistics(global_stack, [Heap|_]), statistics(local_stack, [Stack|_]), statistics(trail_stack, [Trail|_]).
    growth(N, Growth) :- used([H0, S0, T0]), down(N), used([H, S, T]), Growth is H - H0 + S - S0 + T - T0.
  too-big-to-collect: it measures the heap, which a collection changes
  queries: |
    ?- growth(1, _), growth(1, _Short), growth(100000, _Long), Difference is _Long - _Short.
    Difference = 0

- name: a short counting loop
  program: *down
  run: wam run main.pl -g 'down(300)'

- name: a runaway recursion is caught, and the program goes on
  program: &runaway |
    deep(N) :- M is N + 1, deep(M), keep(M).
    keep(_).
    overflow :- catch(deep(0), error(resource_error(_), _), write(caught)), nl.
    main :- overflow, overflow, length(L, 1000), L = [_|_], write(alive), nl.
  too-big-to-collect: the stack fills all memory
  run: wam run main.pl --memory 16M
  stdout: "caught\ncaught\nalive\n"

- name: the same in the least memory
  program: *runaway
  run: wam run main.pl --memory 256K
  stdout: "caught\ncaught\nalive\n"

- name: huge terms unify, compare, copy, assert, write and read
  program: &huge |
    :- dynamic(stored/1).
    term(deep, 0, Term, Term) :- !.
    term(deep, N, Inner, Term) :- M is N - 1, term(deep, M, f(Inner, a), Term).
    term(long, 0, List, List) :- !.
    term(long, N, Tail, List) :- M is N - 1, term(long, M, [a|Tail], List).
    check(Shape, Size) :- in_memory(Shape, Size, Term), in_a_file(Term).
    in_memory(Shape, Size, A) :-
        term(Shape, Size, [], A), term(Shape, Size, [], B), term(Shape, Size, z, Z),
        A = B, A \= Z, compare(<, A, Z), copy_term(A, C), C == B,
        assertz(stored(A)), stored(D), D == B.
    in_a_file(A) :-
        open(file, write, Out), writeq(Out, A), write(Out, '.\n'), close(Out),
        open(file, read, In), read(In, E), E == A.
  too-big-to-collect: millions of cells are live
  steps:
    - run: wam run main.pl -g 'check(deep, 1000000)'
    - run: wam run main.pl -g 'term(long, 1000000, [], List), in_a_file(List)' -g 'in_memory(long, 10000000, _)'
      runs-program: false

- name: small terms do the same
  program: *huge
  run: wam run main.pl -g 'check(deep, 50), check(long, 50)'

- name: a deep answer is printed
  program: &nest "nest(0, T, T) :- !.\nnest(N, I, T) :- M is N - 1, nest(M, f(I), T).\n"
  too-big-to-collect: a term 200,000 deep is live
  run: wam run main.pl -q 'nest(200000, a, T)' | wc -c | tr -d ' '
  stdout: "600006\n"

- name: a shallow answer is printed
  program: *nest
  queries: |
    ?- nest(3, a, T).
    T = f(f(f(a)))

- name: a large fact table is asked by its second argument
  too-big-to-collect: 20,000 look-ups
  steps:
    - run: awk 'BEGIN { for (i = 0; i < 100000; i++) print "w(" i ",k" i ")." }' > main.pl && wam build main.pl
    # Without an index this would take two thousand million steps.
    - run: wam-vm main.wx -g 'forall(between(1, 20000, _), w(_, k99999))' -q 'w(X, k99999)' --max-steps 1000000
      stdout: "X = 99999\n"

- name: a smaller fact table is asked by either argument
  run: |
    awk 'BEGIN { for (i = 0; i < 2000; i++) print "w(" i ",k" i ")." }' > main.pl
    wam run main.pl -q 'call_det(w(X, k1000), true), call_det(w(7, K), true)'
  stdout: "X = 1000, K = k7\n"

- name: assert and retract run in constant memory
  program: &churn |
    :- dynamic(q/1).
    churn(0) :- !.
    churn(I) :- assertz(q(I)), retract(q(I)), !, J is I - 1, churn(J).
  too-big-to-collect: five million rounds
  steps:
    - run: wam run main.pl -g 'churn(100000)' --memory 1M
    - run: wam run main.pl -g 'churn(5000000)' --memory 4M
      runs-program: false

- name: a few rounds of assert and retract
  program: *churn
  run: wam run main.pl -g 'churn(300), \+ q(_)'

- name: factorials pass 64 bits
  program: |
    factorial(0, 1) :- !.
    factorial(N, F) :- M is N - 1, factorial(M, G), F is N * G.
  also-pl2wam: true
  queries: |
    ?- factorial(20, F).
    F = 2432902008176640000
    ?- factorial(30, F).
    F = 265252859812191058636308480000000

- name: a quoted atom of 200,000 letters
  run: |
    awk 'BEGIN { printf "long(\047"; for (i = 0; i < 200000; i++) printf "a"; print "\047)." }' > main.pl
    wam run main.pl -q 'long(_A), atom_length(_A, N)'
  stdout: "N = 200000\n"

- name: an atom may hold NUL
  queries: |
    ?- atom_length('a\0\b', N).
    N = 3

- name: an atom's length counts characters
  program: "word('añ€').\n"
  also-pl2wam: true
  queries: |
    ?- word(_W), atom_length(_W, N).
    N = 3

- name: a cut inside a condition's disjunction is local to the condition
  program: &local-cut |
    t(R) :- ( (no ; !) -> R = yes ; R = none ).
    no :- fail.
  queries: |
    ?- t(R).
    R = yes

- name: pl2wam's code for that cut gives the answer or a clear error
  needs: pl2wam
  program: *local-cut
  run: |
    pl2wam main.pl
    if wam run main.wam -q 't(R)' > answer 2> report; then grep -qx 'R = yes' answer; else grep -q 'error\[' report; fi

- name: a cut in a dynamic clause cuts its predicate
  program: ":- dynamic(d/1).\nd(1) :- !.\nd(2).\n"
  also-pl2wam: true
  queries: |
    ?- d(X).
    X = 1
