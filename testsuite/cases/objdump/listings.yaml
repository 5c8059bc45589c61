- name: the disassembly has offsets, bytes, labels and relocations
  files:
    a.wam: |
      p/1:    try_me_else Next
              get_constant a, A1
              proceed
      Next:   trust_me
              execute q/1
  steps:
    - run: wam-as a.wam && wam-objdump -dr a.wo
      stdout: |

        a.wo:     file format elf64-wam (object)

        Disassembly of section .text:

        00000000 <p/1>:  % exported, a.wam:1:1
               0:  30 03 00 00 00                   try_me_else L1
               5:  03 00 00 00 00 00 00             get_constant a, A1
                                                        6: R_WAM_CONSTANT   a
               c:  25                               proceed
               d:  32                       L1:     trust_me
               e:  24 01 00 00 00                   execute q/1
                                                        f: R_WAM_PREDICATE  q/1
    - run: wam-objdump -x a.wo
      stdout-has:
        - "format version: 1"
        - "1 defined, 1 imported"
        - ".text            00000013"
        - "00000000 g F .text        00000013 p/1"
        - "*UND*        00000000 q/1"
        - "0000000f R_WAM_PREDICATE  q/1"
    - run: wam-objdump -s -j .text a.wo
      stdout-has: " 0000 30030000 00030000 00000000 25322401  0...........%2$.\n 0010 000000 "
      stdout-lacks: .wam.atoms
    - run: wam-objdump --tables - < a.wo
      stdout-has: ["CONSTANTS (1):\n     0  atom     a", "     1  q/1  import"]
    - run: wam-objdump a.wo
      stdout-has: ["entry:", "try_me_else L1"]

- name: sizes count code and stored clauses, largest first
  files:
    a.wam: |
      small/0: proceed
      big/0:   noop
               noop
               execute small/0
      .dynamic d/1
      .clause d(1).
  run: wam-as a.wam && wam-objdump --sizes a.wo | tail -n 4
  stdout: |2
           23   74.2%             0               1  d/1
            7   22.6%             3               0  big/0
            1    3.2%             1               0  small/0
           31  100.0%             4               1  (total)

- name: source lines come before their code
  files:
    src/a.pl: |
      main :-
          % a greeting
          write(hello),
          nl.
  steps:
    - run: cd src && wam-cc a.pl -o ../a.wo && wam-objdump -S --no-show-raw-insn ../a.wo
      stdout-has: "%    2 |     % a greeting\n%    3 |     write(hello),\n[..]put_constant hello, A1"
    - run: wam-objdump -S a.wo
      stdout-has: "% a.pl:3\n"
    - run: wam-objdump -S -I src a.wo
      stdout-has: "%    4 |     nl."

- name: one predicate can be picked by name
  files:
    a.pl: |
      :- module(m, [first/1]).
      first(X) :- second(X).
      second(2).
      'it''s'(3).
  steps:
    - run: wam-cc a.pl && wam-objdump --disassemble=m:second/1 a.wo
      stdout-has: "<m:second/1>"
      stdout-lacks: first
    - run: wam-objdump --disassemble=first --disassemble="it's/1" a.wo
      stdout-has: ["<m:first/1>", "<m:'it''s'/1>"]
      stdout-lacks: "<m:second/1>"
    - run: wam-objdump --disassemble=secnod/1 a.wo
      status: 2
      stdout-lacks: Disassembly
      stderr: [O009, "did you mean m:second/1?"]

- name: an image has no relocations, and a stripped one no symbols or places
  program: |
    main :- write(hello).
  steps:
    - run: wam-cc main.pl && wam-ld main.wo -e main/0 -o a.wx && wam-objdump -x a.wx
      stdout-has: ["(image)", "entry:          main/0", "[.text]:\nnone"]
      stdout-lacks: .rela.text
    - run: wam-ld main.wo --strip -o a.wx && wam-objdump -ftd a.wx
      stdout-has: [stripped, no symbols, "<main/0>", "put_constant hello, A1"]
      stdout-lacks: main.pl

- name: colour is for terminals, or for those who ask
  program: |
    p('\x1b\[2J').
  run: |
    wam-cc main.pl
    escape=$(printf '\033')
    wam-objdump -xdS --tables main.wo | grep -c "$escape" || true
    wam-objdump -d --color=always main.wo > coloured
    grep -c "$escape\[33mget_constant" coloured
    wam-objdump -d main.wo > plain
    sed "s/$escape\[[0-9;]*m//g" coloured | cmp - plain
  stdout: |
    0
    1

- name: every file is listed even if one is not an object
  program: |
    p.
  run: wam-cc main.pl && wam-objdump -t main.pl missing.wo main.wo
  status: 2
  stdout-has: p/0
  stderr: [O001, missing.wo]

- name: a listing and a format do not mix
  run: wam-objdump -d --json a.wo
  status: 2
  stderr: cannot be used with

- name: graphs draw backtracking differently
  files:
    a.wam: |
      p/0:    try_me_else Next
              execute q/0
      Next:   trust_me
              execute r/0
      q/0:    proceed
      r/0:    proceed
  steps:
    - run: wam-as a.wam && wam-objdump --cfg=p a.wo
      stdout-has: "b0_0_0 -> b0_0_2 [style=dashed"
      stdout-lacks: proceed
    - run: wam-objdump --call-graph a.wo
      stdout-has: ["p0_0 -> p0_1 [arrowhead=empty]", "p0_0 -> p0_2 [style=dashed"]
    - run: wam-objdump --call-graph=q/0 a.wo
      stdout-has: q/0
      stdout-lacks: [p/0, r/0]

- name: Graphviz shows any atom as it is
  needs: [dot]
  program: |
    'a"b&lt;\\N{|}'('<i>\n').
  each:
    GRAPH: [--cfg, --call-graph]
  run: wam-cc main.pl && wam-objdump $GRAPH main.wo main.wo | dot -Tsvg
  stdout-has: "a&quot;b&amp;lt;\\\\N{|}"
