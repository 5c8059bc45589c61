# main.out is what main.pl must print, by the meaning of the sources beside it.
- name: the images run
  each:
    IMAGE: [main.wx, stripped.wx]
  steps:
    - run: cp -r "$ROOT"/testsuite/released/v1/. .
    - run: wam-vm $IMAGE > out && diff main.out out
    - run: wam-vm $IMAGE -g halts -g 'write(late)' && wam-vm $IMAGE -g lam_halts -g 'write(late)'
      stdout: "ada likes logic\nlibrary\nbyeada likes logic\nlibrary\nbye"

- name: a declared entry prints its answers
  steps:
    - run: cp -r "$ROOT"/testsuite/released/v1/. .
    - run: wam-vm query.wx && wam run query.wo wam.wo && wam run wam.wo -e shows
      stdout: "Colour = red\nColour = red\nshown(1), term\n"

- name: the objects and the archive link by the manifest
  steps:
    - run: cp -r "$ROOT"/testsuite/released/v1/. . && wam build && cat linked.map
      stdout-has: ["libextra.a(a_member_with_a_long_name.wo)", "names:kept/0"]
      stdout-lacks: unused
    - run: wam-vm linked.wx > out && diff main.out out

- name: an image links again, and assembles again from its listing
  steps:
    - run: |
        cp -r "$ROOT"/testsuite/released/v1/. .
        wam-ld stripped.wx --gc-predicates -o linked.wx
        wam-objdump --asm main.wx > listed.wam
        wam build listed.wam
    - run: wam-vm linked.wx > out && diff main.out out && wam-vm listed.wx > out && diff main.out out

- name: every file is listed without a fault, and comes back from YAML
  steps:
    - run: |
        cp -r "$ROOT"/testsuite/released/v1/. .
        for file in *.wo *.wx *.a; do
          wam-objdump --yaml $file > described.yaml
          wam-as described.yaml -o - | cmp - $file
        done
        wam-objdump -xsd --tables *.wo *.wx *.a
      stdout-lacks: ["!! error", "<bad"]
    - run: wam-objdump -ft names.wo
      stdout-has:
        - "format version: 1"
        - "names:level/1  exported, weak, sources/names.wam:9:1"
        - "names:secret/1  local, "
        - "names:hidden/1  private, "
        - "names:kept/0  private, keep, "
        - "absent/0  import, weak, "
    - run: wam-objdump -d --no-show-raw-insn main.wx
      stdout-has:
        - "get_constant -1267650600228229401496703205376, A1"
        - ".clause counter(0)"
        - "compute X8, max/2, X7, 5"
        - "multi_indexed_call link, [R0, R1]"
        - "create_premise bird/1, 1, L"
        - "put_abstraction plus/3, 1, X3"
