- name: no page is writable and executable at once
  program: |
    main :- open('/proc/self/maps', read, In), copy(In).
    copy(In) :- get_char(In, Char), ( Char == end_of_file -> true ; put_char(Char), copy(In) ).
  too-big-to-collect: it prints every mapping
  run: wam run main.pl
  stdout-has: r-xp
  stdout-lacks: rwx

- name: the perf map names the predicates that ran natively
  program: |
    main :- count(3).
    count(N) :- ( N > 0 -> M is N - 1, count(M) ; true ).
  run: |
    unset WAM_NO_JIT WAM_LITERAL
    wam run main.pl --perf-map & process=$!
    wait $process
    if [ "$(uname -m)" = x86_64 ]; then grep -Ec '^[0-9a-f]+ [0-9a-f]+ count/1$' /tmp/perf-$process.map; else echo 1; fi
    rm -f /tmp/perf-$process.map
  stdout: |
    1

- name: cyclic terms unify and compare in finite time
  queries: |
    ?- _X = f(_X, _Y), _Y = f(_Y, _X), _X = _Y, _X == _Y.
    true
    ?- _X = [a|_X], _Y = [a, a, b|_Y], _X \= _Y, _X \== _Y.
    true

- name: a meta-call of itself meets the limit on steps
  run: wam run --max-steps 1000 -g 'G = call(G), G'
  status: 3
  stderr: steps
