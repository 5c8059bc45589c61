- name: a term that one branch gives a variable does not reach the other
  assembly: |
    .registers A1=X1
    p/1:    put_variable X2, X2
            try_me_else Other
            get_constant first, A1
            get_structure f/1, X2
            unify_void 1
            proceed
    Other:  trust_me
            get_value X2, A1
            proceed
  queries: |
    ?- p(X).
    X = first
    true

- name: a term too large for a guard is matched behind a choice point
  files:
    main.wam: |
      .registers A1=X1
      p/2:    try_me_else Other
              compute X3, '<<'/2, 1, A1
              get_structure f/5000, A2
              unify_value X3
              unify_void 4999
              test_type integer, X3, fail
              neck_cut
              proceed
      Other:  trust_me
              proceed
  run: wam run main.wam -q 'p(70, _T), arg(1, _T, X), p(70, a)'
  stdout: "X = 1180591620717411303424\n"

- name: setarg/4 on a variable that an alternative keeps is undone, and on any other lasts
  assembly: |
    .registers A1=X1
    retried/1:
            put_structure f/2, X2
            set_variable X3
            set_void 1
            try_me_else Next
            invoke setarg/4, 1, X2, 5, false
            invoke setarg/4, 2, X2, 6, false
            fail
    Next:   trust_me
            test_order ne, X3, 7, fail
            get_structure g/1, X3
            unify_constant a
            get_value X2, A1
            proceed
    caught/1:
            allocate 2
            get_variable Y1, A1
            call garbage_collect/0
            put_structure f/1, A1
            set_variable Y2
            catch_setup Next
            invoke setarg/4, 1, A1, 5, false
            throw
    Next:   test_order ne, Y2, 7, fail
            put_value Y2, A1
            get_constant b, A1
            get_value Y1, A1
            deallocate
            proceed
  queries: |
    ?- retried(T).
    T = f(g(a),6)
    ?- caught(X).
    X = b

- name: arithmetic with a dead result before a comparison raises one kind of error, whichever built-in it names
  each:
    WAY: [WAM_LITERAL, WAM_NO_OPTIMISE, NEITHER]
  assembly: |
    compares/1:
        mul X2, A1, A1
        add X3, A1, 1
        sub X3, A1, 1
        test_number lt, X2, X3, fail
        proceed
  run: env $WAY=1 wam run main.wam -q 'catch(compares(_), error(E, _C), true), memberchk(_C, [(is)/2, (<)/2])'
  stdout: "E = instantiation_error\n"

- name: a count that the verifier does not limit may be any that a file holds, in a listing too
  files:
    wide.lam: |
      PUT_VAR R0, 4294967295, Who
      GET_STR R0, ada
      CALL write/1
      HALT
    wide.wam: |
      main/0: allocate 0
              call nl/0, 4294967295
              trim 4294967295
              deallocate
              proceed
  steps:
    - run: wam-as wide.lam && wam-objdump --asm wide.wo > again.wam && wam run again.wam
      stdout-has: ada
    - run: wam run wide.wam
      stdout: "\n"
