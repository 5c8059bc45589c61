- name: an atom index out of range is marked, and the rest is listed
  files:
    bad.yaml: |
      atoms: [user, main, write, after]
      functors: [{name: 1, arity: 0}, {name: 2, arity: 1}, {name: 3, arity: 0}]
      constants: [{atom: 99}]
      predicates:
        - module: 0
          functor: 0
          linkage: exported
          code: [{op: put_constant, operands: [0, A1]}, {op: execute, operands: [1]}]
        - {module: 0, functor: 1, linkage: import}
        - {module: 0, functor: 2, linkage: exported, code: [{op: proceed}]}
  run: wam-as bad.yaml && wam-objdump -d --tables bad.wo
  status: 2
  stdout-has: ["!! error", "put_constant <bad atom 99>, A1", "execute write/1", "<after/0>", "0  atom     <bad atom 99>"]
  stderr: [bad.wo, "99"]

- name: a newer format version is refused with both numbers
  program: |
    main.
  steps:
    - run: |
        wam-cc main.pl
        wam-objdump --yaml main.wo | sed 's/^version: 1/version: 2/' > new.yaml
        wam-as new.yaml
    - run: wam-ld new.wo -o new.wx
      status: 2
      stderr: [O002, version 2, version 1]
    - run: wam-objdump -f new.wo
      status: 2
      stdout-has: "format version: 2"
      stderr: O002

- name: a verifier's fault is marked under its instruction, without source places too
  files:
    bad.yaml: |
      stripped: true
      atoms: [user, p]
      functors: [{name: 1, arity: 1}]
      predicates:
        - module: 0
          functor: 0
          linkage: exported
          code: [{op: noop}, {op: get_value, operands: [X7, A1]}, {op: proceed}]
  steps:
    - run: wam-as bad.yaml && wam-objdump -d bad.wo
      status: 2
      stdout-has: "get_value X7, A1\n           !! error [..]X7[..]\n[..]proceed"
      stderr: bad.wo
    - run: wam-objdump --json bad.wo
      status: 2
      stdout-has: '"predicate": 0, "instruction": 1}'
      stderr: bad.wo

- name: bytes that are no instruction end only their own predicate
  files:
    bad.yaml: |
      atoms: [user, p, q]
      functors: [{name: 1, arity: 0}, {name: 2, arity: 0}]
      predicates:
        - {module: 0, functor: 0, linkage: exported, code: [{op: noop}, {bytes: ff 25}]}
        - {module: 0, functor: 1, linkage: exported, code: [{op: proceed}]}
  run: wam-as bad.yaml && wam-objdump -d bad.wo
  status: 2
  stdout-has: [noop, "1:  ff 25[..]0xff is not an opcode", "<q/0>", proceed]
  stderr: V001

- name: a file that is cut short is listed as far as it goes
  program: |
    first(a).
    second(b).
  run: |
    wam-cc main.pl
    text=$(wam-objdump -h -j .text main.wo | awk '$2 == ".text" { print $4 }')
    dd if=main.wo of=cut.wo bs=$((0x$text + 10)) count=1 2>/dev/null
    wam-objdump -hd cut.wo
  status: 2
  stdout-has: [INCOMPLETE, "get_constant a, A1", "<second/1>", "<bad instruction 0>"]
  stderr: [O004, cut short]

- name: a wrong description is refused at its line, and writes nothing
  files:
    key.yaml: |
      atoms: [user]
      functor: []
    op.yaml: |
      predicates:
        - module: 0
          functor: 0
          linkage: local
          code:
            - {op: noop}
            - {op: procede}
  steps:
    - run: wam-as key.yaml
      status: 2
      stderr: [O008, "key.yaml:2:1", functors]
    - run: wam-as op.yaml
      status: 2
      stderr: [O008, "op.yaml:7:", "did you mean `proceed`?"]
    - run: test ! -e key.wo && test ! -e op.wo

- name: YAML that would grow as it is read is refused
  files:
    alias.yaml: |
      atoms: [   "*", '[''*', it's, *a]  # *
  steps:
    - run: wam-as alias.yaml
      status: 2
      stderr: ["alias.yaml:1:31", aliases]
    - run: awk 'BEGIN { while (n++ < 200000) printf "[" }' > deep.yaml && wam-as deep.yaml
      status: 2
      stderr: ["deep.yaml:1:33", nested]
