- name: consulting obeys directives, in order
  files:
    lib/rules.pl: |
      :- initialization((greeting(L, []), write(L), nl)).
      :- op(700, xfx, likes).
      :- dynamic(seen/1).
      :- include(part).
      :- if(current_op(_, _, likes)).
      kind(new).
      :- elif(true).
      kind(middle).
      :- else.
      kind(old).
      :- endif.
      :- write(loading), nl.
      greeting --> [hi], name.
    lib/part.pl: |
      name --> [ann].
      ann likes bob.
  program: |
    start.
  run: wam run main.pl -q "['lib/rules'], likes(X, Y), kind(K), \\+ seen(_)"
  stdout: |
    loading
    [hi,ann]
    X = ann, Y = bob, K = new

- name: faults are reported with their places, and loading goes on
  files:
    bad.pl: |
      p(1).
      p(2 3).
      p(Alone).
      atom(x).
      :- fail.
      :- atom_length(_, _).
      start.
      p(4) :- 5.
      p(last).
  program: |
    start.
  run: wam run main.pl -q 'consult(bad), aggregate_all(count, p(_), N)'
  stdout: |
    N = 3
  stderr:
    - "bad.pl:2:5: error: syntax error"
    - "bad.pl:3: warning: singleton variables: Alone"
    - "bad.pl:4: error: permission_error(modify,static_procedure,atom/1)"
    - "bad.pl:5: warning: this goal failed: fail"
    - "bad.pl:6: error: instantiation_error"
    - "bad.pl:7: error: permission_error(modify,static_procedure,start/0)"
    - "bad.pl:8: error: type_error(callable,5)"

- name: consulting again replaces what the file gave
  files:
    one.pl: |
      :- multifile(hook/1).
      hook(one).
      p(old).
      dropped.
    two.pl: |
      :- multifile(hook/1).
      hook(two).
      p(two).
    again.pl: |
      :- write(again), nl.
      :- ensure_loaded(again).
  program: |
    rewrite :- open('one.pl', write, S), write(S, ':- multifile(hook/1). hook(new). p(new).'), close(S).
  steps:
    - run: wam run main.pl -q '[one, two], findall(_H, hook(_H), Hooks), p(X)'
      stdout: |
        Hooks = [one,two], X = two
      stderr: "two.pl:3: warning: this replaces the definition of p/1"
    - run: wam run main.pl -q 'ensure_loaded(again), ensure_loaded([again, main]), consult(again)'
      stdout: |
        again
        again
        true
    - run: wam run main.pl -q '[one], rewrite, [one], hook(H), p(X), \+ current_predicate(dropped/0)'
      stdout: |
        H = new, X = new

- name: consulted modules, and standard input
  files:
    twice.pl: |
      :- module(twice, [twice/1, op(200, xfy, and)]).
      :- meta_predicate(twice(0)).
      twice(Goal) :- step(Goal), step(Goal).
      step(Goal) :- Goal.
  program: |
    step(X) :- write(X).
  steps:
    - run: wam run main.pl -q 'consult(twice), twice(step(and(a, b))), nl'
      stdout: |
        a and ba and b
        true
    - run: wam run main.pl -q '[user], typed(X), listing(typed/1)'
      stdin: "typed(in).\n"
      stdout: |
        typed(in).

        X = in
    - run: wam run main.pl -q 'consult(absent)'
      status: 3
      stderr: existence_error(source_sink,absent)
    - run: wam run main.pl --sandbox -q 'consult(twice)'
      status: 3
      stderr: permission_error(leave,sandbox

- name: a source file of the image is consulted in its place
  files:
    colours.pl: |
      :- dynamic(seen/1).
      :- include(part).
      :- initialization(main, main).
      seen(old).
      colour(red).
      dropped.
      main :- write(never).
    part.pl: "part(old).\n"
    new.pl: |
      :- dynamic(seen/1).
      :- include(part).
      :- initialization(main, main).
      seen(new).
      colour(green).
      colour(blue).
      main :- write(never).
    uses.pl: |
      first(Colour) :- colour(Colour), !.
      gone :- dropped.
      reload :- consult(colours).
      too_soon(Colour) :- consult(colours), colour(Colour).
  run: cp colours.pl built; wam repl uses.pl colours.pl; mv built colours.pl
  stdin: |
    first(C), assertz(seen(kept)).
    shell('cp new.pl colours.pl').
    too_soon(_).
    first(C).
    reload.
    first(C), findall(_S, seen(_S), Seen), findall(_P, part(_P), Parts).
    gone.
  stdout: |
    C = red.
    true.
    C = red.
    true.
    C = green, Seen = [kept,new], Parts = [old].
  stderr: ["not permitted to modify the running procedure too_soon/1", "the predicate dropped/0 is not defined"]

- name: a loaded file's quotes stay its own, consulted or compiled
  files: {words.pl: ":- set_prolog_flag(double_quotes, atom).\nword(\"a\").\n"}
  program: ":- use_module(words).\nmain :- word(Word), write(Word-\"a\").\n"
  run: wam run main.pl && wam run -g 'consult(main), main'
  stdout: a-[97]a-[97]
