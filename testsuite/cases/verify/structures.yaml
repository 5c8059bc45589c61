# A structure gets exactly its arguments.

- name: arguments beyond the arity are one error
  assembly: |
    p/1:    get_structure f/1, A1
            unify_void 1
            unify_void 1
            unify_void 1
            proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V051 3

- name: a void count is counted in full
  assembly: |
    p/1:    get_list A1
            unify_void 3
            proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V051 2

- name: an atom opens nothing
  assembly: |
    p/1:    get_structure a/0, A1
            unify_void 1
            proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V051 2

- name: arguments need a structure
  assembly: |
    p/0:    set_constant a
            set_constant b
            proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V050 1

- name: a structure is finished before the next opens
  assembly: |
    p/2:    get_list A1
            unify_void 1
            get_list A2
            unify_void 2
            proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V052 1

- name: nothing unifies among the arguments
  assembly: |
    p/2:    get_list A1
            unify_void 1
            get_value X1, A2
            unify_void 1
            proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V053 3

- name: nothing jumps among them
  assembly: |
    p/1:    test_type var, A1, Tail
            get_list A1
            unify_void 1
    Tail:   unify_void 1
            proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V053 4

- name: moves may stand among them
  assembly: |
    p/1:    get_list A1
            get_variable X2, A1
            unify_void 1
            noop
            dbg_snap
            put_constant a, X3
            put_variable X4, X5
            put_value X3, X6
            unify_value X6
            proceed
  run: wam-as main.wam

- name: set cannot match, however deep
  assembly: |
    p/1:    get_structure f/1, A1
            unify_list
            set_void 2
            proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V054 3

- name: unify and set both build
  assembly: |
    p/0:    put_structure f/2, A1
            set_constant a
            unify_list
            set_void 1
            unify_constant []
            execute q/1
  run: wam-as main.wam

- name: only the last argument nests
  assembly: |
    p/1:    get_list A1
            unify_list
            unify_void 2
            unify_void 1
            proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V055 2
