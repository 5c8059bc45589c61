# The answers are those of the AGENTS emulator, from its compiler's output in both modes.

- name: append
  each: { FILE: [append, append_flat] }
  build: $ROOT/testsuite/cases/pam/programs/$FILE.pam
  queries: |
    ?- q1(L).
    L = [1,2,3]
    ?- q2(A,B).
    A = [], B = [1,2]
    A = [1], B = [2]
    A = [1,2], B = []
    ?- q3.
    false
    ?- q4(L).
    L = [1,2,3]
    ?- q5(A,L).
    A = [1,2], L = [1,2,3]
    ?- q6(A,L).
    suspended
    ?- q7(A,L,B).
    A = [a,b], L = [a,b,c], B = [b]

- name: bagof
  each: { FILE: [bagof, bagof_flat] }
  build: $ROOT/testsuite/cases/pam/programs/$FILE.pam
  queries: |
    ?- q1(B).
    B = [c,a,b]
    ?- q2(B).
    B = []
    ?- q3(L,B).
    L = [1,2], B = [1,2]
    ?- q4(B).
    B = [c,a,b]
    ?- q5(B).
    B = [1-a,1-b,2-a,2-b]
    ?- q6(N).
    N = 3
    ?- q7(Y,B).
    suspended
    ?- q8(Y,B).
    Y = a, B = [1,3]
    ?- q9(O).
    O = [11,12,13]
    ?- q10(R).
    R = got(1)

- name: collect
  build: $ROOT/testsuite/cases/pam/programs/collect.pam
  queries: |
    ?- q1(O).
    O = link(a,link(b,link(c,stop)))
    ?- q2(O).
    O = stop
    ?- q3(P).
    P = 42
    ?- q4(P).
    P = 20

- name: counter
  each: { FILE: [counter, counter_flat] }
  build: $ROOT/testsuite/cases/pam/programs/$FILE.pam
  queries: |
    ?- q1(V,F).
    V = 6, F = 7
    ?- q2(S).
    S = [a,b]
    ?- q3(S).
    S = [a,b]
    ?- q4(S).
    S = [a]
    ?- q5(S).
    false
    ?- q6(S,R).
    suspended
    ?- q7(R).
    %% The language leaves this open. AGENTS answers `suspended`.
    R = [a]
    ?- q8(S).
    S = [1]
    S = [2]
    ?- q9.
    false

- name: guards
  each: { FILE: [guards, guards_flat] }
  build: $ROOT/testsuite/cases/pam/programs/$FILE.pam
  queries: |
    ?- q1(R).
    R = yes
    ?- q2(R).
    R = no
    ?- q3(X,R).
    suspended
    ?- q4(X,R).
    X = 3, R = yes
    ?- q5(L,R).
    L = [1,2], R = yes
    ?- q6(R).
    R = 5
    ?- q7(R).
    R = none
    ?- q8(R).
    R = 5
    ?- q9(X,R).
    suspended
    ?- q10(X,R).
    X = b, R = no
    ?- q11(X,Y,R).
    suspended
    ?- q12(X,Y,R).
    X = Y, R = yes
    ?- q13(X,Y,R).
    R = no
    ?- q14(X).
    suspended
    ?- q15(X).
    suspended
    ?- q16(X).
    X = a
    ?- q17(X).
    X = a
    ?- q18(X,R).
    X = a, R = first
    ?- q19(X,R).
    X = b, R = second
    ?- q20(X).
    X = 1
    ?- q21(X,R).
    X = a, R = yes
    X = b, R = no

- name: kinds
  build: $ROOT/testsuite/cases/pam/programs/kinds.pam
  queries: |
    ?- kind(_,K).
    K = 1
    ?- kind(a,K).
    K = 2
    ?- kind([],K).
    K = 2
    ?- kind(3,K).
    K = 3
    ?- kind(1.5,K).
    K = 4
    ?- kind([a],K).
    K = 6
    ?- kind(f(a),K).
    K = 7

- name: member
  each: { FILE: [member, member_flat] }
  build: $ROOT/testsuite/cases/pam/programs/$FILE.pam
  queries: |
    ?- q1(X).
    X = a
    X = b
    X = c
    ?- q2.
    false
    ?- q3(R).
    R = hit
    R = hit
    ?- q4(C).
    C = red
    C = green
    C = blue
    ?- q5(X,Y).
    X = 1, Y = a
    X = 1, Y = b
    X = 2, Y = a
    X = 2, Y = b
    ?- q6(X).
    X = 2
    X = 4
    ?- q7(X).
    X = 3
    X = 4
    ?- q8(X).
    X = 1
    X = 2
    X = 3
    ?- q9(X).
    X = 1
    X = 2
    X = 3
    ?- q10(X,Y).
    X = 1, Y = 1
    X = 1, Y = 2
    X = 1, Y = 3
    X = 2, Y = 1
    X = 2, Y = 2
    X = 2, Y = 3
    ?- q11(X,Y).
    X = 1, Y = 1
    X = 1, Y = 2
    X = 1, Y = 3
    X = 2, Y = 1
    X = 2, Y = 2
    X = 2, Y = 3
    ?- q12(X,Y).
    X = 1, Y = a
    X = 1, Y = b
    X = 2, Y = a
    X = 2, Y = b

- name: merge
  each: { FILE: [merge, merge_flat] }
  build: $ROOT/testsuite/cases/pam/programs/$FILE.pam
  queries: |
    ?- q1(O).
    O = [1,2,a,b]
    ?- q2(A,O).
    A = [1,2], O = [a,b,1,2]
    ?- q3(A,B,O).
    A = [1,2], B = [a,b], O = [1,2,a,b]
    ?- q4(A,B,O).
    %% The language leaves this open. AGENTS answers `A = [1,2], B = [a,b], O = [a,1,2,b]`.
    A = [1,2], B = [a,b], O = [1,2,a,b]
    ?- q5(A,B,O).
    suspended
    ?- q6(S).
    S = [a,b,c]
    ?- q7(S).
    S = [z,b,a]

- name: order
  build: $ROOT/testsuite/cases/pam/programs/order.pam
  queries: |
    ?- q1(X,Y).
    X = a, Y = 1
    X = a, Y = 2
    X = b, Y = 1
    X = b, Y = 2
    ?- q2(L).
    L = [1,closed]
    L = [2,closed]

- name: stream
  each: { FILE: [stream, stream_flat] }
  build: $ROOT/testsuite/cases/pam/programs/$FILE.pam
  queries: |
    ?- q1(R).
    R = 55
    ?- q2(R).
    R = 5000050000
    ?- q3(R).
    R = 55
    ?- q4(L).
    L = [0,1,2,3]
    ?- q5(S,R).
    suspended
    ?- q6(T,R).
    suspended
    ?- q7(X,Y).
    X = 3, Y = 2
