# Code that is safe, but almost surely wrong.

- name: a temporary destroys an argument in one clause
  assembly: |
    p/2:    try_me_else Next
            get_value X1, A2
            proceed
    Next:   trust_me
            get_list A1
            unify_variable X2
            unify_void 1
            proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V071 6

- name: a move onto itself marks an argument as unused
  assembly: |
    p/2:    get_variable X1, A1
            put_value X2, A1
            execute q/1
  run: wam-as main.wam

- name: a fact that builds its head is warned of once
  assembly: |
    p/2:    put_constant a, A1
            put_constant b, A2
            proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V072 1

- name: a fact that ignores its arguments is fine
  assembly: |
    p/2:    proceed
  run: wam-as main.wam

- name: a trimmed slot stays trimmed
  assembly: |
    p/0:    allocate 2
            trim 1
            call q/0, 2
            put_variable Y2, A1
            call r/1
            deallocate
            proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V073 4

- name: only the last goal makes a variable unsafe
  assembly: |
    p/0:    allocate 1
            put_variable Y1, A1
            call q/1
            put_value Y1, A1
            call q/1
            put_value Y1, A1
            deallocate
            execute q/1
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V074 6

- name: one put_unsafe_value is enough
  assembly: |
    p/0:    allocate 1
            put_variable Y1, A1
            call q/1
            put_unsafe_value Y1, A1
            put_value Y1, A2
            deallocate
            execute r/2
  run: wam-as main.wam
