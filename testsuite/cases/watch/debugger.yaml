- name: breakpoints, motion and views
  program: |
    main :-
        grand(tom, Who),
        write(Who), nl.
    grand(G, C) :-
        parent(G, P),
        parent(P, C).
    parent(tom, liz).
    parent(tom, bob).
    parent(bob, ann).
  steps:
    - run: wam debug main.pl
      stdin: "b main.pl:8\nc\nbt\np A1\nfinish\np Y2\ndelete 1\nc\n"
      stdout-has:
        - "Breakpoint 1 at parent/2, main.pl:8\n"
        - "   8 | parent(tom, bob).\n"
        - "  (3) parent(tom,_[..])\n  (2) grand(tom,_[..])\n  (1) main\n"
        - "(wam) p A1\nA1 = tom\n"
        - "(wam) finish\nExit: (3) parent(tom,bob)\n   6 |     parent(P, C).\n"
        - "Y2 = bob\n"
        - "(wam) c\nann\n"
    - run: wam debug main.pl
      stdin: "break 6\ncontinue\nframes\nchoices\ntrail\ninfo registers\nquit\n"
      stdout-has:
        - "E2 of grand/2, returns to main.pl:3 in main/0\n"
        - "B1 of parent/2, resumes at main.pl:[..]E = E2\n  A1   CON tom"
        - "0 unbinds _"
        - "  E    E2\n  B    B1\n"
      stdout-lacks: ann
    # `next` runs grand/2 whole, and `step` goes into it.
    - run: wam debug main.pl
      stdin: "next 4\n"
      stdout-has: ["Exit: (2) grand(tom,ann)\n   3 |"]
      stdout-lacks: parent
    - run: wam debug main.pl
      stdin: "step 4\n"
      stdout-has: ["Call: (2) grand(tom,_[..])\n   4 |"]
      stdout-lacks: Exit

- name: a stop on a throw sees the state before anything is unwound
  program: "main :- half(a).\nhalf(N) :- H is N / 2, write(H).\n"
  run: wam debug main.pl
  stdin: "catch throw\nc\nbt\np a1\nc\n"
  status: 3
  stdout-has: ["throw: error(type_error(evaluable,a/0)", "  (2) half(a)\n  (1) main\n", "A1 = a\n"]
  stderr: ["a/0 is not an arithmetic function"]

- name: stored clauses and built-ins stop at their call
  program: ":- dynamic(known/1).\nknown(x).\nknown(y).\nmain :- known(K), write(K), nl.\n"
  run: wam debug main.pl
  stdin: "b known/1\nb write/1\nc\nc\nchoices\nc\n"
  stdout-has: ["B1 of known/1", "Breakpoint 1 in (2) known(_[..])\n", "Breakpoint 2 in (2) write(x)\n", "(wam) c\nx\n"]

- name: a mistaken command is explained, and the session goes on
  program: "main :- write(done), nl.\n"
  run: wam debug main.pl
  stdin: "stpe\nb mian\nb other.pl:1\nb 99\nstep many\np Y9\ndelete 4\nheap 99999999999\nfi x\nfr\n"
  stdout-has:
    - "no command `stpe`; try `step`"
    - "did you mean main/0?"
    - "no code from other.pl"
    - "main.pl has no code from line 99 on"
    - "expected a number, found `many`"
    - "Y9 holds nothing here"
    - "there is no breakpoint 4"
    - "There are no heap cells there."
    - "done\n"

- name: on a terminal it edits lines, repeats a command and stops a running program
  needs: tmux
  program: "main :- write(spinning), nl, spin(0).\nspin(N) :- M is N + 1, spin(M).\n"
  runs-program: false
  run: |
    terminal() { tmux -S "$PWD/socket" -f /dev/null "$@"; }
    shows() { timeout 60 sh -c 'until tmux -S socket capture-pane -p | grep -qF -- "$0"; do sleep 0.1; done' "$1"; }
    trap 'terminal kill-server; rm -f socket' EXIT
    terminal new-session -d 'wam debug main.pl; echo "status $?"; sleep 100'
    shows '(wam)'; terminal send-keys tep Home s Enter
    shows 'put_constant spinning'; terminal send-keys Enter
    shows 'write/1'; terminal send-keys c Enter
    shows '(wam) c'; sleep 1; terminal send-keys C-c
    shows 'Interrupted in'; terminal send-keys q Enter
    shows 'status 0'
