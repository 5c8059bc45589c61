# Environments and catch regions balance.

- name: a forgotten allocate is one error
  assembly: |
    p/1:    get_variable Y1, A1
            call q/0
            put_value Y1, A1
            deallocate
            execute q/1
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V040 1

- name: so it is when a call comes first
  assembly: |
    p/0:    call q/0
            call q/0
            deallocate
            proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V041 1

- name: trim and deallocate need an environment
  assembly: |
    p/0:    trim 0
            proceed
    q/0:    deallocate
            proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V040 1
    V040 3

- name: a missing slot is reported once
  assembly: |
    p/2:    allocate 1
            get_variable Y1, A1
            get_variable Y2, A2
            call q/0
            put_value Y2, A1
            deallocate
            execute q/1
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V042 3

- name: environments do not nest
  assembly: |
    p/0:    allocate 0
            allocate 0
            deallocate
            deallocate
            proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V043 2

- name: proceed needs the environment popped
  assembly: |
    p/0:    allocate 0
            call q/0
            proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V044 3

- name: sizes agree where paths meet
  assembly: |
    p/1:    test_type var, A1, Else
            allocate 1
            jump Join
    Else:   allocate 2
    Join:   deallocate
            proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V045 5

- name: a loop cannot pile up environments
  assembly: |
    p/0:    noop
    Again:  allocate 0
            jump Again
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V045 2

- name: nor catch regions
  assembly: |
    p/0:    noop
    Again:  catch_setup Caught
            jump Again
    Caught: proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V063 2

- name: a region is closed once
  assembly: |
    p/0:    catch_setup Caught
            catch_cleanup
            catch_cleanup
    Caught: proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V060 3

- name: both of two regions are closed
  assembly: |
    p/0:    catch_setup Outer
            catch_setup Inner
            catch_cleanup
            proceed
    Inner:  throw
    Outer:  proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V061 4

- name: neck_cut may stand in a handler, but not in the region
  assembly: |
    p/0:    catch_setup Caught
            neck_cut
            catch_cleanup
            proceed
    Caught: neck_cut
            proceed
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V062 2

- name: every clause and predicate is checked in one run
  assembly: |
    p/1:    try_me_else Next
            call q/1
            proceed
    Next:   trust_me
            allocate 1
            get_value Y1, A1
            proceed
    q/1:    get_list A1
            execute p/2
  run: sh $ROOT/testsuite/cases/verify/faults.sh
  stdout: |
    V041 2
    V033 6
    V044 7
    V052 8
    V031 9
