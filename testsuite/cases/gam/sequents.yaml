- name: the example
  steps:
    - run: wam build "$ROOT/examples/degree.gcla" -o d.wx
    - run: wam-vm d.wx -q 'one_short(S, C)'
      stdout: "S = ada, C = compilers\nS = ada, C = databases\nS = cyd, C = logic\n"
    - run: wam-vm d.wx -q 'axiom(passed(ben, C)), axiom(passed(ben, compilers)) |- graduates(ben)'
      stdout: "C = algebra\n"
    - run: wam-vm d.wx -q 'graduates(zoe) |- passed(zoe, C)'
      # Each follows at once, and again in both branches for the elective.
      stdout: "C = algebra\nC = logic\nC = algebra\nC = logic\n"
    - run: wam-vm d.wx -q 'optional(C)'
      stdout: "C = compilers\nC = databases\n"

- name: rules, planes, guards and declarations, from source and from its listing
  files:
    a.gcla: |
      :- total(lit/1).
      :- otherwise(open/1).
      open(door).
      seat(aisle, _) :- x.
      seat(window, _) :- x.
      seat(_, front) :- x.
      kind(X) :- [ground(X)], lit(ground).
      kind(X) :- [var(X)], lit(var).
      double(0) :- 0.
      double(n(X)) :- (double(X) -> Y) -> £axiom(n(n(Y))).
      times(N) :- con(N, lit(a)) -> lit(a).
    ask: |
      ask() { echo "$1" $(wam-vm a.wx -q "$1" | tr '\n' ';'); }
      ask 'seat(S, back) |- z'
      ask 'seat(floor, back) |- z'
      ask 'open(window) |- z'
      ask 'lit(a), lit(b) |- lit(X), lit(b)'
      ask 'lit(a), lit(a) -> lit(b) |- lit(b)'
      ask 'kind(f(1)) |- lit(X)'
      ask 'double(n(0)) |- n(n(X))'
      ask 'times(2)'
      ask '|- X'
  steps:
    - run: wam-cc -S a.gcla && wam build a.gam -o a.wx && sh ask > listed && wam build a.gcla -o a.wx && sh ask | cmp - listed
    - run: cat listed
      stdout: |
        seat(S, back) |- z S = aisle;S = window;
        seat(floor, back) |- z true;
        open(window) |- z false;
        lit(a), lit(b) |- lit(X), lit(b) X = a;X = b;
        lit(a), lit(a) -> lit(b) |- lit(b) true;
        kind(f(1)) |- lit(X) X = ground;
        double(n(0)) |- n(n(X)) X = double(0);X = 0;
        times(2) true;
        |- X false;

- name: the notation of the report, with a label left to counting
  files:
    even.gam: |
      even / 1, [[[L4], [L9]]],
              switch-on-term(L3, L4, fail, L9),
      L3      try-me-else(L8),
      L4      get-constant(0, X0), end-of-head(L7), take-next-clause,
      L7      end-of-clause,
      L8      trust-me-else-fail,
              allocate(1), get-structure(s/1, X0), unify-variable(X1), get-structure(s/1, X1), unify-variable(Y0),
              end-of-head(L17), create-premise(even/1, 1, L17), take-next-clause,
      L17     put-value(Y0, X0), execute(even/1).
  steps:
    - run: wam run even.gam --limit 2 -q 'even(X)'
      stdout: "X = 0\nX = s(s(0))\n"
    - run: wam-as even.gam && wam-objdump --asm even.wo > again.gam && wam run again.gam -q 'even(s(s(s(0)))) |- false'
      stdout: "true\n"
    - run: wam run even.gam --trace -q 'even(s(0)) |- false'
      stdout: "true\n"
      stderr: ["left rule on even/1", "get_structure", "even(s(0)) is absurd"]

- name: calls, backtracking and exceptions cross between the machines
  files:
    a.gcla: |
      fits(X) :- axiom(size(3)) -> small(X).
      small(X) :- size(N), digit(X), X < N.
      fails(X) :- axiom(h) -> throw(ball(X)).
      unfolds :- digit(1) -> z.
      counted(N) :- con(N, a) -> a.
    b.pl: |
      digit(1). digit(2). digit(3).
      all(L) :- findall(X, fits(X), L).
      caught(G, E) :- catch(G, E, true).
  steps:
    - run: wam-cc b.pl && wam build a.gcla b.wo -o a.wx
    - run: wam-vm a.wx -q 'all(L), caught(fails(1), B)'
      stdout: "L = [1,2], B = ball(1)\n"
    - run: wam-vm a.wx -q unfolds
      status: 3
      stderr: ["permission_error(unfold,non_gam_procedure,digit/1)", "a.gcla:4"]
    - run: wam-vm a.wx -q 'caught(counted(0), error(E, _))'
      stdout: "E = domain_error(positive_integer,0)\n"
    - run: wam-vm a.wx -q 'a |- (b ; c)'
      status: 2
      stderr: C201

- name: a deterministic loop needs no memory, with or without an assumption
  too-big-to-collect: it must outgrow its memory many times
  files: &loop
    a.gcla: |
      loop(0, _).
      loop(N, _) :- N > 0, M is N - 1, loop(M, f(N, N, N, N)).
  run: wam run a.gcla --memory 1M -q 'loop(300000, _), (axiom(h) -> loop(10000, _))'
  stdout: "true\n"

- name: a short loop, with and without an assumption
  files: *loop
  run: wam run a.gcla -q 'loop(30, _), (axiom(h) -> loop(10, _))'
  stdout: "true\n"
