- name: clean-up goals run once, however the goal ends
  program: |
    a(1).
    a(2).
    log(Goal, Log) :- g_assign(log, []), ignore(catch(Goal, Ball, note(Ball))), g_read(log, Log).
    note(Event) :- g_read(log, Old), append(Old, [Event], New), g_assign(log, New).
    guarded(Goal) :- setup_call_cleanup(note(setup), Goal, note(clean)).
  queries: |
    ?- log((guarded(true), note(after)), Log).
    Log = [setup,clean,after]
    ?- log(guarded(fail), Log).
    Log = [setup,clean]
    ?- log(guarded(throw(oops)), Log).
    Log = [setup,clean,oops]
    ?- log((guarded(a(_X)), note(_X), fail), Log).
    Log = [setup,1,clean,2]
    ?- log((guarded(a(_X)), note(_X), !, note(after)), Log).
    Log = [setup,1,clean,after]
    ?- log(setup_call_cleanup(fail, true, note(clean)), Log).
    Log = []
    ?- call_cleanup(true, _).
    throws error(instantiation_error,

- name: goals keep their module through control constructs
  files:
    shop.pl: |
      :- module(shop, [stock/1, prices/1, restock/1, cheap/1]).
      :- dynamic(item/1).
      price(tea, 2).
      price(jam, 5).
      stock(L) :- Goal = (item(X), X \== none ; X = end), findall(X, Goal, L).
      prices(L) :- setof(P, Item^price(Item, P), L).
      restock(X) :- assertz((item(X) :- price(X, _))).
      cheap(X) :- Goal = (price(X, _), ! ; X = none), call(Goal).
  program: |
    price(wrong, 0).
  build: shop.pl
  queries: |
    ?- restock(tea), restock(gin), stock(L).
    L = [tea,end]
    ?- prices(L).
    L = [2,5]
    ?- cheap(X).
    X = tea
    ?- assertz((shop:item(X) :- price(X, _))), stock(L), X = x.
    X = x, L = [wrong,end]
    ?- restock(tea), current_predicate(item/1).
    false

- name: bodies that are huge or cyclic
  too-big-to-collect: a body of 200,000 goals
  program: &nest |
    nest(0, Body, Body) :- !.
    nest(N, Inner, Body) :- M is N - 1, nest(M, (Inner, true), Body).
  queries: |
    ?- nest(200000, X = 1, _Body), call(_Body).
    X = 1
    ?- _Body = (true, _Body), call(_Body).
    throws error(representation_error(acyclic_term),

- name: bodies that are nested
  program: *nest
  queries: |
    ?- nest(50, X = 1, _Body), call(_Body).
    X = 1

- name: aggregate_all/3
  queries: |
    ?- aggregate_all(count, member(_, [a, b]), N), aggregate_all(count, fail, Z).
    N = 2, Z = 0
    ?- aggregate_all(sum(_X * 2), member(_X, [1, 2.5]), S).
    S = 7.0
    ?- aggregate_all(max(_X), member(_X, [1, 3, 2]), A), aggregate_all(min(_X, _W), member(_X-_W, [2-a, 1-b, 1-c]), B).
    A = 3, B = min(1,b)
    ?- aggregate_all(max(_X), fail, _).
    false
    ?- aggregate_all(bag(_X), member(_X, [b, a, b]), B), aggregate_all(set(_X), member(_X, [b, a, b]), S).
    B = [b,a,b], S = [a,b]
    ?- aggregate_all(mean(_), true, _).
    throws error(domain_error(aggregate_spec,

- name: an endless findall/3 is a resource error, and its solutions are freed
  too-big-to-collect: it fills the memory
  program: |
    main :-
        forall(between(1, 3, _), catch(findall(f(X, X, X, X, X, X), repeat, _), error(resource_error(_), _), write(full))),
        findall(f(N, N, N, N, N, N, N), between(1, 10000, N), L), length(L, Length), write(Length), nl.
  run: wam run main.pl --memory 4M
  stdout: |
    fullfullfull10000

- name: the same in little memory
  program: |
    fill :- length(Big, 500), catch(findall(Big, repeat, _), error(resource_error(_), _), write(full)).
    main :- fill, fill, findall(N, between(1, 3, N), L), write(L).
  run: wam run main.pl --memory 512K
  stdout: fullfull[1,2,3]

- name: nb_setval/2 and b_setval/2
  queries: |
    ?- ( nb_setval(v, g_array(2)), fail ; nb_getval(v, X) ).
    X = g_array(2)
    ?- nb_setval(v, 1), ( b_setval(v, f(_Y)), _Y = 2, b_getval(v, X) ; b_getval(v, X) ).
    X = f(2)
    X = 1
    ?- nb_getval(v, _).
    throws error(existence_error(variable,v),
    ?- g_assign(v, 1), g_set_bit(v, 64), g_inc(v, X).
    X = 18446744073709551618
    ?- g_assign(v, g_array(1000000000000)).
    throws error(resource_error(memory),
    ?- _A = g_array(1, _A), g_assign(v, _A).
    throws error(representation_error(max_nesting),

- name: loops over global variables run in constant memory
  too-big-to-collect: 40,000 rounds
  program: &spin |
    spin(0) :- !.
    spin(N) :- g_assign(a, f(N, N, N, N)), g_link(b, f(N)), g_assignb(c, g_array(4, N)), M is N - 1, spin(M).
    main :- spin(40000), g_read(a, A), g_read(b, B), g_read(c(3), C), write(A-B-C), nl.
  run: wam run main.pl --memory 1M
  stdout: |
    f(1,1,1,1)-f(1)-1

- name: a short loop over global variables
  program: *spin
  queries: |
    ?- spin(40), g_read(a, A), g_read(b, B), g_read(c(3), C).
    A = f(1,1,1,1), B = f(1), C = 1
