- name: a report has a place, a code, the source line and advice
  program: "a.\nsize(Boxes) :- a.\n"
  run: wam-cc main.pl 2>&1
  stdout: |
    main.pl:2:6: warning[C[..]]: [..]`Boxes`[..]
       ╭────
     2 │ size(Boxes) :- a.
       ·      ─────
       ╰────
      help: [..]

- name: a related place shows its line too
  program: "c(a).\nd(x).\nc(b).\n"
  run: wam-cc main.pl
  stderr: ["main.pl:3:1: warning[", " 3 │ c(b).", "main.pl:1:1: note:", " 1 │ c(a)."]

- name: standard input has source lines
  run: wam-cc - -o a.wo
  stdin: "fine.\nbroken :- a b.\n"
  status: 2
  stderr: ["<stdin>:2:13: error[S008]", " 2 │ broken :- a b."]

- name: the source line is decoded as the file was
  run: printf 'a.\r\ncaf\351 :- a b.\r\n' > main.pl && wam-cc main.pl
  status: 2
  stderr: ["main.pl:2:11:", " 2 │ café :- a b.\n"]

- name: JSON is one object a line
  program: "a :- b c.\nd(X).\n"
  run: wam-cc main.pl --message-format json 2>&1
  status: 2
  stdout: |
    {"code":"S008","severity":"error","message":"[..]","file":"main.pl","line":1,"column":8,"width":1,"related":[],"help":"[..]"}
    {"code":"C[..]","severity":"warning","message":"[..]","file":"main.pl","line":2,"column":3,"width":1,"related":[],"help":"[..]"}

- name: wrong usage is status 2, in JSON too
  each:
    TOOL: [wam, wam-as, wam-cc, wam-ld, wam-vm, wam-objdump, wam run]
  steps:
    - {run: $TOOL --no-such-option, status: 2, stderr: --no-such-option}
    - {run: $TOOL --message-format json --no-such-option 2>&1, status: 2, stdout: "{\"code\":\"U001\",[..]}\n"}

- name: every tool has help and a version
  each:
    TOOL: [wam, wam-as, wam-cc, wam-ld, wam-vm, wam-objdump]
  run: $TOOL --version | grep -q "^$TOOL [0-9]" && $TOOL --help | head -n 1 | grep -qv Usage

- name: NO_COLOR wins
  program: "a(X).\n"
  steps:
    - {run: CLICOLOR_FORCE=1 wam-cc main.pl, stderr: "\e["}
    - {run: CLICOLOR_FORCE=1 NO_COLOR=1 wam-cc main.pl, stderr: warning, stderr-lacks: "\e"}

- name: an input cannot send commands to the terminal
  program: "a(X). % \e[2J\n"
  run: wam-cc main.pl
  stderr: "a(X). % \uFFFD[2J"
  stderr-lacks: "\e"

- name: thousands of faults on one huge line make a report of bounded lines
  run: |
    awk 'BEGIN { for (i = 0; i < 5000; i++) printf "fact(%d, Alone). ", i }' > main.pl
    wam-cc main.pl 2> report
    grep -c 'warning\[' report
    awk 'length > 500' report
  stdout: "1000\n"
