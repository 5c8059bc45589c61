- name: the report has a sentence, the ball and a backtrace with source lines
  program: |
    main :- mean([], M), write(M).
    mean(List, Mean) :-
        length(List, N),
        divide(0, N, Mean),
        number(Mean), write(Mean).
    divide(A, B, C) :- C is A // B.
  status: 3
  stderr:
    - "main.pl:6:[..] error[R[..]division by zero"
    - "uncaught exception: error(evaluation_error(zero_divisor),"
    - "main.pl:4:5: note: called from mean/2"
    - " 4 │     divide(0, N, Mean),"
    - "main.pl:1:9: note: called from main/0"

- name: a recursion is shown once
  program: |
    main :- down(5).
    down(0) :- throw(bottom).
    down(N) :- N > 0, M is N - 1, down(M), write(N).
  status: 3
  stderr: "called from down/1, 5 calls deep"

- name: each ISO error has a sentence
  queries: |
    ?- atom_length(_, _).
    throws atom_length/2: a variable is unbound where a value is needed
    ?- atom_length(abc, foo).
    throws expected an integer, found foo
    ?- X is foo + 1.
    throws foo/0 is not an arithmetic function
    ?- throw(error(domain_error(not_less_than_zero, -1), _)).
    throws expected a number that is not negative, found -1
    ?- no_such_thing(1).
    throws the predicate no_such_thing/1 is not defined
    ?- open(missing, read, _).
    throws the file missing does not exist
    ?- assertz(atom(_)).
    throws not permitted to modify the static procedure atom/1
    ?- throw(error(representation_error(max_arity), _)).
    throws a value cannot be represented (max arity)
    ?- throw(error(evaluation_error(float_overflow), _)).
    throws arithmetic float overflow
    ?- throw(error(uninstantiation_error(s), open/3)).
    throws open/3: expected an unbound variable, found s
    ?- number_codes(_, "1x").
    throws syntax error:
    ?- throw(error(mine, _)).
    throws error[R001]: uncaught exception: error(mine,

- name: a huge ball is cut short
  too-big-to-collect: a list of 100,000 items is live
  run: |
    wam run -g 'findall(X, between(1, 100000, X), L), throw(L)' 2> report || test $? = 3
    test $(wc -c < report) -lt 6000

- name: the commonest errors come with advice
  program: "colour(red).\n"
  queries: |
    ?- color(_).
    throws help: did you mean `colour`?
    ?- colour(_, _).
    throws help: `colour` is defined with another arity
    ?- clause(colour(_), _).
    throws declare it `public` or `dynamic`
    ?- _X = f(_X), throw(_X).
    throws representation_error(acyclic_term)

- name: the report follows what the program printed
  run: wam run -g 'write(first), nl, throw(second)' 2>&1
  status: 3
  stdout-has: "first\nwam: error["

- name: a stripped image still names its predicates
  program: "main :- inner, write(never).\ninner :- throw(oops).\n"
  run: wam build main.pl --strip && wam-vm main.wx
  status: 3
  stderr: [oops, "main/0"]
