# Expected ports follow from Byrd's box model; variable numbers change with collections, so they are left open.

- name: ports of compiled code, stored clauses, the library and built-ins
  program: |
    :- dynamic(size/1).
    size(1).
    size(2).
    main :- size(S), member(M, [2, 3]), same(S, M), atom_length(ab, S).
    same(X, X).
  run: wam run main.pl --trace=ports 2>&1
  stdout: |
    Call: (1) main
    Call: (2) size(_[..])
    Exit: (2) size(1)
    Call: (2) member(_[..],[2,3])
    Exit: (2) member(2,[2,3])
    Call: (2) same(1,2)
    Fail: (2) same(1,2)
    Redo: (2) member(_[..],[2,3])
    Exit: (2) member(3,[2,3])
    Call: (2) same(1,3)
    Fail: (2) same(1,3)
    Redo: (2) size(_[..])
    Exit: (2) size(2)
    Call: (2) member(_[..],[2,3])
    Exit: (2) member(2,[2,3])
    Call: (2) same(2,2)
    Exit: (2) same(2,2)
    Call: (2) atom_length(ab,2)
    Exit: (2) atom_length(ab,2)
    Exit: (1) main

- name: a ball leaves each call by its exception port, and a clean-up goal has ports of its own
  program: |
    main :- catch(outer, ball, true).
    outer :- setup_call_cleanup(true, inner, tidy).
    inner :- throw(ball).
    tidy.
  run: wam run main.pl --trace=main,outer,inner,tidy,ports 2>&1
  stdout: |
    Call: (1) main
    Call: (2) outer
    Call: (4) inner
    Call: (5) tidy
    Exit: (5) tidy
    Exception: (4) inner
    Exception: (2) outer
    Exit: (1) main

- name: the trace goes to standard error, and narrows to ports and predicates
  program: "main :- a(1), b(2).\na(_).\nb(X) :- X > 1, write(X), nl.\n"
  steps:
    - run: wam run main.pl --trace=exit,a/1,b/1
      stdout: "2\n"
      stderr: ["Exit: (2) a(1)\nExit: (2) b(2)\n"]
      stderr-lacks: [Call, main]
    - run: wam run main.pl --trace=b
      stdout: "2\n"
      stderr: ["Call: (2) b(2)", "main.pl:3[..]test_number gt, A1, 1, fail[..]A1 = 2"]
      stderr-lacks: ["main.pl:1", "a(1)"]
    - run: wam run main.pl --trace=mian
      status: 2
      stderr: ["no predicate mian; did you mean main/0?"]

- name: each kind of backtrack gives its cause
  program: |
    main :- shape(g(1)).
    main :- pair(f(X, a), f(b, X)).
    main :- small(7).
    main :- atom_length(abc, 2).
    main :- colour(pink).
    main.
    shape(f(_)).
    pair(X, X).
    small(N) :- N < 5.
    colour(red).
    colour(blue).
  run: wam run main.pl --trace=instructions 2>&1 | grep backtrack
  stdout: |2
        backtrack: g(1) does not have the functor f/1
        backtrack: f(b,_[..]) does not unify with f(_[..],a)
        backtrack: 7 < 5 is false
        backtrack: atom_length(abc,2) fails
        backtrack: no clause has a case for pink

- name: registers and labels keep the names that the source gives them
  assembly: |
    .registers A0=X0
    swap/2: get_variable X5, A0
            jump Onward
    Onward: get_value X5, A1
            proceed
  run: wam run main.wam -q 'swap(a, B)' --trace=instructions 2>&1
  stdout: |2
      main.wam:2      get_variable X5, A0             A0 = a, X5 := a
      main.wam:3      jump Onward
      main.wam:4      get_value X5, A1                X5 = a, A1 = _[..]
        bind: _[..] = a
      main.wam:5      proceed
    B = a

- name: a stripped image is traced by instruction number
  program: "main :- fact(a).\nfact(a).\n"
  run: wam build main.pl --strip -o main.wx && wam-vm main.wx --trace
  stderr: ["fact/1+0[..]get_constant a, A1"]

- name: cyclic and huge terms are cut short
  program: "main :- X = f(X), see(X), length(L, 100000), see(L).\nsee(_).\n"
  run: wam run main.pl --trace > trace 2>&1 && test "$(wc -L < trace)" -lt 500 && grep 'Call.*see' trace
  stdout: "Call: (2) see(f(f(f([..]...\nCall: (2) see([_[..]...\n"

- name: a closed pipe ends an endless trace quietly
  program: "main :- main.\n"
  run: (wam run main.pl --trace 2>&1; echo $? > status) | head -1 && cat status
  stdout: "Call: (1) main\n0\n"

- name: the report of an uncaught exception ends with the latest snapshots
  assembly: |
    main/0:  put_constant 20, A1
             execute count/1
    count/1: dbg_snap
             test_number gt, A1, 0, Done
             sub A1, A1, 1
             execute count/1
    Done:    put_constant empty, A1
             throw
  steps:
    - run: wam run main.wam
      status: 3
      stderr: ["uncaught exception: empty", "main.wam:3", "snapshot 21 in count/1: A1 = 0", "snapshot 19 in count/1: A1 = 2"]
      stderr-lacks: snapshot 18
    - run: wam debug main.wam
      stdin: "catch throw\ncontinue\nsnapshots\n"
      stdout-has: ["snapshot 6 in count/1: A1 = 15", "snapshot 21 in count/1: A1 = 0"]
      stdout-lacks: "snapshot 5 "

- name: another machine's code is traced in its own notation
  run: wam run "$ROOT/examples/ancestors.lam" --trace 2>&1 | grep -m 1 PUT_STR
  stdout: "  ancestors.lam:[..] PUT_STR R0, ada [..] R0 := ada\n"

- name: an error in a watched comparison is blamed on the comparison
  program: "compares(X) :- X * 2 + 1 < X - 1.\ncomputes(X, Y) :- Z is X + 1, Z < 9, Y = Z.\n"
  run: wam run main.pl --coverage main.info -q 'catch(compares(_), error(_, A), true), catch(computes(_, _), error(_, B), true)'
  stdout: "A = (<)/2, B = (is)/2\n"
