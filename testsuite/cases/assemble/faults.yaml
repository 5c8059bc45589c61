# Bad text gets a located report and status 2, and no object.

- name: all errors of a file come in one run, and the old object stays
  files:
    main.wo: old
  assembly: |
    p/1:    try_me_else Secnod
            get_constnat a, A1
            proceed
    Second: trust_me
            get_constant ‘b’, A1
            proceed
  steps:
    - run: wam-as main.wam -o main.wo
      status: 2
      stderr: ["main.wam:1:21", "`Second`", "main.wam:2:9", "`get_constant`", "main.wam:5:22", curly]
    - run: grep -qx old main.wo

- name: a call with an unset argument is refused at its line
  assembly: |
    p/0:    put_constant a, A2
            execute q/2
  run: wam-as main.wam
  status: 2
  stderr: [V031, "main.wam:2:9", A1]

- name: a structure with too many arguments is refused at that line
  assembly: |
    p/1:    get_structure f/1, A1
            unify_variable X2
            unify_variable X3
            proceed
  run: wam-as main.wam
  status: 2
  stderr: [V051, "main.wam:3:9"]

- name: the verifier shows the macro, its use, the include and the source line
  files:
    body.inc: |
      .macro pass register
              put_value \register, A0
      .endm
      .file "game.lang"
      .loc 12
      p/0:    pass X5
              execute q/1
  assembly: |
    .include "body.inc"
  run: wam-as main.wam --message-format json
  status: 2
  stderr: [V030, X5, body.inc, in this use of the macro, included from here, game.lang]

- name: --registers settles what the text leaves open
  assembly: |
    same/2: get_value X0, A2
            proceed
  steps:
    - run: wam-as main.wam
      stderr: [A016, .registers A1=X0]
    - run: wam-as --registers A1=X0 main.wam

- name: a misspelt callee is named by the linker, at the call
  assembly: |
    main/0:   execute helpr/0
    helper/0: proceed
  run: wam build main.wam
  status: 2
  stderr: ["main.wam:1:", helper/0]

- name: a fault under a heading that lacks its arity points at the heading
  files:
    named.wam: |
      same:
          get_value A1, A2
          proceed
    bare.wam: |
      get_value A1, A2
  steps:
    - {run: wam-as named.wam, status: 2, stderr: ["named.wam:2:5: error[V030]", "named.wam:1:1: note:", "`same/2:`"]}
    - {run: wam-as bare.wam, status: 2, stderr: "error[V030]", stderr-lacks: starts a query}
