# Files as people type them from books and from other tools.

- name: a query prints its goal with the bindings
  assembly: |
    colour/1: get_constant red, A1
              proceed
    query:    put_variable X2, A1
              call colour/1
  stdout: |
    colour(red)

- name: a query names its answers
  assembly: |
    colour/1: get_constant red, A1
              proceed
    query:    put_variable X2, A1
              .answer C, X2
              call colour/1
  stdout: |
    C = red

- name: a query that fails exits with 1
  assembly: |
    colour/1: get_constant red, A1
              proceed
    query:    put_constant blue, A1
              call colour/1
  status: 1
  stderr-lacks: panic

- name: M0 code passes the whole goal in register 0
  assembly: |
    predicate f/1:
        get_structure f/1 0
        unify_variable 2
        get_structure a/0 2
        proceed

    query:
        set_variable 1
        set_structure f/1 0
        set_value 1
        call f/1
  stdout: |
    f(a)

- name: an M0 fact that only builds is run as written, with a warning
  assembly: |
    predicate g/1:
        set_structure b/0 1
        set_structure g/1 0
        set_value 1

    query:
        set_variable 1
        set_structure g/1 0
        set_value 1
        call g/1
  stdout: |
    g(_[..])
  stderr: [A020, V072]

- name: L0 query code followed by program code unifies the two terms
  assembly: |
    put_structure b/0, X3       % ?- pair(V, b)
    put_structure pair/2, X1
    set_variable X2
    set_value X3
    get_structure pair/2, X1    % pair(s(W), W)
    unify_variable X2
    unify_variable X3
    get_structure s/1, X2
    unify_value X3
  stdout: |
    pair(s(b),b)

- name: a rule of the early chapters ends at deallocate
  assembly: |
    path/2 : allocate 2
             get_variable X3, A1
             get_variable Y1, A2
             put_value X3, A1
             put_variable Y2, A2
             call edge/2
             put_value Y2, A1
             put_value Y1, A2
             call edge/2
             deallocate
    edge/2 : try_me_else L1
             get_structure a/0, A1
             get_structure b/0, A2
    L1 :     trust_me
             get_structure b/0, A1
             get_structure c/0, A2
  run: wam run main.wam -q 'path(From, To)'
  stdout: |
    From = a, To = c
  stderr: [A020, "main.wam:10:"]

- name: hyphens and brackets
  assembly: |
    first/2:
      get-list(A1),
      unify-value(A2), unify-void(1),
      proceed.
  queries: |
    ?- first([a,b], X).
    X = a

- name: PyLog's forms, with the structure before the list
  assembly: |
    module user.
    # Names the kind of its first argument.
    label user:kind/2:
      SWITCH_ON_TERM Var, Con, Str, List, Var
    label Var:
      throw A2
    label Con:
      switch_on_constant {0: Zero}, Other
    label Zero:
      get_constant zero, A2
      proceed
    label Other:
      get_constant constant, A2
      proceed
    label Str:
      get_constant structure, A2
      proceed
    label List:
      get_constant list, A2
      proceed
    label user:safe/2:
      allocate 1
      get_variable Y0, A2
      put_constant unbound, A2
      catch_setup Caught
      call user:kind/2
      catch_cleanup
      deallocate
      proceed
    label Caught:
      call_builtin system:atom/1
      get_value Y0, A1
      deallocate
      proceed
  stderr: "warning[A021]"
  queries: |
    ?- kind(0, A), kind(z, B), kind(f(x), C), kind([x], D).
    A = zero, B = constant, C = structure, D = list
    ?- safe(_, Ball).
    Ball = unbound

- name: separate banks and top-down building
  assembly: |
    .registers separate
    .placeholders bind
    wrap/2:
        get_variable X1, A1
        put_structure f/1, A1
        set_variable X2
        put_structure g/1, X2
        set_value X1
        builtin_call =/2, 2
        proceed
  queries: |
    ?- wrap(a, T).
    T = f(g(a))

- name: a built-in may be called without its arity
  assembly: |
    main/0 : put_const hello, A0
             built_in write
             built_in nl
             proceed
  stdout: |
    hello

- name: encodings and line endings give the same object
  run: |
    mkdir plain bom crlf cr spaces latin unended
    printf "p/1: get_constant 'caf\303\251', A1\n proceed\n" > plain/p.wam
    printf "\357\273\277p/1: get_constant 'caf\303\251', A1\n proceed\n" > bom/p.wam
    printf "p/1: get_constant 'caf\303\251', A1\r\n proceed\r\n" > crlf/p.wam
    printf "p/1: get_constant 'caf\303\251', A1\r proceed\r" > cr/p.wam
    printf "p/1:\302\240get_constant\302\240'caf\303\251', A1\n\302\240proceed\n" > spaces/p.wam
    printf "p/1: get_constant 'caf\351', A1\n proceed\n" > latin/p.wam
    printf "p/1: get_constant 'caf\303\251', A1\n proceed" > unended/p.wam
    for form in plain bom crlf cr spaces latin unended; do
      (cd $form && wam-as p.wam -o p.wo && cmp p.wo ../plain/p.wo)
    done

- name: a macro from an included file has labels of its own in each use
  files:
    lib/default.inc: |
      .macro default register, value
              test_type var, \register, Done
              get_constant \value, \register
      Done:
      .endm
  assembly: |
    .include "default.inc"
    size/2: default A1, 80
            default A2, 24
            proceed
  build: -I lib
  queries: |
    ?- size(W, H), size(132, H2).
    W = 80, H = 24, H2 = 24

- name: an M0 fact of two arguments reads only the whole goal
  assembly: |
    predicate f/2:
        get_structure f/2 0
        unify_variable 1
        unify_variable 2
        get_structure a/0 1
        get_structure b/0 2
        proceed
    query:
        set_variable 1
        set_variable 2
        set_structure f/2 0
        set_value 1
        set_value 2
        call f/2
  stdout: "f(a,b)\n"

- name: five targets are PyLog's, and a file that does not say so is warned
  assembly: |
    p/2: switch_on_term fail, fail, S, fail, fail
    S:   get_constant structure, A2
         proceed
  steps:
    - {run: "wam run main.wam -q 'p(f(_), X)'", stdout: "X = structure\n", stderr: "main.wam:1:6: warning[A021]"}
    - {run: wam-as main.wam --registers A1=X0}

- name: Scryer's switch and a closing table of entries are named
  assembly: |
    switch_on_term(1,external(1),external(2),external(6),fail).
    (p/2, 1)
  run: wam-as main.wam
  status: 2
  stderr: ["main.wam:1:1: error[A014]", "main.wam:2:1: error[A002]", "last argument in X1"]
