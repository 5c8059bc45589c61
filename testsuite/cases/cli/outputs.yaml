- name: an input is known through hard links and redirections
  files: {a.txt: "p/0: proceed\n"}
  each:
    COMMAND: [wam-as a.txt -o hard, wam-as - -o a.txt < a.txt, wam-as a.txt -o - >> a.txt, wam-as a.txt -o /dev/stdout >> hard]
  steps:
    - {run: 'ln a.txt hard; sh -c "$COMMAND"', status: 2, stderr: "is also an input"}
    - {run: cat a.txt hard, stdout: "p/0: proceed\np/0: proceed\n"}

- name: no output replaces a manifest, an archive, an argument file or an image
  files: {a.pl: "main.\n", wam.yaml: "inputs: [a.pl]\n", args: "a.wo\n"}
  each:
    COMMAND: [wam build --map wam.yaml, wam-ld a.wo -L . -l a -o liba.a, wam-ld @args --depfile args, wam-vm a.wx --record a.wx]
  runs-program: false
  run: wam-cc a.pl; wam-ld a.wo; printf '!<arch>\n' > liba.a; $COMMAND
  status: 2
  stderr: "is also an input"

- name: no output replaces a source file that the tool has not read
  files: {a.pl: "main.\n", b.wam: "b/0: proceed\n"}
  each:
    COMMAND: [wam-ld a.wo --map a.pl, wam-vm a.wx --coverage a.pl, wam run --profile a.pl -g true, wam-cc a.pl -o b.wam]
  steps:
    - {run: wam-cc a.pl; wam-ld a.wo; $COMMAND, status: 2, stderr: "would replace a source file"}
    - {run: cat a.pl b.wam; wam-cc -S a.pl -o b.wam, stdout: "main.\nb/0: proceed\n"}

- name: when one output fails, none is replaced
  files: {a.pl: "main.\n", out: "old\n", list: "old\n"}
  each:
    COMMAND:
      - wam build a.pl -o out --depfile list --map /dev/full
      - wam build a.pl -o /dev/full --map list
      - wam build a.pl -o out --standalone --map list
      - wam-cc a.pl -o /dev/full --depfile list
  steps:
    - {run: "trap '' XFSZ; ulimit -f 100; $COMMAND", status: 2, stderr: "error[U002]"}
    - {run: cat out list; ls -A, stdout: "old\nold\na.pl\nlist\nout\n"}

- name: a kill during writing leaves the old output whole
  files: {a.pl: "main.\n", out: "old\n"}
  run: sh -c 'ulimit -c 0; ulimit -f 100; wam build a.pl --standalone -o out; kill -l $?' 2> /dev/null; cat out
  stdout: "XFSZ\nold\n"

- name: a folder that takes no file is found before the run
  each:
    OPTION: [--profile, --coverage, --record]
  program: "main :- write(ran).\n"
  run: wam run main.pl $OPTION /proc/out
  status: 2
  stderr: "error[U002]: cannot write /proc/out"

- name: a link to a file that is still to be made stays a link
  program: "a.\n"
  steps:
    - run: ln -s real link; wam-cc main.pl -o link --depfile real
      status: 2
      stderr: is also another output
    - run: test ! -e real; wam-cc main.pl -o link; test -L link; test -s real

- name: an object and its depfile cannot share standard output
  program: "a.\n"
  run: wam-cc main.pl -o - --depfile -
  status: 2
  stderr: both go to standard output

- name: a full standard error or closed streams change no result
  program: "a(X).\n"
  run: wam-cc main.pl 2> /dev/full; wam-cc main.pl -o again.wo <&- >&- 2>&-; cmp main.wo again.wo
