- name: a profile counts calls, redos, fails and the choice points left behind
  program: |
    digit(1).
    digit(2).
    digit(3).
    big(N) :- N > 2.
    main :- digit(D), big(D).
  steps:
    - run: wam run main.pl --profile - | awk 'NR > 1 { print $8, $1, $2, $3, $4 }' | sort
      stdout: |
        big/1 3 0 2 0
        digit/1 1 2 0 2
        main/0 1 0 0 0
    - run: wam run main.pl --profile p.json --profile p.svg && tr -d ' \n' < p.json && grep -o '<title>[a-z]*/[0-9]' p.svg
      stdout-has: ['"calls":1,"choice_points_left":2,"exceptions":0,"exits":3,"fails":0,"predicate":"digit/1","redos":2', "<title>big/1"]

- name: loops of last calls are counted exactly, in constant memory
  program: &parity |
    even(0) :- !.
    even(N) :- M is N - 1, odd(M).
    odd(N) :- N > 0, M is N - 1, even(M).
    main :- ( even(20001) -> true ; even(20000) ).
  too-big-to-collect: it makes 40,000 calls
  run: wam run main.pl --memory 256K --profile - | awk 'NR > 1 { print $8, $1, $3 }' | sort
  stdout: |
    even/1 20002 10001
    main/0 1 0
    odd/1 20001 10001

- name: short loops of last calls are counted exactly
  program: *parity
  run: wam run main.pl -g 'even(20)' --profile - | awk '$8 ~ /^(even|odd)/ { print $8, $1 }' | sort
  stdout: "even/1 11\nodd/1 10\n"

- name: files are written however the run ends, and never over an input
  program: "main :- step, throw(oops).\nstep.\n"
  steps:
    - run: wam run main.pl --profile p.json --coverage c.info --record r.html || test -s p.json -a -s c.info -a -s r.html
      stderr: [oops]
    - run: wam run main.pl -g halt --profile /dev/full
      status: 2
      stderr: [/dev/full]
    - run: wam run main.pl --record main.pl
      status: 2
      stderr: [also an input]
      stderr-lacks: oops

- name: coverage counts the clauses that ran
  program: &clauses |
    main :-
        sign(5, _),
        sign(7, _).
    sign(0, zero).
    sign(N, plus) :-
        N > 0.
    sign(N, minus) :-
        N < 0.
    unused.
  run: wam run main.pl --coverage main.info && grep -v '^[TSL]' main.info
  stdout: |
    FN:1,main/0
    FN:4,sign/2
    FN:9,unused/0
    FNDA:1,main/0
    FNDA:2,sign/2
    FNDA:0,unused/0
    FNF:3
    FNH:2
    DA:1,1
    DA:2,1
    DA:3,1
    DA:4,0
    DA:5,2
    DA:6,2
    DA:7,0
    DA:8,0
    DA:9,0
    end_of_record

- name: genhtml reads the coverage
  needs: genhtml
  program: *clauses
  runs-program: false
  run: wam run main.pl --coverage main.info && genhtml main.info -o report
  stdout-has: ["(5 of 9 lines)", "(2 of 3 functions)"]
