# Registers and slots are set before they are read, and slots stay as backtracking needs them.

- name: a call's first argument is missing
  assembly: |
    p/0:    put_constant b, A2
            execute q/2
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V031 2

- name: a register must be set on every path
  assembly: |
    p/1:    test_type var, A1, Join
            put_constant a, X2
    Join:   get_value X2, A1
            proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V030 3

- name: an unset register is reported at its first read only
  assembly: |
    p/1:    get_value X2, A1
            get_value X2, A1
            proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V030 1

- name: an instruction reads before it writes
  assembly: |
    p/0:    add X1, X1, 1
            proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V030 1

- name: an alternative does not see what the earlier clause set
  assembly: |
    p/1:    try_me_else Next
            get_variable X2, A1
            proceed
    Next:   trust_me
            get_value X2, A1
            proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V030 5

- name: an alternative sees registers beyond the arity
  assembly: |
    p/0:    put_constant a, X9
            try_me_else Next
            fail
    Next:   trust_me
            put_value X9, A1
            execute q/1
  run: wam-as main.wam

- name: switches, throw and show_goal read argument registers
  assembly: |
    p/0:    switch_on_term fail, fail, fail, fail
    q/0:    throw
    r/1:    show_goal f/2
            proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V030 1
    V030 2
    V030 3

- name: arguments do not survive a call
  assembly: |
    p/1:    allocate 0
            call q/1
            deallocate
            execute r/1
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V032 4

- name: they survive call_builtin
  assembly: |
    p/1:    call_builtin write/1
            execute r/1
  run: wam-as main.wam

- name: a loop brings a call before the read
  assembly: |
    p/1:    allocate 0
    Again:  get_constant a, A1
            call q/0
            jump Again
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V032 2

- name: a handler has the ball, but nothing that the region set
  assembly: |
    p/0:    catch_setup Caught
            put_constant a, A2
            fail
    Caught: execute q/2
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V031 4

- name: a new environment forgets the old one's slots
  assembly: |
    p/1:    allocate 1
            get_variable Y1, A1
            deallocate
            allocate 1
            put_value Y1, A1
            deallocate
            execute q/1
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V033 5

- name: a slot that an alternative reads cannot change
  assembly: |
    p/1:    allocate 1
            get_variable Y1, A1
            try_me_else Else
            eval Y1, 1
            fail
    Else:   trust_me
            put_value Y1, A1
            deallocate
            execute q/1
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V034 4

- name: a loop cannot count in a slot across a built-in
  assembly: |
    p/0:    allocate 1
            eval Y1, 0
    Again:  invoke write/1, Y1
            add Y1, Y1, 1
            jump Again
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V034 4

- name: a slot that no call spans can be reused
  assembly: |
    p/1:    allocate 1
            get_variable Y1, A1
            put_value Y1, A1
            call q/1
            put_variable Y1, A1
            call q/1
            put_unsafe_value Y1, A1
            deallocate
            execute q/1
  run: wam-as main.wam

- name: each branch may set the same slot
  assembly: |
    p/0:    allocate 1
            try_me_else Else
            eval Y1, 1
            call q/0
            jump Join
    Else:   trust_me
            eval Y1, 2
    Join:   put_value Y1, A1
            deallocate
            execute q/1
  run: wam-as main.wam
