# Each tool runs in 2 GiB of address space. The limit on processor time only ends a run that would otherwise never end.

- name: a huge number is refused where it stands
  each:
    LINE: ["p/0: put_nil X99999999999", "p/4000000000: proceed", "p/0: allocate 4000000000", "p/1: get_structure f/4000000000, A1"]
  run: ulimit -v 2097152; echo "$LINE" | wam-as -
  status: 2
  stderr: ["<stdin>:1:", A008]

- name: a file past the limit is refused unread
  files: {a.wam: ".include \"big\"\n", a.pl: ":- include('big.x').\n"}
  each:
    COMMAND: [wam-as big, wam-ld big, wam-objdump big, wam-as a.wam, wam-cc a.pl, wam-ld @big, wam build --manifest big]
  run: dd of=big bs=1 seek=1073741825 count=0 2> /dev/null && ln -s big big.x && ulimit -v 2097152 && $COMMAND
  status: 2
  stderr: "larger than the limit of 1073741824 bytes"

- name: a stream without end is refused
  run: ulimit -v 2097152; wam-as /dev/zero
  status: 2
  stderr: "past the limit of 268435456 bytes"

- name: only a regular file can be included
  each:
    FILE: [/dev/zero, pipe, .]
  run: mkfifo pipe; echo ".include \"$FILE\"" | wam-as -
  status: 2
  stderr: ["<stdin>:1:10: error[S002]", "a folder, a pipe or a device"]

- name: a flood of errors is cut off
  each:
    COMMAND: [wam-as, wam-as --notation gnu, wam-as --notation lam, wam-as --notation pam, wam-cc]
  run: |
    ulimit -v 2097152
    awk 'BEGIN { while (n++ < 200000) print "1." }' | $COMMAND - 2> errors || echo $?
    grep -c 'error\[' errors
    tail -n 2 errors | grep -c help
    grep -c '^<stdin>:1001:.*S011' errors
  stdout: "2\n1001\n1\n1\n"

- name: a comment that is never closed is not searched again from each line
  each:
    NOTATION: [native, lam, gam, pam]
  run: |
    awk 'BEGIN { print "p/0 []"; while (n++ < 100000) print "x /*" }' > text
    ulimit -t 20; wam-as --notation $NOTATION text 2> errors || echo $?
    test $(grep -c 'error\[' errors) -lt 5
  stdout: "2\n"

- name: a very long word gets no suggestion
  run: |
    awk 'BEGIN { w = "a"; while (n++ < 17) w = w w; print "p/0:\n" w "b: noop\njump " w "c" }' > a.wam
    ulimit -t 20; wam-as a.wam
  status: 2
  stderr: "a.wam:3:6: error[A004]"
  stderr-lacks: did you mean

- name: a source file's name past the limit is refused where it stands
  each:
    FORM: ['.file "%05000d"', "file_name('%05000d')."]
  run: printf "$FORM" 0 | wam-as -
  status: 2
  stderr: ["<stdin>:1:", "error[A008]", "4096"]

- name: a long name is not repeated in each report
  run: |
    printf 'p%05000d/0: execute missing/0' 0 > a.wam
    wam build a.wam --message-format json 2>&1 | awk '/called by .*p0+\.\.\./ { print (length < 1000) }'
  stdout: "1\n"

- name: the registers supplied to the goals of an M0 query count as expansion
  run: |
    awk 'BEGIN { print "query:"; while (n++ < 20000) print "put_structure p/1024 0\nset_void 1024\ncall p/1024" }' > a.wam
    ulimit -v 2097152; wam-as a.wam
  status: 2
  stderr: "error[A012]"

- name: macros that double are stopped, though their text be empty
  run: |
    awk 'BEGIN {
      printf ".macro m0\n"; while (n++ < 1000) printf "\\()"; print "\n.endm"
      for (i = 1; i < 50; i++) print ".macro m" i "\nm" i - 1 "\nm" i - 1 "\n.endm"
      print "p/0: m49"
    }' > a.wam
    ulimit -v 2097152; wam-as a.wam
  status: 2
  stderr: ["error[A012]", "more than 8 MiB"]

- name: includes that double are stopped
  steps:
    - run: |
        echo a. > 0.pl; echo noop > 0.wam
        for i in $(seq 40); do
          printf ":- include('%s').\n" $((i - 1)) $((i - 1)) > $i.pl
          printf '.include "%s.wam"\n' $((i - 1)) $((i - 1)) > $i.wam
        done
    - {run: ulimit -v 2097152; wam-cc 40.pl, status: 2, stderr: ["error[C008]", "more than 8 MiB"]}
    - {run: ulimit -v 2097152; wam-as 40.wam, status: 2, stderr: ["error[A012]", "more than 8 MiB"]}

- name: argument files that name each other are stopped
  each:
    COPIES: ["1", "100000"]
  run: awk "BEGIN { while (n++ < $COPIES) print \"@args\" }" > args; ulimit -v 2097152; wam-ld @args
  status: 2
  stderr: "args: error[U001]: argument files pass the limit"

- name: a stored clause cannot ask for more variables than its file could name
  assembly: |
    predicate(d/1,2,dynamic,public,monofile,global,[proceed]).
    directive(2,system,[put_structure(d/268435455,0),unify_void(268435455),execute('$add_clause_term'/2)]).
  run: ulimit -v 2097152; wam-as main.wam
  status: 2
  stderr: ["error[A010]", limit on anonymous variables]

- name: quotes inside plain YAML hide neither aliases nor brackets
  each:
    START: ["a: b, 'c\\n", "a: [b:'c]\\n", "a: b\\n  'c\\n", "a: |\\n  \"\\n", "- a: b\\n  c: [d\\n 'e]\\n"]
  steps:
    - {run: 'printf -- "${START}z: *x\n" > a.yaml; wam-as a.yaml', status: 2, stderr: aliases}
    - run: printf -- "${START}z:"' %040d\n' 0 | tr 0 '[' > a.yaml; wam build --manifest a.yaml
      status: 2
      stderr: nested more than 32 deep

- name: conditions nest to any depth
  run: |
    awk 'BEGIN { printf "p :- "; while (n++ < 20000) printf "("; printf "a"; while (--n) printf "->b)"; print "." }' > a.pl
    ulimit -v 2097152; ulimit -t 10; wam-cc a.pl

- name: a program runs, and runs out of memory, in 2 GiB of address space
  run: ulimit -v 2097152; wam run -g 'write(ran), nl, functor(_, f, 200000000)'
  status: 3
  stdout: "ran\n"
  stderr: R001
