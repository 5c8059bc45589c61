- name: wam build reads wam.yaml, whose paths are its own
  needs: [ar]
  files:
    app/wam.yaml: |
      inputs: [src/main.pl]
      libraries: [util]
      entry: start
      keep: [extra/1]
      gc-predicates: true
      output: app.wx
    app/src/main.pl: "start :- greet.\nother :- write(other).\nextra(kept).\n"
    util.pl: "greet :- write(hello).\n"
  steps:
    - run: wam-cc util.pl && ar rc app/libutil.a util.wo && cd app && wam build && wam-vm app.wx
      stdout: hello
    - run: wam build --manifest app/wam.yaml -e other && wam-vm app/app.wx && wam-vm app/app.wx -q 'extra(X)'
      stdout: "otherX = kept\n"

- name: faults in a manifest are located
  steps:
    - run: "printf 'inputs: [a.pl]\\nouptut: a.wx\\n' > wam.yaml; wam build"
      status: 2
      stderr: ["wam.yaml:2:1: error[L010]: unknown key `ouptut`", "did you mean `output`?"]
    - run: "printf 'keep:\\n  - p/1\\n  - q/x\\n' > wam.yaml; wam build"
      status: 2
      stderr: "wam.yaml:3:5: error[L010]"
    - run: "printf 'inputs: a.pl\\n' > wam.yaml; wam build"
      status: 2
      stderr: ["wam.yaml:1:9: error[L010]", write a list]
    - run: "printf 'output: a.pl.wx\\ninputs: [a.pl]\\n' > wam.yaml; wam build"
      status: 2
      stderr: "wam.yaml:2:10: error[L010]: the input a.pl does not exist"
    - run: "{ printf 'inputs: '; yes [ | head -n 100000 | tr -d '\\n'; } > wam.yaml; wam build"
      status: 2
      stderr: "wam.yaml:1:41: error[L010]: brackets are nested"
    - run: ": > wam.yaml; wam build"
      status: 2
      stderr: there are no inputs

- name: a manifest may have a byte-order mark and Windows line ends
  files:
    main.pl: "main.\n"
  run: |
    printf '\357\273\277inputs:\r\n  - main.pl\r\noutput: out.wx' > wam.yaml
    wam build && test -f out.wx

- name: argument files hold inputs and options, and may nest
  files:
    my main.pl: "main :- helper.\n"
    helper.pl: "helper.\n"
    outer: "'my main.pl'\n@inner"
    inner: "helper.pl -o out.wx --depfile out.d"
    loop: "@loop"
  steps:
    - run: wam build @outer && test -f out.wx && head -n 1 out.d
      stdout: "out.wx: outer inner my\\ main.pl helper.pl\n"
    - run: wam-ld @loop
      status: 2
      stderr: without end

- name: make rebuilds by the depfile
  needs: [make]
  files: &project
    main.pl: ":- include('a part.pl').\n"
    a part.pl: "main.\n"
    wam.yaml: "inputs: [main.pl]\noutput: app.wx\n"
    Makefile: "app.wx:\n\t@wam build --depfile app.d && echo built\n-include app.d\n"
    build.ninja: |
      rule wam
        command = wam build --depfile app.d
        depfile = app.d
      build app.wx: wam
  run: |
    touch -t 200001010000 *
    make -s && make -q
    touch -t 200101010000 app.wx && touch 'a part.pl'
    make -s
  stdout: "built\nbuilt\n"

- name: ninja rebuilds by the depfile
  needs: [ninja]
  files: *project
  steps:
    - run: touch -t 200001010000 * && ninja > log && ninja
      stdout: "ninja: no work to do.\n"
    - run: touch -t 203701010000 'a part.pl' && ninja
      stdout-has: wam build

- name: a standalone executable needs no tools, and passes on every argument
  each:
    LINK: [wam build, wam-ld]
  files:
    main.pl: |
      main :- current_prolog_flag(argv, [_|Arguments]), writeq(Arguments), halt(7).
  steps:
    - run: wam-cc main.pl && $LINK main.wo --standalone && mkdir away && mv main away/wam-vm && rm main.*
    - run: cd away && echo a > file && env -i ./wam-vm --help -- -g @file 'two words'
      status: 7
      stdout: "['--help',--,'-g','@file','two words']"

- name: a standalone executable that has lost its image says so, and does not act as the tool
  each:
    LINK: [wam build, wam-ld]
  files:
    main.pl: |
      main :- write(here).
  steps:
    - run: wam-cc main.pl && $LINK main.wo --standalone && ./main
      stdout: here
    - run: truncate -s -100 main && ./main --version
      status: 2
      stderr: [cannot read the image, "`--strip`"]

- name: wam run takes a manifest, kept names, and libraries alone
  needs: [ar]
  files:
    app/wam.yaml: "inputs: [main.pl]\n"
    app/main.pl: "main :- write(app).\n"
    util.pl: "main :- write(util).\n"
    extra.pl: "extra(1).\n"
  steps:
    - run: wam-cc util.pl && wam-cc extra.pl && ar rc libutil.a util.wo extra.wo
    - run: wam run --manifest app/wam.yaml && wam run -L . -lutil && wam run -L . -lutil --keep extra/1 -q 'extra(X)'
      stdout: "apputilX = 1\n"

- name: an option may be repeated, and the last value counts
  program: "main.\n"
  run: wam-cc main.pl -o no.wo -o main.wo && wam build -s -s main.wo -o no.wx -o yes.wx && ls
  stdout: "main.pl\nmain.wo\nyes.wx\n"

- name: an output is not renewed unless its depfile and map are
  program: "main.\n"
  each:
    OPTION: [--depfile, --map]
  steps:
    - run: wam build main.pl $OPTION /dev/full
      status: 2
      stderr: U002
    - run: test ! -e main.wx

- name: file names in an object cannot send commands to the terminal, or forge a line
  assembly: |
    .file "a\x1b\[2J\x9b\\x202e\\nb.pl"
    .loc 3
    main/0: execute absent/0
  steps:
    - run: wam-as main.wam && wam-ld main.wo --allow-undefined --map - --why absent
      stdout-has:
        - 'exported  main.wo  a\x1b\[2J\x9b\\x202e\\xa\b.pl:3'
        - 'is called by main/0 at a\x1b\[2J\x9b\\x202e\\xa\b.pl:3'
    - run: wam-ld main.wo
      status: 2
      stderr: "a\uFFFD[2J\uFFFD\uFFFD\uFFFDb.pl:3: error[L001]"
    - run: wam-ld main.wo --message-format json
      status: 2
      stderr: '"file":"a\u001b[2J\u009b\u202e\nb.pl"'
