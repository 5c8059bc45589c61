# GNU Prolog's classic programs must print what their gplc executables print, timing lines aside.

- name: through pl2wam
  needs: [pl2wam, gplc, ExamplesPl]
  each:
    PROGRAM: &short [boyer, browse, chat_parser, crypt, meta_qsort, nand, poly_10, qsort, query, reducer, sdda, sendmore,
      zebra]
    OPTIONS: &options ["", --fast-math, --no-inline --no-reg-opt --no-opt-last-subterm]
  files: &files
    untimed.sed: |
      /msec/d
      /lips/d
      s/_G*[0-9][0-9]*/_/g
  steps: &through-pl2wam
    - &expected
      run: |
        cp "$EXAMPLES_PL/$PROGRAM.pl" "$EXAMPLES_PL/common.pl" "$EXAMPLES_PL/hook.pl" .
        gplc --temp-dir . --no-top-level $OPTIONS -o native "$PROGRAM.pl" > gplc.log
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
    PROGRAM: *short
  files: *files
  steps: &from-source
    - *expected
    - run: wam-cc "$PROGRAM.pl" -o main.wo && wam-ld main.wo -o main.wx
      stderr-lacks: error
    - *compare

- name: through pl2wam
  needs: [pl2wam, gplc, ExamplesPl]
  too-big-to-collect: &reason each would make 60,000 collections or more
  each:
    PROGRAM: &long [cal, ham, nrev, queens, queensn, tak, tak_gvar]
    OPTIONS: *options
  files: *files
  steps: *through-pl2wam

- name: from source
  needs: [gplc, ExamplesPl]
  too-big-to-collect: *reason
  each:
    PROGRAM: *long
  files: *files
  steps: *from-source
