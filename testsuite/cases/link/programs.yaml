- name: initialization goals run in link order, after all clauses are installed
  files:
    a.pl: |
      :- initialization((letter(X), write(X))).
    b.pl: |
      :- dynamic(letter/1).
      :- initialization(write(b)).
      letter(a).
  steps:
    - run: wam build a.pl b.pl -o ab.wx && wam-vm ab.wx
      stdout: ab
    - run: wam build b.pl a.pl -o ba.wx && wam-vm ba.wx
      stdout: ba

- name: multifile clauses join in link order
  files: &parts
    a.pl: ":- multifile(h/1).\nh(a).\n"
    b.pl: ":- multifile(h/1).\nh(b).\n"
    c.pl: ":- multifile(h/1).\nh(c).\n"
    code.wam: |
      .multifile h/1
      h/1:    try_me_else Second
              get_constant x, A1
              proceed
      Second: trust_me
              get_constant y, A1
              proceed
    main.pl: |
      main :- findall(X, h(X), L), write(L).
  run: wam build main.pl a.pl b.pl c.pl && wam-vm main.wx
  stdout: "[a,b,c]"

- name: multifile clauses join by way of pl2wam
  needs: [pl2wam]
  files: *parts
  run: |
    for file in main a b c; do pl2wam $file.pl; done
    wam build main.wam a.wam b.wam c.wam && wam-vm main.wx
  stdout: "[a,b,c]"

- name: multifile code joins stored clauses, also through a partial link
  files: *parts
  steps:
    - run: wam build main.pl a.pl code.wam b.pl c.pl && wam-vm main.wx
      stdout: "[a,x,y,b,c]"
    - run: wam build -r code.wam b.pl -o part.wo && wam build main.pl c.pl part.wo a.pl && wam-vm main.wx
      stdout: "[c,x,y,b,a]"

- name: two modules keep their own private predicate of one name
  files:
    one.pl: |
      :- module(one, [one/1]).
      one(X) :- value(X).
      value(1).
    two.pl: |
      :- module(two, [two/1]).
      two(X) :- G = value(X), call(G).
      value(2).
  run: wam build one.pl two.pl -o out.wx && wam-vm out.wx -q 'one(X), two(Y)'
  stdout: "X = 1, Y = 2\n"

- name: a weak definition is a default
  files:
    lib.wam: |
      .weak level/1
      level/1: get_constant low, A1
               proceed
      show/1:  execute level/1
    mine.pl: "level(high).\n"
  steps:
    - run: wam build lib.wam -o out.wx && wam-vm out.wx -q 'show(X)'
      stdout: "X = low\n"
    - run: wam build lib.wam mine.pl -o out.wx && wam-vm out.wx -q 'show(X)'
      stdout: "X = high\n"

- name: archives work in any order, with or without an index
  needs: [ar]
  each:
    FLAGS: [rcs, rcS]
  files:
    main.pl: |
      main :- even(s(s(0))), append(a, b, X), findall(Y, goal(Y), L), write(X-L).
    even.pl: "even(0).\neven(s(N)) :- odd(N).\n"
    odd.pl: "odd(s(N)) :- even(N).\n"
    append.pl: "append(_, _, mine).\n"
    goal.pl: "goal(called).\n"
    unused.pl: ":- initialization(write(unused)).\nunused :- absent.\n"
  steps:
    - run: |
        for file in *.pl; do wam-cc $file; done
        mkdir lib
        ar $FLAGS lib/libone.a unused.wo odd.wo append.wo
        ar $FLAGS two.a even.wo goal.wo
        wam-ld -L nowhere -L lib -lone two.a main.wo -o main.wx --map -
      stdout-has: ["lib/libone.a(odd.wo)[..]odd/1, called in two.a(even.wo)"]
      stdout-lacks: unused
    - run: wam-vm main.wx
      stdout: mine-[called]

- name: pruning keeps what meta-calls, grammar rules and stored clauses reach
  files:
    main.pl: |
      :- dynamic(rule/1).
      main :- call(double, 2, X), phrase(word, L), rule(Y), G =.. [built, Z], G, write([X, L, Y, Z]).
      double(X, Y) :- Y is 2 * X.
      word --> [w].
      rule(X) :- stored(X).
      stored(s).
      built(b).
      dead :- absent.
      asked(yes).
  steps:
    - run: wam build main.pl --gc-predicates --keep asked/1 --why stored/1 --why dead && wam-objdump -t main.wx > symbols
      stdout: |
        stored/1 is kept:
          stored/1 is named by a term in rule/1 at main.pl:5[..]
          rule/1 is called by main/0 at main.pl:2[..]
          main/0 is the entry
        dead/0 is pruned: nothing reaches it
    - run: cat symbols
      stdout-has: asked/1
      stdout-lacks: dead
    - run: wam-vm main.wx
      stdout: "[4,[w],s,b]"

- name: a stripped image is smaller, names no source and runs
  files:
    secret.pl: "main :- write(ok).\n"
  run: |
    wam build secret.pl -o full.wx && wam build secret.pl --strip -o small.wx
    grep -q secret full.wx
    if grep -q secret small.wx; then exit 1; fi
    test $(wc -c < small.wx) -lt $(wc -c < full.wx)
    wam-vm small.wx
  stdout: ok

