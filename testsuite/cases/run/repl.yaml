- name: from a pipe, a semicolon asks for more
  program: "colour(red).\ncolour(green).\ncolour(blue).\n"
  run: wam repl main.pl
  stdin: |
    colour(C).
    ;
    colour(C).
    a
    colour(pink).
    colour(blue).
    ;
  stdout: |
    C = red ;
    C = green .
    C = red ;
    C = green ;
    C = blue.
    false.
    true.

- name: a query may span lines or share one, and the last needs no full stop
  run: wam repl
  stdin: "X =\n  'a. b'. Y = 2. % done\nZ = 3"
  stdout: "X = 'a. b'.\nY = 2.\nZ = 3.\n"

- name: errors do not end the conversation, and the database lasts
  run: wam repl
  stdin: |
    assertz(kept(1)).
    foo(.
    X is 1 / 0.
    kept(X).
    halt(4).
    never.
  stdout: "true.\nX = 1.\n"
  stderr: ["error[S008]", division by zero]
  status: 4

- name: a goal reads the lines that follow it
  run: wam repl
  stdin: "read(X).\nhello(world).\nY = 2.\n"
  stdout: "X = hello(world).\nY = 2.\n"

- name: on a terminal it completes names, stops a goal and keeps history
  needs: tmux
  program: "colourful(red).\ncolourful(blue).\nspin :- write(spinning), nl, repeat, fail.\n"
  too-big-to-collect: the terminal is the subject, and each run takes a while
  run: |
    terminal() { tmux -S "$PWD/socket" -f /dev/null "$@"; }
    await() {
      for try in $(seq 600); do terminal capture-pane -p | grep -qF -- "$1" && return; sleep 0.1; done
      terminal capture-pane -p; exit 1
    }
    trap 'terminal kill-server; rm -f socket' EXIT
    terminal new-session -d 'wam repl main.pl; echo "status $?"; sleep 100'
    await '?-'; terminal send-keys colo Tab
    await '?- colourful'; terminal send-keys '(C).' Enter
    await 'C = red'; terminal send-keys '\;'
    await 'C = blue.'; terminal send-keys spin. Enter
    await spinning; terminal send-keys C-c
    await interrupted; terminal send-keys Up Up Home 'C = blue, ' Enter
    await '?- C = blue, colourful(C).'; terminal send-keys 'halt(9).' Enter
    await 'status 9'
    grep -q spin .wam_history

- name: abort ends a query and keeps the database, but ends a program
  program: |
    main :- catch(abort, _, write(caught)).
  steps:
    - run: wam repl main.pl
      stdin: |
        assertz(kept(1)), main, write(after).
        kept(X).
      stdout: |
        X = 1.
    - {run: wam run main.pl, status: 1}
