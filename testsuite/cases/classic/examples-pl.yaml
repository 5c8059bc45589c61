# GNU Prolog's classic programs must print what their gplc executables print, timing lines aside.

- name: through pl2wam
  needs: [pl2wam, gplc, ExamplesPl]
  each:
    PROGRAM: &programs [boyer, browse, cal, chat_parser, crypt, ham, meta_qsort, nand, nrev, poly_10, qsort, queens,
      queensn, query, reducer, sdda, sendmore, tak, tak_gvar, zebra]
    OPTIONS: ["", --fast-math, --no-inline --no-reg-opt --no-opt-last-subterm]
  files: &files
    untimed.sed: |
      /msec/d
      /lips/d
      s/_G*[0-9][0-9]*/_/g
  steps:
    - &expected
      run: |
        cp "$EXAMPLES_PL/$PROGRAM.pl" "$EXAMPLES_PL/common.pl" "$EXAMPLES_PL/hook.pl" .
        gplc --no-top-level $OPTIONS -o native "$PROGRAM.pl" > gplc.log
        ./native > native.out
        sed -f untimed.sed native.out > expected
        rm native
    - run: |
        pl2wam $OPTIONS "$PROGRAM.pl" -o main.wam > pl2wam.log
        wam-as main.wam -o main.wo
        wam-ld main.wo -o main.wx
    - &compare
      run: |
        wam-vm main.wx > ours.out
        grep -q msec ours.out
        sed -f untimed.sed ours.out | diff expected -

- name: from source
  needs: [gplc, ExamplesPl]
  each:
    PROGRAM: *programs
  files: *files
  steps:
    - *expected
    - run: wam-cc "$PROGRAM.pl" -o main.wo && wam-ld main.wo -o main.wx
      stderr-lacks: error
    - *compare