- name: the same inputs give the same bytes, with or without objects between
  files: *parts
  run: |
    wam-cc main.pl && wam-cc a.pl && wam-as code.wam
    wam-ld main.wo a.wo code.wo -o one.wx
    wam build main.pl a.pl code.wam -o two.wx
    cmp one.wx two.wx

- name: files that use_module names are linked once, before their users
  files:
    main.pl: ":- use_module(one).\n:- use_module(two).\n:- initialization((one, two, write(main))).\n"
    one.pl: ":- module(one, [one/0]).\n:- use_module(two).\n:- initialization(write(1)).\none.\n"
    two.pl: ":- module(two, [two/0]).\n:- use_module(one).\n:- initialization(write(2)).\ntwo.\n"
  steps:
    - run: wam build main.pl && wam-vm main.wx
      stdout: 21main
    - run: wam-cc two.pl && wam build main.pl ./two.wo && wam-vm main.wx
      stdout: 1main2

- name: a qualified goal in Prolog text is found as call/1 would find it
  files:
    main.pl: |
      main :- lists:append([a], [b], L), m:shared(X), G = m:shared(Y), call(G), m:write(L-X-Y).
      shared(s).
    m.pl: ":- module(m, []).\n"
  run: wam build main.pl m.pl && wam-vm main.wx
  stdout: "[a,b]-s-s"

- name: a qualified meta-call takes a private predicate from an archive, and its bare name does not
  needs: [ar]
  files:
    m.pl: ":- module(m, []).\n:- initialization(write(linked)).\np(1).\n"
    goal.pl: "main :- G = p(X), in(M), call(M:G), write(X).\nin(m).\n"
    stored.pl: ":- dynamic(d/1).\nd(X) :- m:p(X).\nmain :- d(X), write(X).\n"
    bare.pl: "main :- write(p(_)).\n"
  steps:
    - run: wam-cc m.pl && ar rc m.a m.wo && wam run goal.pl m.a -g main && wam run stored.pl m.a -g main
      stdout: linked1linked1
    - run: wam build bare.pl m.a --map -
      stdout-lacks: m.wo

- name: GAM code takes members for its conditions, and may have conditions that nothing defines
  needs: [ar]
  files:
    a.gcla: "a(X) :- b(X).\n"
    b.gcla: "b(1).\nb(X) :- nowhere(X).\n"
    meta.pl: "main :- G = b(X), findall(X, G, L), write(L).\n"
    weak.wam: ".weak b/1\nmaybe/1: execute b/1\n"
    other.gcla: "c(1).\n"
  steps:
    - run: wam-cc b.gcla && ar rc b.a b.wo && wam run a.gcla b.a -q 'a(X)' && wam run meta.pl b.a
      stdout: "X = 1\n[1]"
    # A weak call from WAM code takes nothing, even once it shares an object with GAM code.
    - run: wam build -r weak.wam other.gcla && wam-ld a.wo b.a --map -
      stdout-lacks: b.a

- name: only PAM code can call AKL's predicates
  needs: [ar]
  files:
    next.pam: "predicate('next'/2 try_single(0) label(0) guard_wait execute('inc'/2))\n"
    direct.pl: "main :- inc(1, X), write(X).\n"
    meta.pl: "main :- G = next(1, X), findall(X, G, L), write(L).\n"
  steps:
    - run: wam build direct.pl next.pam
      status: 2
      stderr: "direct.pl:1:9: error[L001]: undefined predicate `inc/2`"
    - run: wam-as next.pam && ar rc next.a next.wo && wam run meta.pl next.a
      stdout: "[2]"

- name: pruning keeps what a call that is left open will find
  files:
    main.wam: |
      main/0:   execute m:shared/0
      shared/0: put_constant found, A1
                execute write/1
  run: wam build main.wam --allow-undefined --gc-predicates && wam-vm main.wx
  stdout: found

- name: pruning follows the meta-calls of the LAM, the GAM and the PAM
  files:
    main.pl: |
      main :- lam, gam, pam, print(hooked).
      from_lam :- write(l).
      from_gam :- write(g).
      from_pam :- write(p).
      portray(hooked) :- write(h).
      dead.
    l.lam: ".export lam/0\n.clause lam\nPUT_STR R0, from_lam\nCALL call/1\nPROCEED\n"
    g.gcla: "gam :- prove(from_gam).\nprove(Condition) :- Condition.\n"
    p.pam: "predicate('pam'/0 try_single(0) label(0) guard_wait put_constant('from_pam',0) execute('call'/1))\n"
  steps:
    - run: wam build main.pl l.lam g.gcla p.pam --gc-predicates && wam-vm main.wx
      stdout: lgph
    - run: wam-objdump -t main.wx
      stdout-lacks: dead

- name: options name a grammar rule as its source does
  files:
    main.pl: "main.\ndigit(0) --> \"0\".\n"
  run: wam build main.pl --gc-predicates --keep digit//1 && wam-objdump --disassemble=digit//1 main.wx
  stdout-has: "<digit/3>:"

- name: a partial link keeps a weak export that another module replaces
  files:
    weak.wam: ".module m\n.export level/1\n.weak level/1\nlevel/1: get_constant low, A1\nproceed\n"
    strong.pl: "level(high).\n"
    main.wam: "show/1: execute m:level/1\n"
  run: wam build -r weak.wam strong.pl -o part.wo && wam run main.wam part.wo -q 'show(X)'
  stdout: "X = high\n"
