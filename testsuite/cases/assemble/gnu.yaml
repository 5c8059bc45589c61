# The unchanged output of GNU Prolog's pl2wam.

- name: the classic programs assemble and verify without a word
  needs: [pl2wam, ExamplesPl]
  each:
    OPTION: ["", --fast-math, --no-inline, --no-reorder, --no-reg-opt, --min-reg-opt, --no-opt-last-subterm,
      --keep-void-inst, --wam-for-byte-code]
  run: |
    for program in "$EXAMPLES_PL"/*.pl; do
      pl2wam $OPTION "$program" -o main.wam > pl2wam.log
      wam-as main.wam
    done

- name: control, arithmetic and stored clauses
  needs: [pl2wam]
  each:
    OPTION: ["", --no-inline, --wam-for-byte-code]
  program: |
    :- op(700, xfx, likes).
    :- dynamic(d/1).
    :- public(p/2).
    d(1) :- !.
    d(2).
    p(X, [X, f(Y, 1.5), Y]).
    show(X) :- writeq(X), nl.
    :- initialization((findall(X, d(X), L), show(L) ; true)).
    :- initialization((clause(p(a, [A, f(b, F), B]), Body), show(A/F/B/Body) ; true)).
    :- initialization(main).
    main :-
        atom_length('añ€', N), show(N),
        X is -7 // 2 + (-7 mod 2) * 10 + (1 << 4), show(X),
        catch(throw(x likes y), Ball, show(Ball)),
        ( member(Y, [1, 2]), Y > 1 *-> show(Y) ; show(none) ).
  run: |
    pl2wam $OPTION main.pl -o main.wam
    wam run main.wam
  stdout: |
    [1]
    a/1.5/b/true
    3
    23
    x likes y
    2

- name: an atom may hold NUL
  assembly: |
    predicate(nul/1,1,static,private,monofile,global,[
        get_atom('a\x0\b',0),
        proceed]).
  queries: |
    ?- nul(_A), atom_length(_A, N).
    N = 3

- name: multifile clauses gather in link order
  needs: [pl2wam]
  run: |
    for name in a b c; do
      echo ":- multifile(h/1). h($name)." > $name.pl
      pl2wam $name.pl
    done
    wam run a.wam b.wam c.wam -q 'h(X)'
  stdout: |
    X = a
    X = b
    X = c

- name: a link error names the Prolog source
  needs: [pl2wam]
  program: |
    helper(_).

    main :- helpr(1).
  run: pl2wam main.pl && wam build main.wam
  status: 2
  stderr: ["main.pl:3", helper/1]

- name: a foreign predicate is refused
  needs: [pl2wam]
  program: |
    :- foreign(beep(+integer)).
  run: pl2wam main.pl && wam-as main.wam
  status: 2
  stderr: [A009, "`beep`", "main.wam:"]
