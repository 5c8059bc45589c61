- name: asserted clauses run in order, with fresh variables
  files:
    a.lam: |
      ASSERT_CLAUSE p, 14
      ASSERT_CLAUSE p, 16
      ASSERT_CLAUSE p, 18
      ASSERT_CLAUSE any, 20
      PUT_CONST R0, 1
      CALL any
      PUT_CONST R0, 2
      CALL any
      PUT_VAR R0, 0, X
      CHOICE 13
      CALL p
      CALL write
      FAIL
      PROCEED
      GET_CONST R0, 1
      PROCEED
      GET_CONST R0, 2
      PROCEED
      GET_CONST R0, 3
      PROCEED
      GET_VAR R0, 0, X
      PROCEED
  run: wam run a.lam
  stdout: "123"

- name: a cut spares the alternatives of an earlier goal
  files:
    a.lam: |
      PUT_VAR R0, 0, X
      CALL digit
      PUT_VAR R0, 1, Y
      CALL first
      PUT_VAR R1, 0, X
      BUILD_COMPOUND R0, -, R1, R0
      CALL write
      CALL nl
      FAIL
      .clause digit
      GET_CONST R0, 1
      PROCEED
      .clause digit
      GET_CONST R0, 2
      PROCEED
      .clause first
      CALL digit
      CUT
      PROCEED
      .clause first
      PROCEED
  run: wam run a.lam
  status: 1
  stdout: |
    1-1
    2-1
  stderr: failed

- name: the built-ins print bindings and registers
  files:
    a.lam: |
      CALL print_subst
      PUT_VAR R0, 3, X
      PUT_VAR R2, 4, Y
      PUT_CONST R4, -1
      PUT_STR R5, a
      BUILD_COMPOUND R1, -, R4, R5
      BUILD_COMPOUND R1, f, R1, R2
      CALL =
      CALL print_subst
      CALL print
      CALL halt
      CALL nl
  run: wam run a.lam
  stdout: |
    (no bindings)
    X = f(-(-1, a), Var(4))
    ----------------
    R0: Compound("f", [Compound("-", [Const(-1), Str("a")]), Var(4)])
    R1: Compound("f", [Compound("-", [Const(-1), Str("a")]), Var(4)])
    R2: Var(4)
    R4: Const(-1)
    R5: Str("a")
    ----------------

- name: keys select clauses
  files:
    a.lam: |
      .export one/2, two/3, grow/0
      .clause one
      INDEXED_CALL p, R0
      .clause two
      MULTI_INDEXED_CALL q, R0, R1
      .clause grow
      ASSERT_CLAUSE p, late
      PROCEED
      .clause p
      .key a
      .key 1
      GET_STR R1, first
      PROCEED
      .clause p
      .key f/1
      GET_STR R1, second
      PROCEED
      .clause p
      .key a
      GET_STR R1, third
      PROCEED
      late: GET_STR R1, late
      PROCEED
      .clause q
      .key a, 1
      GET_STR R2, a1
      PROCEED
      .clause q
      GET_STR R2, any
      PROCEED
      .clause q
      .key 1, a
      GET_STR R2, "1a"
      PROCEED
  run: |
    for query in 'one(a, X)' 'one(1, X)' 'one(f(_), X)' 'one(_, X)' 'grow, (one(1, X) ; one(b, X) ; one(1.0, X))' \
      'two(a, 1, X)' 'two(1, a, X)' 'two(a, a, X)' 'two(a, _, X)'; do
      echo $(wam run a.lam -q "$query")
    done
  stdout: |
    X = first X = third
    X = first
    X = second
    X = first X = second X = third
    X = first X = late
    X = a1 X = any
    X = any X = '1a'
    X = any
    X = a1 X = any X = '1a'

