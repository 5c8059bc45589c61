- name: join.wam
  steps:
    - run: wam run "$ROOT/examples/join.wam" -q 'join([a], [b], R)'
      stdout: "R = [a,b]\n"
    - run: wam run "$ROOT/examples/join.wam" -q 'join(X, Y, [a,b])'
      stdout: |
        X = [], Y = [a,b]
        X = [a], Y = [b]
        X = [a,b], Y = []

- name: unsound.wam
  run: wam-as "$ROOT/examples/unsound.wam" -o unsound.wo
  status: 2
  stderr: ["unsound.wam:12:[..] error[V", "unsound.wam:20:[..] error[V"]

- name: pi.pl
  steps:
    - run: wam run "$ROOT/examples/pi.pl"
      stdout: "31415926535897932384626433832795028841971693993751\n"
    - run: wam build "$ROOT/examples/pi.pl" --standalone -o pi
    # The six nines at the 762nd decimal.
    - run: ./pi 768 | cut -c 760-
      stdout: "134999999\n"

- name: regex.pl
  steps:
    - run: wam run "$ROOT/examples/regex.pl" -- 'a(b|cd)*e' > match.wam
    - run: wam run match.wam -q 'match([a,c,d,b,e])'
      stdout: "true\n"
    - run: wam run match.wam -q 'match([a,c,e])'
      stdout: "false\n"
      status: 1
    - run: wam run match.wam -q 'Word = [_,_,_,_], match(Word)'
      stdout: |
        Word = [a,b,b,e]
        Word = [a,c,d,e]
    - run: wam run "$ROOT/examples/regex.pl" -- '(a*)*.' | wam run - -q 'match([a,a,z])' --limit 1
      stdout: "true\n"

- name: routes
  needs: [make, ar]
  steps:
    - run: cp "$ROOT"/examples/routes/Makefile "$ROOT"/examples/routes/*.pl "$ROOT"/examples/routes/*.wam . && make -s
    - run: ./routes harbour summit
      runs-program: true
      stdout: "harbour -> village -> orchard -> quarry -> summit: 90 minutes\n"
    - run: ./routes harbour moon
      stderr: no way leads from harbour to moon
      status: 1
    - run: make -q && make -n -W map.pl
      stdout: |
        wam-cc map.pl [..]
        wam-ld [..]

- name: account.pam
  run: wam run "$ROOT/examples/account.pam"
  stdout: "refused(500)\nclosed(70)\n"
