- name: a stream sieve, and queens by constraints
  each: { WAM_LITERAL: ["0", "1"] }
  build: $ROOT/testsuite/cases/pam/programs/puzzles.pam
  queries: |
    ?- primes(200, N).
    N = 46
    ?- queens(4, Qs).
    Qs = [2,4,1,3]
    Qs = [3,1,4,2]
    ?- boards(4, B).
    B = [[2,4,1,3],[3,1,4,2]]
    ?- nested(5, Counts).
    Counts = [1,0,0,2,10]
    ?- solvable(3, A), solvable(N, B), N = 4.
    A = no, N = 4, B = yes

- name: finished agents leave nothing behind
  too-big-to-collect: it makes a hundred thousand agents
  steps:
    - run: wam run "$ROOT/testsuite/bench/pam/agents.pam" --memory 4M -q 'stream(50000, S)'
      stdout: "S = 1250025000\n"
    - run: wam run "$ROOT/testsuite/bench/pam/agents.pam" --memory 4M -q 'spawn(20000, _)'
      stdout: "true\n"
    - run: wam run "$ROOT/testsuite/bench/pam/agents.pam" -q 'sleepers(20000, N)'
      stdout: "N = 20000\n"

- name: a few agents finish
  run: |
    for query in 'stream(50, S)' 'spawn(20, _)' 'sleepers(20, N)'; do
      wam run "$ROOT/testsuite/bench/pam/agents.pam" -q "$query"
    done
  stdout: "S = 1275\ntrue\nN = 20\n"

- name: built-ins wait for their inputs
  build: $ROOT/testsuite/cases/pam/programs/member.pam
  queries: |
    ?- A is X mod 3, B is X // 2, C is X / 2, X = -7.
    A = -1, X = -7, B = -3, C = -3.5
    ?- mul(B, B, C), inc(A, B), sub(5, 3, A), not_less(C, 9).
    B = 3, C = 9, A = 2
    ?- X is 1152921504606846975 + 1.
    X = 1152921504606846976
    ?- functor_to_term(N, 2, T), term_to_functor(T, M, A), arg(1, T, x), arg(A, T, y), N = f.
    N = f, T = f(x,y), M = f, A = 2
    ?- T =.. L, functor(T, F, N), length(L, K), L = [g|R], R = [1].
    T = g(1), L = [g,1], F = g, N = 1, K = 2, R = [1]
    ?- dif(X, Y), elem(X, [a,b]), elem(Y, [a,b]).
    X = a, Y = b
    X = b, Y = a
    ?- X == X.
    suspended
    ?- f(X, a) == f(Y, b).
    false
    ?- _X = f(_X), _Y = f(f(_Y)), _X = _Y.
    true
    ?- (X > 1 -> R = big ; R = small), elem(X, [1,2]).
    X = 1, R = small
    X = 2, R = big
    ?- call(G), G = (X = 1 ; X = 2 ; X = 3), not(X = 2).
    G = (1=1;1=2;1=3), X = 1
    G = (3=1;3=2;3=3), X = 3
    ?- call(('|'(X = a, R = 1) ; '|'(X = b, R = 2) ; '|'(X = c, R = 3))), X = c.
    X = c, R = 3
    ?- write(b, _S1, _S2), fnl(_S2, _), write(a, _S0, _S1), stdout(_S0).
    ab
    true
    ?- format(F, [x]), F = '~w!~n'.
    x!
    F = '~w!~n'

- name: the leftmost rule
  build: $ROOT/testsuite/cases/pam/programs/order.pam
  queries: |
    ?- leftmost, q1(X, Y).
    X = a, Y = 1
    X = b, Y = 1
    X = a, Y = 2
    X = b, Y = 2

- name: errors fail, limits stop, and a deadlock says what waits
  files:
    main.pam: |
      predicate('spin'/1 label(0) switch_on_term(0,0,0,0,0,0,0))
      predicate('grow'/0 allocate(0) call('grow'/0) dealloc_proceed)
  steps:
    - run: wam run main.pam -q 'X is 1 // 0'
      status: 1
      stdout: "false\n"
      stderr: "warning: (is)/2 fails with evaluation_error(zero_divisor)"
    - run: wam run main.pam --max-steps 1000 -q 'spin(_)'
      status: 3
      stderr: step
    - run: wam run main.pam --memory 2M -q grow
      status: 3
      stderr: memory
    - run: wam run "$ROOT/testsuite/cases/pam/programs/guards.pam" -q 'q3(X, R)'
      status: 1
      stdout: "suspended\n"
      stderr: ["choice-box check(_[..],[1,2,3],_", "and-box at guard_cond, solved, if _[..] = 1, waits for _"]

