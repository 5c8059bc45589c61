# What compilers emit passes without a word.

- name: the classic programs pass under every option of pl2wam
  needs: [pl2wam, ExamplesPl]
  each: &options
    OPTIONS:
      - ""
      - --fast-math
      - --no-inline
      - --no-reorder
      - --min-reg-opt
      - --no-reg-opt
      - --no-opt-last-subterm
      - --keep-void-inst
      - --no-inline --no-reg-opt --no-opt-last-subterm --no-reorder --keep-void-inst
  run: |
    cp "$EXAMPLES_PL"/*.pl .
    for source in *.pl; do
        pl2wam $OPTIONS "$source" > pl2wam.log
        wam-as "${source%.pl}.wam"
    done

- name: awkward clauses pass under every option of pl2wam
  needs: [pl2wam]
  each: *options
  program: &awkward |
    dead(X) :- q(X), fail, r(X), !.
    dead(X) :- ( fail ; q(X) ), q(X).
    dead(f(_, g(_))) :- a = b, q(1).
    dead(X) :- f(X, 1) = f(_, 2), q(X).
    void(_, X, _) :- r(X, a, b).
    ignored(_) :- q(a).
    floats(f(1.5, g(2.5, X)), [0.5|X]) :- q(h(1.0, [2.0, X], 3.0)).
    aliased :- q(1), X = Y, q(f(X)), q(Y).
    unsafe :- r(X, Y, Z), r(Y, X, Y), r(f(Z), X, X).
    unsafe :- q(1), X = Y, q(X), r(Y, X, Y).
    unsafe :- r(X, Y, _), var(X), Y = X, r(X, Y, X).
    unsafe :- q(X), X == a.
    cuts(X) :- q(X), !, ( q(1) -> ! ; q(2), ! ), ( q(X), ! -> q(3) ), \+ q(X).
    cuts(X) :- ( q(X) *-> q(Y) ; q(Y) ), ( q(Y) *-> q(X) ).
    keys(a). keys(1). keys(1.5). keys([]). keys(_). keys([_]). keys(f(_)). keys(a). keys(g(_, _)). keys(1).
    sums(X, Y) :- Z is X * 2 + Y, q(Z), W is Z - 1, W > X, functor(T, f, W), arg(1, T, A), q(A-T).
    guarded(X) :- catch(q(X), oops(Y), q(Y)), throw(X), q(Y).
    swap(A, B, C) :- r(C, A, B).
    :- dynamic(stored/1).
    stored(1) :- !.
    stored(f(X)) :- ( q(X) ; r(X, _, _) ).
    :- initialization(( q(X), ! ; q(X) )).
    q(_).
    r(_, _, _).
  run: |
    pl2wam $OPTIONS main.pl > pl2wam.log
    wam-as main.wam

- name: awkward clauses pass from wam-cc
  program: *awkward
  run: wam-cc main.pl
