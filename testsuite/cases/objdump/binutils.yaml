- name: readelf reads objects and images without a warning
  needs: [readelf]
  files:
    a.pl: |
      :- dynamic(d/1).
      d('a\0\b').
      main :- ( d(X) ; X = 1.5 ), write(f(X)).
    empty.pl: ""
  run: |
    wam-cc a.pl
    wam-cc empty.pl
    wam-ld a.wo -o a.wx
    wam-ld a.wo --strip -o stripped.wx
    readelf -aW a.wo empty.wo a.wx stripped.wx
  stdout-has: [REL (Relocatable file), EXEC (Executable file), NT_VERSION, "write/1 + 0"]
  stdout-lacks: [arning, corrupt]

- name: nm lists predicates by name and arity
  needs: [nm]
  files:
    a.wam: |
      .module m
      .export shown/0, spare/0, fact/1
      .local near/0
      .weak spare/0
      .dynamic fact/1
      shown/0:  execute far/0
      near/0:   proceed
      spare/0:  proceed
      inner/0:  execute near/0
  run: wam-as a.wam && LC_ALL=C nm a.wo
  stdout: |
    0000000000000000 D fact/1
                     U far/0
    0000000000000007 T m:inner/0
    0000000000000005 t m:near/0
    0000000000000000 T shown/0
    0000000000000006 W spare/0

- name: ar archives and indexes objects, and wam-objdump lists each member
  needs: [ar, nm]
  files:
    a.pl: "p(1).\n"
    a_name_too_long_for_a_header.pl: "q(2).\n"
  steps:
    - run: |
        wam-cc a.pl
        wam-cc a_name_too_long_for_a_header.pl
        ar rcs indexed.a a.wo a_name*.wo
        ar rcS bare.a a.wo a_name*.wo
        nm -s indexed.a
      stdout-has: [p/1 in a.wo, q/1 in a_name_too_long_for_a_header.wo]
    - run: wam-objdump -t indexed.a bare.a
      stdout-has: ["indexed.a(a.wo):", "bare.a(a_name_too_long_for_a_header.wo):", p/1, q/1]
    - run: ar q bare.a a.pl && wam-objdump -t bare.a
      status: 2
      stdout-has: [p/1, q/1]
      stderr: ["bare.a(a.pl)", O001]
    - run: ar rcT thin.a a.wo && wam-objdump -t thin.a
      status: 2
      stderr: [O007, thin]