- name: calls, backtracking and exceptions cross both ways
  files:
    main.pl: |
      number_of(1).
      number_of(2).
      number_of(0).
      refuse(X) :- throw(refused(X)).
    lib.lam: |
      .export share/1, guarded/1, refusing/1
      .import number_of/1
      .clause share
      MOVE R0, R3
      PUT_VAR R0, 0, N
      CALL number_of
      ARITHMETIC_IS R1, 12 / R0
      MOVE R3, R0
      CALL =
      PROCEED
      .clause refusing
      CALL refuse/1
      PROCEED
      .clause guarded
      BUILD_COMPOUND R1, refused, R0
      PUT_CONST R0, 7
      BUILD_COMPOUND R0, refusing, R0
      PUT_STR R2, true
      ALLOCATE 0
      TAIL_CALL catch/3
  steps:
    - run: wam run main.pl lib.lam -q 'catch(share(X), error(X, Where), true) ; guarded(X)'
      stdout: |
        X = 12
        X = 6
        X = evaluation_error(zero_divisor), Where = share/1
        X = 7
    - run: wam run main.pl lib.lam -g 'refusing(a)'
      status: 3
      stderr: ["refused(a)", "called from refusing/1"]
    - run: wam run main.pl lib.lam -g 'share(5)'
      status: 3
      stderr: ["division by zero", "lib.lam:7"]

- name: two files each set their clauses up, and survive pruning
  files:
    a.lam: |
      .setup
      .export a/1
      ASSERT_CLAUSE a, 2
      HALT
      CALL b/1
      PROCEED
    b.lam: |
      .export b/1, unused/0
      .clause b
      GET_STR R0, found
      .clause unused
      PROCEED
    main.pl: |
      main :- a(X), write(X), nl.
  run: |
    wam build --gc-predicates main.pl a.lam b.lam -o main.wx
    wam-vm main.wx
  stdout: |
    found

- name: a broken precondition is an error at its line
  each:
    FAULT:
      - "GET_CONST R3, 1:value_of_register,'R3'"
      - "DEALLOCATE:environment_for,deallocate"
      - "TAIL_CALL nl:environment_for,tail_call"
      - "ALLOCATE 1|SET_LOCAL 1, a:slot,1"
      - "ALLOCATE 1|GET_LOCAL 0, R0:value_of_slot,0"
      - "ASSERT_CLAUSE p, 0|RETRACT_CLAUSE p, 1:clause,p-1"
      - "ARITHMETIC_IS R0, 2147483647 + 1:int_overflow"
      - "PUT_STR R0, a|ARITHMETIC_IS R0, R0:type_error(integer,a)"
      - "PUT_VAR R0, 0, X|BUILD_COMPOUND R1, f, R0|CALL =|CALL write:acyclic_term"
  run: |
    echo "${FAULT%:*}" | tr '|' '\n' > a.lam
    wam run a.lam 2> report || test $? = 3
    grep -qF "${FAULT#*:}" report
    grep -qF "a.lam:$(wc -l < a.lam):" report

- name: tail calls to and from Prolog run in constant space
  too-big-to-collect: half a million rounds
  files: &tail-calls
    main.pl: |
      down(0) :- !.
      down(N) :- step(N).
    step.lam: |
      .export step/1
      .clause step
      ALLOCATE 0
      ARITHMETIC_IS R0, R0 - 1
      TAIL_CALL down/1
  run: wam run main.pl step.lam --memory 2M -g 'down(500000)'

- name: a few tail calls to and from Prolog
  files: *tail-calls
  run: wam run main.pl step.lam -g 'down(50)'

- name: a loop meets the limit on steps
  files:
    a.lam: |
      CHOICE 0
      FAIL
  run: wam run a.lam --max-steps 1000
  status: 3
  stderr: steps

- name: a trace shows ports, clauses, bindings and the causes of failure
  run: wam run --trace $ROOT/examples/ancestors.lam -q 'ancestor(di, X)'
  stdout: |
    X = fay
  stderr:
    - "Call: (1) ancestor(di,"
    - "try the clause of parent at 29"
    - "bind: [..] = fay"
    - "Exit: (1) ancestor(di,fay)"
    - "backtrack: parent has no clause for this call"
    - "Fail: (1) ancestor(di,"

- name: the debugger stops at a line and shows the LAM's stacks
  files:
    a.lam: |
      ALLOCATE 2
      SET_LOCAL 1, kept
      PUT_CONST R0, 5
      CALL p
      HALT
      .clause p
      GET_VAR R0, 0, N
      PROCEED
  run: wam debug a.lam
  stdin: |
    break a.lam:8
    run
    registers
    continue
  stdout-has: ["N = 5", "[unset, kept]", "address 4"]
