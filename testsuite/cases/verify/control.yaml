# Where control may go. `faults.sh` prints the code and line of each diagnostic.

- name: a try list needs its trust
  assembly: |
    .verbatim
    p/0:    jump Start
    One:    proceed
    Start:  try One
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V020 4

- name: an alternative cannot be plain code
  assembly: |
    p/0:    try_me_else Next
            proceed
    Next:   proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V021 1

- name: nor can it be fail, which would resume it forever
  assembly: |
    p/0:    try One
            fail
    One:    proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V021 1

- name: noops may precede a trust
  assembly: |
    .verbatim
    p/0:    try_me_else Next
            proceed
    Next:   noop
            noop
            trust_me
            proceed
  run: wam-as main.wam

- name: a clause without proceed runs into the next, and that is one error
  assembly: |
    p/1:    try_me_else Next
            allocate 0
            call q/1
    Next:   trust_me
            execute q/1
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V022 3

- name: a trust without a label is reached without backtracking
  assembly: |
    .verbatim
    p/1:    get_constant a, A1
            trust_me
            proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V022 2

- name: noops do not hide the way into a trust
  assembly: |
    .verbatim
    p/0:    try_me_else Next
            jump Pad
    Pad:    noop
    Next:   trust_me
            proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V022 3

- name: a predicate cannot start with trust_me
  assembly: |
    p/0:    trust_me
            proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V022 1

- name: a handler is not an alternative
  assembly: |
    p/0:    catch_setup Caught
            fail
    Caught: trust_me
            proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V022 1

- name: a call on one path loses the cut level
  assembly: |
    p/1:    allocate 1
            test_type var, A1, Join
            call q/0
    Join:   get_level Y1
            deallocate
            proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V023 4

- name: built-ins and earlier clauses keep the cut level
  assembly: |
    p/1:    try_me_else Next
            allocate 0
            call q/1
            deallocate
            proceed
    Next:   trust_me
            call_builtin write/1
            invoke nl/0
            neck_cut
            proceed
  run: wam-as main.wam

- name: fail may stand anywhere, and the code after it is not warned of
  assembly: |
    p/1:    allocate 0
            catch_setup Caught
            get_list A1
            unify_void 1
            fail
            unify_void 1
            proceed
    Caught: throw
  run: wam-as main.wam

- name: unreachable code gets one warning and no errors
  assembly: |
    p/0:    proceed
            put_value Y7, A1
            proceed
            unify_void 1
            proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V070 2

- name: invoke needs an input for each argument
  assembly: |
    p/1:    invoke write/1
            invoke write/1, X1, X1
            proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V014 1
    V014 2
