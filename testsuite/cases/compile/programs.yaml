- name: a cut in a condition stays in the condition
  program: |
    t(R) :- ( (no ; !) -> R = yes ; R = none ).
    no :- fail.
    u(X) :- ( m(X), ! -> true ; X = none ).
    u(last).
    v(X) :- catch((m(X), !), _, true).
    v(last).
    w(X) :- ( m(X) *-> true ; X = none ).
    x(X) :- ( m(X), X > 1, ! ; X = none ).
    x(last).
    m(1). m(2). m(3).
  queries: |
    ?- t(R).
    R = yes
    ?- u(X).
    X = 1
    X = last
    ?- v(X).
    X = 1
    X = last
    ?- w(X).
    X = 1
    X = 2
    X = 3
    ?- x(X).
    X = 2

- name: a variable first met in one arm is free after the other
  program: |
    p(R) :- ( X = 1 ; true ; q(Y), X = Y ), ( var(X) -> R = free ; R = X ).
    n(R) :- \+ ( X = 1, fail ), ( var(X) -> R = free ; R = X ).
    c(R) :- catch(( X = 1, throw(ball) ), ball, true), ( var(X) -> R = free ; R = X ).
    q(2).
  queries: |
    ?- p(R).
    R = 1
    R = free
    R = 2
    ?- n(R).
    R = free
    ?- c(R).
    R = free

- name: faults in inline goals are raised when they run
  program: |
    function(E) :- catch(_ is nothing(1) + 2, error(E, _), true).
    atom_operand(E) :- catch(1 < a, error(E, _), true).
    unbound(E) :- catch(_ is _ + 1, error(E, _), true).
    no_goal(E) :- catch(\+ (fail, 1), error(E, _), true).
    list(X) :- X is [3] + 1.
  queries: |
    ?- function(E).
    E = type_error(evaluable,nothing/1)
    ?- atom_operand(E).
    E = type_error(evaluable,a/0)
    ?- unbound(E).
    E = instantiation_error
    ?- no_goal(E).
    E = type_error(callable,(fail,1))
    ?- list(X).
    X = 4

- name: grammar rules with cut, negation and pushback
  program: |
    digits([D|T]) --> digit(D), !, digits(T).
    digits([]) --> [].
    digit(D) --> [D], { integer(D) }.
    peek(X), [X] --> [X].
    word(X) --> \+ digit(_), peek(X).
  queries: |
    ?- phrase(digits(Ds), [1, 2, a], Rest).
    Ds = [1,2], Rest = [a]
    ?- phrase(word(X), [a, b], Rest).
    X = a, Rest = [a,b]
    ?- phrase(word(_), [1], _).
    false

- name: clauses that are apart are all kept
  program: |
    c(a).
    d(x).
    c(b).
  stderr: [C011, "main.pl:3", "main.pl:1"]
  queries: |
    ?- c(X).
    X = a
    X = b

- name: a used module brings its operators, and calls back into its caller
  files:
    main.pl: |
      :- module(main, []).
      :- use_module(twice).
      :- initialization((twice say(a), nl)).
      :- say(first).
      say(X) :- write(X).
    twice.pl: |
      :- module(twice, [op(200, fy, twice), (twice)/1]).
      :- meta_predicate(twice(0)).
      twice(Goal) :- Goal, say(-), Goal.
      say(X) :- write([X]).
  run: wam run main.pl
  stdout: |
    firsta[-]a

- name: assembly text assembles to the same code
  program: |
    :- dynamic(seen/1).
    seen(X) :- X.
    kind(1, one).
    kind(f(X), Y) :- ( X > 0 -> Y is X // 2 ; catch(kind(X, Y), _, fail) ).
    kind(_, 'any other').
  run: |
    wam-cc main.pl -o direct.wo
    wam-cc -S main.pl -o main.wam
    wam-as main.wam -o assembled.wo
    wam-objdump --asm direct.wo > direct.txt
    wam-objdump --asm assembled.wo | cmp - direct.txt

- name: a term too large to build from the inside out is the same term
  too-big-to-collect: it holds long lists
  run: |
    list=$(awk 'BEGIN { for (i = 1; i <= 3000; i++) printf "f(%d, X), ", i; print "X" }')
    echo "head([$list], w($list), X). body(R, X) :- same([$list]-w($list), R). same(T, T)." > main.pl
    wam run main.pl -g 'head(L, W, x), body(R, x), R == L-W, W =.. [_|L], arg(3000, W, A), write(A), nl'
  stdout: |
    f(3000,x)

- name: a directive that consults a file has it linked
  files: {one.pl: ":- op(700, xfx, likes).\nann likes bob.\n", two.pl: "two.\n"}
  program: ":- consult(one).\n:- [two].\nmain :- two, ann likes Whom, write(Whom).\n"
  stdout: bob
