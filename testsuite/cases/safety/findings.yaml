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
