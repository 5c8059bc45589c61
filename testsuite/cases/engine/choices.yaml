# `call_det/2` says whether a solution leaves a choice point.
- name: keys and comparisons that exclude the other clauses leave no choice point
  program: |
    colour(1, red). colour(2, green). colour(3, blue).
    sign(X, minus) :- X < 0.
    sign(X, zero) :- X =:= 0.
    sign(X, plus) :- X > 0.
    kind(X, K) :- var(X), K = variable.
    kind(X, K) :- nonvar(X), K = value.
    token([open|_], 1). token([close|_], 2). token([word(_)|_], 3).
    last_of(_, X, X). last_of([Y|Ys], X, _) :- last_of(Ys, X, Y).
  steps:
    - run: |
        unset WAM_LITERAL WAM_NO_OPTIMISE
        for goal in 'colour(_, red)' 'sign(-4, _)' 'sign(0.0, _)' 'kind(_, _)' 'token([open], _)' 'last_of([], _, a)' 'colour(_, _)'
        do wam run main.pl -q "once(call_det($goal, Last))"; done
      stdout: |
        Last = true
        Last = true
        Last = true
        Last = true
        Last = true
        Last = true
        Last = false

- name: a guard that fails late undoes its bindings
  program: |
    pick(f(X, a), g(X, b), first) :- !.
    pick(f(_, _), g(_, _), second).
    same(X, X, yes) :- !.
    same(_, _, no).
    small(X, [X|_]) :- X < 10, !.
    small(_, _).
  also-pl2wam: true
  queries: |
    ?- pick(f(1, A), g(B, c), W).
    W = second
    ?- same(f(X, Y, 1), f(a, b, 2), R).
    R = no
    ?- small(20, L).
    true
    ?- small(1 + 2, L).
    L = [1+2|_A]
    ?- small(_, []).
    true
    ?- small(_, _).
    throws error(instantiation_error,(<)/2)

- name: a switch that leaves out a clause that would match keeps its meaning
  assembly: |
    p/2:  switch_on_term All, Two, fail, fail
    All:  try_me_else Next
          get_constant one, A2
          proceed
    Next: trust_me
    Two:  get_constant two, A2
          proceed
  queries: |
    ?- p(_, X).
    X = one
    X = two
    ?- p(a, X).
    X = two
    ?- p([a], X).
    false

- name: a forged cut level removes only choice points of its own run
  assembly: |
    forge/1: cut A1
             proceed
  queries: |
    ?- member(X, [1, 2]), forge(0).
    X = 1
    ?- member(X, [1, 2]), forge(1152921504606846975).
    X = 1
    X = 2
    ?- forge(level).
    throws type_error(cut_level,level)

- name: goals that are written out in a meta-call keep their meaning
  program: |
    odd(1). odd(3).
    all(L) :- findall(X-K, ( between(1, 4, X), ( odd(X) -> K = odd ; K = even ; K = again ), \+ X = 4 ), L).
    local(X) :- call(( member(X, [1, 2]), ! )).
    local(3).
    late(G) :- call(( fail, G )).
  also-pl2wam: true
  queries: |
    ?- all(L).
    L = [1-odd,2-even,2-again,3-odd]
    ?- local(X).
    X = 1
    X = 3
    ?- late(1).
    throws type_error(callable,