- name: WAM code and PAM code call each other
  files:
    main.pam: |
      wam('sum_list'/2, [ground, any])
      wam('pick'/2, [bound, any])
      predicate('late'/1 allocate(2) get_y_variable(0,0) put_y_variable(1,0) put_y_value(0,1) call('sum_list'/2)
          put_y_value(1,0) get_list(0) unify_constant(1) unify_list unify_constant(2) unify_nil dealloc_proceed)
      predicate('first'/2 execute('pick'/2))
      predicate('isa'/2 try(0) trust(1)
      label(0) allocate(1) get_y_variable(0,1) put_x_value(0,1) put_constant('k',0) call('pick'/2)
          guard_cond put_y_value(0,0) get_constant('yes',0) dealloc_proceed
      label(1) guard_cond get_constant('no',1) proceed)
      predicate('raise'/0 put_constant('ball',0) execute('throw'/1))
    main.pl: |
      pick(k, a).
      pick(k, b).
      colours(L) :- findall(C, colour(C), L).
      caught(B) :- catch(raise, B, true).
  build: main.pl main.pam $ROOT/testsuite/cases/pam/programs/member.pam
  queries: |
    ?- colours(L).
    L = [red,green,blue]
    ?- late(S).
    S = 3
    ?- Y == a, first(K, Y), K = k.
    Y = a, K = k
    ?- isa(X, R), elem(X, [a,c]).
    X = a, R = yes
    X = c, R = no
    ?- caught(B).
    B = ball

- name: the line spelling, and the BAM instructions
  files:
    main.pam: |
      same/2:
          GET_X_VARIABLE X3, A0
          PUT_X_VALUE A0, X3
          TRY_SINGLE clause
      clause:
          GET_X_VALUE X0, A1   % a comment
          GUARD_WAIT
          PROCEED
      last/2:
      again: LIST_SWITCH X0, fail_dec, wait
          READ_CAR X0, X2
          READ_CDR X0, X0
          TERM_SWITCH X0, wait, end, fail_dec, again, fail_dec
      end: GET_X_VALUE X2, A1
          PROCEED
      wait: SUSPEND_FLAT X0, again, 2
      predicate('code'/2
      label(0) allocate(1) set_yvar_reg(1,0) struct_type(0,l(3)) read_arg(0,1,2) integer_type(2,l(3))
          integer_switch(2,2-[1,l(1),2,l(2)]) fail_dec
      label(1) load_atom(3,'one') get_y_value(0,3) dealloc_proceed
      label(2) load_nil(3) set_reg_reg(3,4) set_reg_yvar(0,5) get_x_value(4,5) dealloc_proceed
      label(3) load_integer(3,0) get_y_value(0,3) dealloc_proceed)
  build: main.pam
  queries: |
    ?- same(a, X), last(L, Y), L = [1,2,3].
    X = a, L = [1,2,3], Y = 3
    ?- code(f(x,1), A), code(f(x,2), B), code(_, C).
    A = one, B = [], C = 0
    ?- code(f(x,3), _).
    false

- name: extensions are refused by name, and each fault is reported
  files:
    main.pam: |
      predicate('p'/1
          fd_code(0, dom_min_0 const 1)
          btry(l(1),0,typed(atom))
          get_nill(0)
          try_single(7))
  run: wam-as main.pam
  status: 2
  stderr: ["main.pam:2:[..]`fd_code`", "main.pam:3:[..]`btry`", "did you mean `get_nil`", "no label `7`"]

- name: a disassembly assembles again
  runs-program: false
  run: |
    for file in "$ROOT"/testsuite/cases/pam/programs/*.pam; do
      wam-as "$file" -o one.wo
      wam-objdump --asm one.wo > one.wam
      wam-as one.wam -o two.wo
      wam-objdump --asm two.wo | diff one.wam -
    done
