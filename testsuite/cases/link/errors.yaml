- name: an undefined predicate shows the caller's line and the near miss
  files:
    main.pl: |
      helper(_).
      main :- helpr(1).
      other :- helpr(2).
  steps:
    - run: wam-cc main.pl && wam-ld main.wo -o main.wx
      status: 2
      stderr: ["main.pl:2[..][L001]", "main :- helpr(1).", "main.pl:3[..]also called by `other/0`", "did you mean `helper/1`?"]
    - run: test ! -e main.wx

- name: the same name at another arity, and a private definition, are pointed out
  files:
    main.pl: |
      main :- pair(1), hidden.
      pair(_, _).
    lib.pl: |
      :- module(lib, []).
      hidden.
  run: wam build main.pl lib.pl
  status: 2
  stderr: ["did you mean `pair/2`?", "lib.pl:2[..]a private definition", "call `lib:hidden/0`"]

- name: an asserted predicate needs a declaration in some file
  files:
    main.pl: |
      main :- assertz(seen(1)), seen(_).
    state.pl: |
      :- dynamic(seen/1).
  steps:
    - run: wam build main.pl
      status: 2
      stderr: ["[L001]", "main.pl:1", ":- dynamic(seen/1)."]
    - run: wam build main.pl state.pl && wam-vm main.wx
    - run: wam build main.pl --allow-undefined && wam-vm main.wx

- name: an undefined predicate that was allowed raises an existence error
  files:
    main.pl: |
      main :- absent(1).
  run: wam build main.pl --allow-undefined && wam-vm main.wx
  status: 3
  stderr: absent/1

- name: a duplicate names both places, and leaves the old output whole
  files:
    a.pl: "h(a).\n"
    b.pl: "\nh(b).\n"
    out.wx: old
  steps:
    - run: wam build a.pl b.pl -o out.wx
      status: 2
      stderr: ["b.pl:2[..][L002]", "a.pl:1[..]first defined here", ":- multifile(h/1)."]
    - run: cat out.wx
      stdout: old

- name: lines survive pl2wam
  needs: [pl2wam]
  files:
    main.pl: |
      helper(_).

      main :- helpr(1).
  run: pl2wam main.pl && wam build main.wam
  status: 2
  stderr: ["main.pl:3", "did you mean `helper/1`?"]

- name: every unusable input is reported in one run
  files:
    text.pl: "p.\n"
    cut.wo: "\x7fELF"
  run: wam-ld absent.wo text.pl cut.wo -L nowhere -lgone
  status: 2
  stderr: [absent.wo, "text.pl: error[U004]", "cut.wo: error[O", "cannot find libgone.a in nowhere"]

- name: contradictory or missing arguments are refused
  each:
    ARGUMENTS: ["", "a.wo -r --standalone", "a.wo -o - --map -"]
  run: wam-ld $ARGUMENTS
  status: 2
  stderr: "[U001]"

- name: an output never replaces an input
  files:
    main.pl: "main.\n"
  run: wam-cc main.pl && wam-ld main.wo --map main.wo
  status: 2
  stderr: "[U003]"
