- name: awkward names and constants assemble, dump and assemble again to the same code
  files:
    a.wam: |
      ''/0:       execute 'it''s'/0
      'a/1'/2:    get_constant [], A1
                  get_constant -0.0, A2
                  proceed
      (',')/3:    get_constant 1.0e300, A1
                  get_constant 1267650600228229401496703205376, A2
                  get_constant 'a\0\b', A3
                  proceed
      'it''s'/0:  execute ''/0
  steps:
    - run: wam-as a.wam && wam-objdump --asm a.wo | tee b.wam
      stdout-has:
        - "''/0:"
        - "'a/1'/2:"
        - "','/3:"
        - "'it''s'/0:"
        - "get_constant [], A1"
        - "get_constant -0.0, A2"
        - "get_constant 1.0e300, A1"
        - "get_constant 1267650600228229401496703205376, A2"
    - run: wam-as b.wam && cmp a.wo b.wo
    - run: wam-objdump --yaml a.wo > c.yaml && wam-as c.yaml && cmp a.wo c.wo
    - run: wam-objdump --json a.wo > d.json && wam-as d.json && cmp a.wo d.wo

- name: an image of several modules with local predicates of one name assembles again
  files:
    a.wam: |
      .local say/0
      .entry main/0
      main/0: allocate 0
              call say/0
              call other/0
              deallocate
              execute third/0
      say/0:  put_constant a, A1
              execute write/1
    b.wam: |
      .local say/0
      other/0: execute say/0
      say/0:  put_constant b, A1
              execute write/1
    c.wam: |
      .module c
      .export third/0
      third/0: execute say/0
      say/0:  put_constant c, A1
              execute write/1
  steps:
    - run: |
        wam build a.wam b.wam c.wam -o one.wx
        wam-objdump --asm one.wx > one.wam
        wam build one.wam -o two.wx
        wam-objdump --asm two.wx | cmp - one.wam
        wam-objdump --yaml one.wx > one.yaml
        wam-as one.yaml -o three.wx
        cmp one.wx three.wx
    - run: wam-objdump --disassemble=other --disassemble=say/0@2 two.wx
      stdout-has: ["execute say/0@2", "put_constant b, A1"]
      stdout-lacks: "put_constant a, A1"

- name: the classic programs survive both round trips
  needs: [pl2wam, ExamplesPl]
  run: |
    for name in $(grep -v '#' "$EXAMPLES_PL/PROGS"); do
      pl2wam -o a.wam "$EXAMPLES_PL/$name.pl" > /dev/null
      wam-as a.wam
      wam-objdump --yaml a.wo > b.yaml
      wam-as b.yaml
      cmp a.wo b.wo
      wam-objdump --asm a.wo > c.wam
      wam-as c.wam 2> /dev/null
      wam-objdump --asm c.wo | cmp - c.wam
    done

- name: an archive goes to YAML or JSON and back, whatever else it holds
  needs: [ar]
  each:
    FLAGS: [rcs, rcS]
  files:
    a.pl: ":- meta_predicate(p(?, 0)).\np(1, _).\n"
    a_name_too_long_for_a_header.pl: "q(2).\n"
    odd: "not an object"
  steps:
    - run: |
        for file in *.pl; do wam-cc $file; done
        ar $FLAGS one.a *.wo
        wam-objdump --yaml one.a > two.yaml && wam-as two.yaml && cmp one.a two.a
        wam-objdump --json one.a > three.json && wam-as three.json && cmp one.a three.a
        cat two.yaml
      stdout-has: ['member: {name: "a_name_too_long_for_a_header.wo"', "meta_arguments: [2]"]
    - run: ar q mixed.a odd a.wo odd a_name*.wo odd 2> /dev/null; wam-objdump --yaml mixed.a > again.yaml
      status: 2
      stderr: mixed.a(odd)
    - run: wam-as again.yaml && cmp mixed.a again.a
    - run: wam-objdump --yaml a.wo a.wo > objects.yaml; wam-objdump --yaml one.a one.a > archives.yaml; wam-as objects.yaml || wam-as archives.yaml
      status: 2
      stderr: ["objects.yaml: error[O008]: this describes several files", "archives.yaml: error[O008]: this describes several files"]

- name: the YAML of an image becomes an image
  program: "main.\n"
  run: wam build main.pl && wam-objdump --yaml main.wx > again.yaml && wam-as again.yaml && cmp main.wx again.wx

- name: the JSON of an empty archive is an empty array
  run: printf '!<arch>\n' > empty.a && wam-objdump --json empty.a
  stdout: "[]\n"
