# What a run consists of, and its exit status.

- name: main/0 is the entry
  program: "main :- write(hello), nl.\n"
  stdout: "hello\n"

- name: an initialization goal keeps main/0 from being the entry
  program: ":- initialization(main).\nmain :- write(once), nl.\n"
  stdout: "once\n"

- name: goals replace the entry, and follow the initialization goals
  program: ":- initialization(write(init)).\nstart :- write(start).\n"
  steps:
    - {run: wam run main.pl -e start/0, stdout: initstart}
    - {run: wam run main.pl -e start/0 -g 'write(1)' -g 'write(2).', stdout: init12}
    - {run: wam run main.pl -g nl -q 'X = 1', stdout: "init\nX = 1\n"}

- name: an image with nothing to run links, and says so
  program: "fact(a).\n"
  steps:
    - run: wam build main.pl
    - {run: wam-vm main.wx, status: 2, stderr: ["main.wx: error[R", "nothing to run", "-q QUERY"]}
    - run: wam-vm main.wx --check

- name: --check runs nothing
  program: ":- initialization(halt(7)).\n"
  run: wam run main.pl --check

- name: a failed initialization goal is status 1, and ends the run
  program: "\n:- initialization(fail).\n:- initialization(write(later)).\n"
  status: 1
  stderr: ["main.pl:2", failed]

- name: a failed entry is status 1
  program: "main :- write(before), fail.\n"
  status: 1
  stdout: before
  stderr: ["main.pl:1", "main/0 failed"]

- name: a failed goal is status 1
  run: wam run -g 'write(a), 1 > 2' -g 'write(b)'
  status: 1
  stdout: a
  stderr: ["<goal>:1:1: error[R", "the goal failed"]

- name: halt/1 sets the status, past any catch, and loses no output
  steps:
    - {run: "wam run -g 'write(out), catch(halt(42), _, true)'", status: 42, stdout: out}
    - {run: "wam run -g 'write(out), halt' -g fail", stdout: out}
    - {run: "wam run -q 'halt(5)'", status: 5}

- name: arguments reach the program
  program: "main :- argument_list(L), writeq(L), nl.\n"
  run: wam run main.pl -- a 'b c' --stats '' @file
  stdout: "[a,'b c','--stats','','@file']\n"

- name: a query block prints its goal with the bindings applied
  assembly: |
    colour/1:
        get_constant red, A1
        proceed
    query:
        put_variable X2, A1
        call colour/1
  stdout: "colour(red)\n"

- name: wam run takes an image, and the manifest
  files: {a.pl: "main :- b.\n", b.pl: "b :- write(b), nl.\n", wam.yaml: "inputs: [a.pl, b.pl]\noutput: app.wx\n"}
  run: wam run && wam build && wam run app.wx
  stdout: "b\nb\n"

- name: wam run needs an input or a goal
  run: wam run
  status: 2
  stderr: "there are no inputs"

- name: unsound code is refused by the loader
  assembly: "main/0: put_value X5, A1\n execute write/1\n"
  run: wam-as main.wam --no-verify && wam-ld main.wo --no-verify && wam-vm main.wx
  status: 2
  stderr: "main.wam:1:9: error[V"

- name: a closed pipe ends an endless program quietly
  each:
    GOAL: ["-g repeat,write(y),nl,fail", "-q repeat"]
  run: "{ wam run $GOAL; echo $? > status; } | head -n 1 > /dev/null; cat status"
  stdout: "0\n"

- name: output that cannot be written is an error
  run: trap '' XFSZ; ulimit -f 1; wam run -g 'forall(between(1, 400, N), print(N))' > small
  status: 2
  stderr: "error[U002]"

- name: --max-steps cannot be caught
  program: "main :- catch(loop, _, write(caught)).\nloop :- loop.\n"
  run: wam run main.pl --max-steps 10000
  status: 3
  stderr: --max-steps

- name: --sandbox leaves only the standard streams
  run: wam run --sandbox -g 'write(out), open(made, write, _)' || { echo " $?"; ls; }
  stdout: "out 3\n"
  stderr: permission_error

- name: --stats goes to standard error
  run: wam run -q 'X = 1' --stats
  stdout: "X = 1\n"
  stderr: [time, inferences, memory, collections]

- name: a bad size or limit is wrong usage
  each:
    OPTION: [--memory lots, --memory 0, --limit 0, --max-steps many]
  run: wam run -q true $OPTION
  status: 2
  stderr: invalid value
