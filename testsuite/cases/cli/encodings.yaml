- name: every text input gives the clean file's result, however it was saved
  needs: iconv
  files:
    save: |
      case $FORM in
        bom) printf '\357\273\277'; cat ;;
        crlf) awk '{ printf "%s\r\n", $0 }' ;;
        cr) tr '\n' '\r' ;;
        unended) printf %s "$(cat)" ;;
        no-break) sed "s/ /$(printf '\302\240')/g" ;;
        *) iconv -f UTF-8 -t $FORM ;;
      esac
    clean/a.wam: "% café\n.include \"i.inc\"\n"
    clean/i.inc: "p/1: get_constant é, A1\n  proceed\n"
    clean/g.wam: "% café\npredicate(g/0, 1, static, private, monofile, global, [\n  proceed]).\n"
    clean/a.lam: "; café\nPUT_CONST R0, 1\nCALL write\n"
    clean/a.gam: "% café\nh/0, [[[L]]],\nL, end-of-head(M), take-next-clause,\nM, end-of-clause\n"
    clean/a.pam: "% café\nk/0:\n  PROCEED\n"
    clean/a.pl: "% café\n:- include(i).\nmain :- q(_).\n"
    clean/i.pl: "q(é) :-\n  true.\n"
    clean/a.gcla: "% café\nr(é) :- s.\n"
    clean/wam.yaml: "# café\ninputs:\n  - a.pl\nkeep: [q/1]\n"
    clean/d.yaml: "# café\natoms:\n  - é\nkind: object\n"
    clean/args: "a.pl -o\n-\n"
    clean/queries: "X = é,\n  Y = 1.\nconsult(i), q(Z).\n"
    results: |
      for file in a.wam g.wam a.lam a.gam a.pam d.yaml; do wam-as $file -o -; done
      wam-cc a.gcla -o -
      wam-cc - -o - < i.pl
      wam-cc @args | wam-objdump -S -
      wam build -o -
      mv wam.yaml away.yaml
      wam repl < queries
  each:
    FORM: [bom, crlf, cr, unended, no-break, UTF-16, UTF-16BE, WINDOWS-1252]
  runs-program: false
  run: |
    mkdir saved
    for file in $(ls clean); do sh save < clean/$file > saved/$file; done
    (cd clean && sh -e ../results) > expected
    (cd saved && sh -e ../results) | cmp - expected
    tail -n 2 expected
  stdout-has: "Z = é"

- name: curly quotes are named in every kind of text
  files:
    a.wam: "p/1: get_constant ‘a’, A1\n"
    g.wam: "file_name(‘a.pl’).\n"
    a.lam: "PUT_STR R0, “a”\n"
    a.gam: "p/1, [[[L]]], L, get_constant(‘a’, x(0))\n"
    a.pam: "p/1:\n  GET_CONSTANT ‘a’, A0\n"
    a.pl: "p(‘a’).\n"
    a.gcla: "p(‘a’).\n"
    d.yaml: "atoms: [“a”]\n"
    wam.yaml: "inputs: [“a.pl”]\n"
    args: "“a.wo”\n"
  each:
    COMMAND: [wam-as a.wam, wam-as g.wam, wam-as a.lam, wam-as a.gam, wam-as a.pam, wam-cc a.pl, wam-cc a.gcla, wam-as d.yaml, wam build, wam-ld @args]
  run: $COMMAND
  status: 2
  stderr: the curly quote
