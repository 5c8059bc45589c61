- name: the standard's examples of terms
  queries: |
    ?- functor(foo(a, b, c), N, A), functor(T, foo, 2), T = foo(1, 2), functor([_|_], '.', 2), functor(F, 1.5, 0).
    N = foo, A = 3, T = foo(1,2), F = 1.5
    ?- functor(_, foo(a), 1).
    throws error(type_error(atomic,foo(a)),functor/3)
    ?- arg(1, foo(X, b), a), \+ arg(0, foo(a), _), \+ arg(3, foo(a, b), _).
    X = a
    ?- foo(X, b) =.. [foo, a, Y], T =.. [foo, a, b], 1 =.. L.
    X = a, Y = b, T = foo(a,b), L = [1]
    ?- copy_term(_X + _X + _Y, _A + _B + _B), _A == _B, _X \== _Y, copy_term(a + Z, Z + b).
    Z = a
    ?- 1.0 @< 1, aardvark @< zebra, short @< shorter, north(a) @< foo(a, b), foo(a, _) @< foo(b, _).
    true
    ?- subsumes_term(f(_, _), f(_Z, _Z)), \+ subsumes_term(f(_Z, _Z), f(_, _)), \+ subsumes_term(g(_X), _X).
    true
    ?- term_variables(A + B + B, [B|Vs]), Vs = [b].
    A = b, B = b, Vs = [b]
    ?- unify_with_occurs_check(f(_X, _Y, _X, 1), f(a(_X), a(_Y), _Y, 2)).
    false

- name: large integers take their place in the standard order
  queries: |
    ?- _A is 2 ^ 70, _B is -_A, _C is 2 ^ 70, sort([a, _A, 0, _B, 1.0e30, _C], L).
    L = [1.0e+30,-1180591620717411303424,0,1180591620717411303424,a]
    ?- _N is 2 ^ 70, functor(_, f, _N).
    throws error(representation_error(max_arity),functor/3)
    ?- _N is 2 ^ 70, arg(_N, f(a), _).
    false

- name: built-ins end on cyclic terms
  queries: |
    ?- _X = f(_X, Y, _X), term_variables(_X, [a]), ground(_X), cyclic_term(_X), term_hash(_X, _H), integer(_H).
    Y = a
    ?- _L = [a, b|_L], \+ is_list(_L), \+ partial_list(_L), \+ length(_L, 3).
    true
    ?- _L = [a|_L], length(_L, _).
    throws error(representation_error(acyclic_term),length/2)
    ?- _L = [a|_L], atom_chars(_, _L).
    throws error(representation_error(acyclic_term),atom_chars/2)
    ?- _L = [a|_L], _ =.. _L.
    throws error(representation_error(acyclic_term),(=..)/2)
    %% These two have no consistent order.
    ?- _A = s(_B, 0), _B = s(_A, 1), length(_L, 20), maplist(=([_A, _B]), _L), append(_L, _M), msort(_M, _S), length(_S, N).
    N = 40

- name: shared parts are visited once
  program: |
    doubled(0, Leaf, Leaf) :- !.
    doubled(N, Leaf, f(T, T)) :- M is N - 1, doubled(M, Leaf, T).
  queries: |
    ?- doubled(200, X, _T), acyclic_term(_T), term_variables(_T, [a]), ground(_T).
    X = a
    ?- doubled(200, _X, _T), unify_with_occurs_check(_X, _T).
    false

- name: a term may be a million deep
  too-big-to-collect: the term is live throughout
  program: &nested |
    nested(0, Leaf, Leaf) :- !.
    nested(N, Leaf, f(T, N)) :- M is N - 1, nested(M, Leaf, T).
  queries: |
    ?- nested(1000000, _X, _T), copy_term(_T, _C), _T \== _C, subsumes_term(_T, _C), unify_with_occurs_check(_T, _C), numbervars(_T, 0, N), ground(_C), _X = '$VAR'(I).
    N = 1, I = 0

- name: a term may be fifty deep
  program: *nested
  queries: |
    ?- nested(50, _X, _T), copy_term(_T, _C), _T \== _C, subsumes_term(_T, _C), unify_with_occurs_check(_T, _C), numbervars(_T, 0, N), ground(_C).
    N = 1

- name: a cycle is found before its copy fills the memory, and sharing is no cycle
  program: |
    :- dynamic(q/1).
    copies(X, copy_term(X, _)). copies(X, assertz(q(X))). copies(X, throw(X)). copies(X, findall(X, true, _)).
    copies(X, atom_length(X, _)). copies(X, nb_setval(v, X)). copies(X, g_assign(v, X)).
    doubled(0, _) :- !.
    doubled(N, f(T, T)) :- M is N - 1, doubled(M, T).
  queries: |
    ?- setof(_E, _X^_G^_C^(( _X = f(_X, _X) ; _X = [a|_X] ), copies(_X, _G), catch(_G, error(_E, _C), true)), Errors).
    Errors = [representation_error(acyclic_term)]
    ?- doubled(12, _T), copy_term(_T, _C), term_variables(_C, [_V]), term_variables(_T, [_W]), _V \== _W.
    true

- name: sorting in place keeps the variables of the list
  queries: |
    ?- _L = [b, _, a], msort(_L), _L = [_V|Rest], var(_V).
    Rest = [a,b]
