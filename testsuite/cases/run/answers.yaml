# What -q prints.

- name: bindings are quoted, in order of first occurrence
  queries: |
    ?- R = [b], X = a.
    R = [b], X = a
    ?- X = 'it''s', Y = "ab", Z = 'añ€', W = [].
    X = [..], Y = [97,98], Z = 'añ€', W = []
    ?- X is 2 ^ 100, Y = -0.0, Z = 2.5.
    X = 1267650600228229401496703205376, Y = -0.0, Z = 2.5
    ?- X = '$VAR'(1).
    X = '$VAR'(1)

- name: a value is bracketed so that the line reads back
  queries: |
    ?- X = (a :- b), Y = (a, b), Z = (a = b), W = 1 + 2.
    X = (a:-b), Y = (a,b), Z = (a=b), W = 1+2

- name: true, false, and one line for each answer
  queries: |
    ?- true ; true.
    true
    true
    ?- fail.
    false
    ?- X = 1 ; Y = 2 ; fail.
    X = 1
    Y = 2

- name: unbound variables keep their names, and new ones get some
  queries: |
    ?- var(X).
    true
    ?- X = Y.
    X = Y
    ?- X = f(Y, _Z, Y).
    X = f(Y,_Z,Y)
    ?- _Hidden = 1, X = _Other.
    true
    ?- length(L, 2), L = [_, _A].
    L = [_B,_A]

- name: a cyclic answer ends
  queries: |
    ?- X = f(X).
    X = f(X)
    ?- _C = [a|_C], X = g(_C).
    X = g([a|_A]), _A = [a|_A]

- name: the program's operators and flags hold in queries and answers
  program: ":- op(700, xfx, likes).\n:- initialization(set_prolog_flag(double_quotes, atom)).\n"
  queries: |
    ?- X = [kim likes "tea"].
    X = [kim likes tea]

- name: an answer starts a line of its own
  queries: |
    ?- member(X, [1, 2]), write(x).
    x
    X = 1
    x
    X = 2

- name: answers before an exception are kept
  queries: |
    ?- X = 1 ; throw(late).
    X = 1
    throws late

- name: --limit looks for no further answer
  run: wam run -q 'member(X, [1, 2]) ; throw(too_far)' --limit 2
  stdout: "X = 1\nX = 2\n"

- name: a query that does not parse is refused at its place
  steps:
    - {run: "wam run -q 'member(X [a])'", status: 2, stderr: ["<query>:1:10: error[S008]", "1 │ member(X [a])"]}
    - {run: wam run -q 'true. fail.', status: 2, stderr: "<query>:1:7: error["}
    - {run: wam run -q '', status: 2, stderr: "error["}

- name: a query may be written as at a top level
  run: wam run -q '?- X = 1.'
  stdout: "X = 1\n"
