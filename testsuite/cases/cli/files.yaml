- name: the default output lies beside the input
  files: {src/a.pl: "a.\n", src/b.wam: "b/0: proceed\n"}
  run: wam-cc src/a.pl && wam-cc -S src/a.pl && wam-as src/b.wam && echo 'c.' | wam-cc - && ls -A . src
  stdout: |
    .:
    a.wo
    src

    src:
    a.pl
    a.wam
    a.wo
    b.wam
    b.wo

- name: an output is never an input, under any name
  files: {a.pl: ":- include(b).\n", b.pl: "b.\n"}
  each:
    OPTIONS: [-o a.pl, -o ./b.pl, -o link, --depfile a.pl, -o same --depfile ./same]
  steps:
    - run: ln -s a.pl link && wam-cc a.pl $OPTIONS
      status: 2
      stderr: "error[U003]"
    - run: cat a.pl b.pl && ls -A
      stdout: ":- include(b).\nb.\na.pl\nb.pl\nlink\n"

- name: a failure leaves the old output whole
  files: {a.pl: "a :- .\n", a.wo: "old\n"}
  steps:
    - run: wam-cc a.pl
      status: 2
      stderr: "a.pl:1:6: error[S008]"
    - run: cat a.wo && ls -A
      stdout: "old\na.pl\na.wo\n"

- name: a write that fails half way leaves the old output whole
  files: {a.wo: "old\n"}
  steps:
    - run: |
        awk 'BEGIN { for (i = 0; i < 500; i++) print "fact(" i ")." }' > a.pl
        trap '' XFSZ; ulimit -f 2
        wam-cc a.pl
      status: 2
      stderr: "error[U002]: cannot write a.wo: file too large"
    - run: cat a.wo && ls -A
      stdout: "old\na.pl\na.wo\n"

- name: an output that cannot be made is refused
  program: "a.\n"
  each:
    OUTPUT: [missing/a.wo, ., new/, main.pl/a.wo]
  run: wam-cc main.pl -o "$OUTPUT"
  status: 2
  stderr: "wam-cc: error[U002]: cannot write"

- name: standard output, devices, pipes and links get the same bytes, and stay what they are
  program: "a.\n"
  run: |
    wam-cc main.pl
    wam-cc main.pl -o - | cmp - main.wo
    wam-cc main.pl -o /dev/stdout > redirected && cmp redirected main.wo
    wam-cc main.pl -o /dev/null && test -c /dev/null
    mkfifo pipe
    cmp pipe main.wo & wam-cc main.pl -o pipe && wait $! && test -p pipe
    touch real && ln -s real link && wam-cc main.pl -o link && test -L link && cmp real main.wo

- name: an output's mode follows the umask
  program: "a.\n"
  run: umask 027 && wam-cc main.pl && ls -l main.wo
  stdout-has: "-rw-r-----"

- name: a closed pipe ends quietly
  run: |
    awk 'BEGIN { for (i = 0; i < 3000; i++) print "fact(" i ")." }' > a.pl
    { wam-cc -S a.pl -o -; echo $? > status; } | head -n 1 > /dev/null
    cat status
  stdout: "0\n"

- name: a missing input and a folder are refused
  each:
    TOOL: [wam-as, wam-cc, wam-vm, wam run]
    INPUT: [missing.pl, .]
  run: $TOOL $INPUT
  status: 2
  stderr: "error[S002]: cannot read"

- name: an input of the wrong kind is sent to the right tool
  files: {a.pl: "main.\n", b.wam: "b/0: proceed\n"}
  steps:
    - run: wam-cc a.pl
    - {run: wam-as a.pl, status: 2, stderr: ["a.pl: error[U004]", "`wam-cc`"]}
    - {run: wam-cc b.wam, status: 2, stderr: ["b.wam: error[U004]", "`wam-as`"]}
    - {run: wam-as a.wo -o x, status: 2, stderr: ["a.wo: error[U004]", "`wam-ld`"]}
    - {run: wam-vm a.wo, status: 2, stderr: ["a.wo: error[U004]", "`wam-ld`"]}
    - {run: wam-vm a.pl, status: 2, stderr: ["a.pl: error[U004]", "`wam run`"]}

- name: content counts before the suffix
  program: "main :- write(ran), nl.\n"
  run: wam-cc main.pl -o object.pl && wam run object.pl
  stdout: "ran\n"

- name: a depfile lists included files, escaped for make
  needs: make
  files:
    a.pl: ":- include('odd $name#').\n"
    lib/odd $name#.pl: "b.\n"
    Makefile: "a.wo: a.pl\n\t@echo stale\n-include a.d\n"
  run: |
    wam-cc a.pl -I lib --depfile a.d
    head -n 1 a.d
    make -q
    make -s -W 'lib/odd $name#.pl'
    rm lib/*
    make -s
  stdout: |
    a.wo: a.pl lib/odd\ $$name\#.pl
    stale
    stale
