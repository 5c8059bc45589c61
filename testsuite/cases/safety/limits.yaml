- name: no loop outlasts --max-steps, and nothing catches it
  program: |
    again :- catch(again, _, again).
    guarded :- catch(call_cleanup((repeat, fail), write(cleaned)), _, write(caught)).
    in_cleanup :- catch(call_cleanup(true, (repeat, fail)), _, write(caught)).
    unwinding :- catch(call_cleanup(throw(x), (repeat, fail)), _, write(caught)).
    stored :- assertz((loop :- loop)), G = loop, G.
    cyclic :- G = call(G), G.
    counting :- between(1, inf, _), fail.
  run: |
    wam build main.pl -o main.wx
    for goal in again guarded in_cleanup unwinding stored cyclic counting; do
      wam-vm main.wx --max-steps 2000 -g $goal 2>report || echo $? $(grep -c 'limit of steps' report)
    done | uniq -c | tr -s ' '
  stdout: " 7 3 1\n"

- name: each machine counts its own loops
  files:
    wam.wam: |
      main/0:
      Again: jump Again
    lam.lam: |
      .export main/0
      .clause main
      again: CHOICE again
             FAIL
    gam.gcla: |
      main :- (a -> main).
    pam.wam: |
      .machine pam
      main/0: put_constant a, X1
      Again: switch_on_constant {a: Again}
  run: |
    for file in wam.wam lam.lam gam.gcla pam.wam; do
      wam run $file --allow-undefined --max-steps 500 -g main 2>report || echo $? $(grep -c 'limit of steps' report)
    done
  stdout: "3 1\n3 1\n3 1\n3 1\n"

- name: one step ends, even on a term that shares its parts
  files:
    main.pl: |
      doubled(0, 1) :- !.
      doubled(N, X + X) :- M is N - 1, doubled(M, X).
      ring(Length, Ring) :- findall(a, between(1, Length, _), Ring, Ring).
    agent.wam: |
      .machine pam
      value/2: execute is/2
  too-big-to-collect: the rings have thousands of cells
  steps:
    - run: wam build main.pl agent.wam -o main.wx
    - run: wam-vm main.wx -q 'doubled(17, _X), Y is _X'
      stdout: "Y = 131072\n"
    - run: wam-vm main.wx --memory 1M -q 'doubled(80, _X), Y is _X'
      status: 3
      stderr: ran out of memory
    - run: wam-vm main.wx --memory 1M -q 'doubled(80, _X), value(Y, _X)'
      status: 3
      stderr: ran out of memory
    # The two walks are in step again only after the product of the lengths.
    - run: ulimit -v 2097152; wam-vm main.wx -q 'ring(30011, _A), ring(30013, _B), _A == _B, _A = _B'
      stdout: "true\n"

- name: an answer's text is no longer than the memory limit
  program: |
    doubled(0, Atom) :- !, findall(0'a, between(1, 9999, _), Codes), atom_codes(Atom, Codes).
    doubled(N, f(X, X)) :- M is N - 1, doubled(M, X).
  run: |
    wam run main.pl --memory 1M -q 'doubled(80, T)' 2>report | wc -c >count
    test $(cat count) -le 67108864
    grep -c 'ran out of memory' report
  runs-program: false
  stdout: "1\n"

- name: a few bytes of code cannot take gigabytes
  files:
    leaf.wam: |
      main/0: execute leaf/0
      leaf/0: put_structure f/200000000, X1
              set_void 200000000
              proceed
    switch.wam: |
      main/0: put_constant a, X1
              execute leaf/1
      leaf/1: switch_on_structure {f/268435455: Found}
      Found:  proceed
    agent.wam: |
      .machine pam
      main/0: put_structure f/200000000, X1
              unify_void 200000000
              proceed
    make: |
      { echo 'main/0: put_constant 1, X1'
        yes 'test_number lt, X1, 5, Tail' | head -3000
        printf 'proceed\nTail: put_structure f/20000, X1\nset_void 20000\nexecute nonvar/1\n'
      } >tails.wam
  run: |
    sh make
    ulimit -v 2097152
    for file in leaf switch agent tails; do
      wam run $file.wam --memory 16M 2>report || echo $? $(grep -c 'ran out of memory' report)
    done
  stdout: "3 1\n3 1\n3 1\n3 1\n"

- name: the names of predicates count against the limit
  too-big-to-collect: it fills memory
  run: |
    wam run --memory 2M --max-steps 1000000 -q 'findall(0x61, between(1, 9999, _), _L), atom_codes(_A, _L),
        between(1, 1000, _N), atomic_list_concat([_A, _N], _B), assertz(_B), fail'
  status: 3
  stderr: ran out of memory

- name: a limit on address space leaves less memory, and the report says so
  too-big-to-collect: it fills memory
  steps:
    - run: ulimit -v 2097152; wam run -q 'numlist(1, 100000, _L), length(_L, N)'
      stdout: "N = 100000\n"
    - run: ulimit -v 2097152; wam run -q 'functor(_, f, 100000000)'
      status: 3
      stderr: the address space had room for only

- name: the sandbox does not let a program wait
  run: wam run --sandbox -g 'sleep(1000)'
  status: 3
  stderr: permission_error(leave,sandbox

- name: a program that has filled memory with clauses can still retract them
  too-big-to-collect: it fills memory
  program: |
    :- dynamic(kept/1).
    fill(List) :- repeat, assertz(kept(List)), fail.
    main :- length(List, 500), catch(findall(List, repeat, _), _, true), catch(fill(List), _, true),
        retractall(kept(_)), write(ok).
  run: wam run main.pl --memory 512K
  stdout: ok
