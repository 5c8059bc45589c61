- name: read_term lists variables and stops after the full stop
  files:
    in.txt: "foo(A+Roo, A+_, _B). term2.\nbad term. 'x.y'. 0'. . open"
  queries: |
    ?- open('in.txt', read, _S), read_term(_S, _T, [variables(_Vs), variable_names(_Ns), singletons(_Ss)]), _Vs = [1,2,3,4], T = _T, Ns = _Ns, Ss = _Ss, get_code(_S, C).
    T = foo(1+2,1+3,4), Ns = ['A'=1,'Roo'=2,'_B'=4], Ss = ['Roo'=2,'_B'=4], C = 32
    ?- see('in.txt'), read(_), read(_), catch(read(_), error(E, _), true), read(A), read(B), \+ read_term(_, [syntax_error(fail)]), read(C).
    E = syntax_error('in.txt:2:5: expected an operator or a full stop'), A = 'x.y', B = 46, C = end_of_file
    ?- read_term(_, [loudly]).
    throws error(domain_error(read_option,loudly),read_term/2)
    ?- read(user_output, _).
    throws error(permission_error(input,stream,user_output),read/2)

- name: terms are read from text and written to it
  queries: |
    ?- read_term_from_atom('f(X, Y, X).', f(1, 2, Z), []), read_from_codes("a+b", T), atom_to_term('g(V)', g(1), Bs).
    Z = 1, T = a+b, Bs = ['V'=1]
    ?- term_to_atom(f('A', 1), A), term_to_atom(T, 'p :- q').
    A = 'f(''A'',1)', T = (p:-q)
    ?- write_to_atom(A, 'a b'+1), writeq_to_chars(B, 'A'), write_canonical_to_codes(C, -a), format_to_atom(D, '~w!', [x]).
    A = 'a b+1', B = ['''','A',''''], C = [45,40,97,41], D = 'x!'
    ?- with_output_to(atom(A), (write(a), with_output_to(codes(B, [0]), write(b)), write(c))).
    A = ac, B = [98,0]
    ?- \+ with_output_to(atom(_), (write(a), fail)), catch(with_output_to(atom(_), throw(x)), x, true), writeln(back), findall(_S, current_stream(_S), [_,_,_]).
    back
    true
    ?- open_output_atom_stream(_W), write(_W, 'a. b.'), close_output_atom_stream(_W, _A), open_input_atom_stream(_A, _R), read(_R, X), read(_R, Y).
    X = a, Y = b

- name: write_term obeys its options
  program: |
    :- initialization(main).
    show(Term, Options) :- write_term(Term, Options), nl.
    main :-
        show([1, 'a b'], []), show([1, 'a b'], [quoted(true)]), show([1]+2, [ignore_ops(true), quoted(true)]),
        show('$VAR'(27), [numbervars(true)]), show('$VAR'(27), [quoted(true)]),
        show(f(X, Y, X), [variable_names(['X'=X, 'Y'=Y, 'Z'=X])]),
        show((a, b), [priority(999)]), show([1, 2, 3, 4, 5], [max_depth(3)]), show(f(a+b, c), [space_args(true)]).
  stdout: |
    [1,a b]
    [1,'a b']
    +('.'(1,[]),2)
    B1
    '$VAR'(27)
    f(X,Y,X)
    (a,b)
    [1,2,...]
    f(a + b, c)

- name: write_term checks its options
  queries: |
    ?- write_term(1, [quoted(true)|_]).
    throws error(instantiation_error,write_term/2)
    ?- write_term(1, [quoted(yes)]).
    throws error(domain_error(write_option,quoted(yes)),write_term/2)
    ?- write_term(1, 2).
    throws error(type_error(list,2),write_term/2)
    ?- write_term(1, [variable_names([1=a])]).
    throws error(domain_error(write_option,variable_names([1=a])),write_term/2)

- name: print offers each part to portray/1
  program: |
    :- initialization(main).
    portray(secret(_)) :- write('<hidden>').
    main :- print(f([secret(1), 'a b'], secret(2))), nl, format('~p~t~12|~w~n', [secret(3), secret(4)]).
  stdout: |
    f([<hidden>,a b],<hidden>)
    <hidden>    secret(4)

- name: portray_clause lays a clause out
  program: |
    :- initialization(main).
    main :-
        portray_clause((p(X, _, 'A', [1, 2]) :- q(X, Y), ( Y > 1 -> r, s ; \+ t ; ( u ; v ), w ))),
        portray_clause((a :- true)), portray_clause(*).
  stdout: "p(A, _, 'A', [1, 2]) :-\n\tq(A, B),\n\t(   B > 1 ->\n\t    r,\n\t    s\n\t;   \\+ t\n\t;   (   u\n\t    ;   v\n\t    ),\n\t    w\n\t).\na.\n* .\n"

- name: writing a cyclic term is an error
  queries: |
    ?- _X = f(_X), write(_X).
    throws error(representation_error(acyclic_term),write/1)
    ?- _X = [a|_X], format('~q', [_X]).
    throws error(representation_error(acyclic_term),format/2)
    ?- _X = _X+1, writeq(_X).
    throws error(representation_error(acyclic_term),writeq/1)
    ?- _X = (a, _X), portray_clause((p :- _X)).
    throws error(representation_error(acyclic_term),portray_clause/1)
    ?- _X = f(_X), write_term(_X, [max_depth(2)]), nl.
    f(f(...))
    true

- name: text that outgrows the memory limit is a resource error
  program: |
    double(0, T, T) :- !.
    double(N, T, R) :- M is N - 1, double(M, f(T, T), R).
    spill :- write(aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa), spill.
    try(Goal) :- catch(Goal, error(E, _), writeln(E)).
    main :- double(80, a, T), try(write(T)), try(format('~*c', [1000000000000, 0'a])), try(with_output_to(atom(_), spill)).
  run: wam run main.pl --memory 2M
  stdout: "resource_error(memory)\nresource_error(memory)\nresource_error(memory)\n"

- name: a term a million deep is written and read back
  too-big-to-collect: the term stays live
  program: &deep |
    deep(0, T, T) :- !.
    deep(N, T, R) :- M is N - 1, deep(M, s(T), R).
    main :- deep(1000000, z, T), tell(f), writeq(T), write('.'), told, see(f), read(U), T == U, file_property(f, size(N)), writeln(N).
  stdout: "3000002\n"

- name: a term fifty deep is written and read back
  program: *deep
  queries: |
    ?- deep(50, z, _T), tell(f), writeq(_T), write('.'), told, see(f), read(_U), _T == _U.
    true

- name: op/3 changes how terms are read and written
  queries: |
    ?- op(700, xfx, [likes, hates]), read_from_atom('a likes b', T), current_op(P, S, hates).
    T = (a likes b), P = 700, S = xfx
    ?- op(0, yfx, +), writeq(+(1, 2)), nl, current_op(P, S, +).
    +(1,2)
    P = 200, S = fy
    ?- op(1201, xfy, a).
    throws error(domain_error(operator_priority,1201),op/3)
    ?- op(30, yfy, a).
    throws error(domain_error(operator_specifier,yfy),op/3)
    ?- op(30, xfy, 0).
    throws error(type_error(list,0),op/3)
    ?- op(1000, xfy, ',').
    throws error(permission_error(modify,operator,','),op/3)
    ?- op(999, xfy, '|').
    throws error(permission_error(create,operator,'|'),op/3)
    ?- catch(op(50, yf, [first, *]), error(E, _), true), \+ current_op(_, _, first).
    E = permission_error(create,operator,*)
    ?- current_op(_, _, 5).
    throws error(type_error(atom,5),current_op/3)

- name: flags are checked and obeyed
  queries: |
    ?- current_prolog_flag(bounded, B), current_prolog_flag(unknown, U), current_prolog_flag(double_quotes, D).
    B = false, U = error, D = codes
    ?- set_prolog_flag(double_quotes, chars), read_from_atom('"ab"', T).
    T = [a,b]
    ?- set_prolog_flag(unknown, fail), \+ nothing(1).
    true
    ?- char_conversion(x, y), read_from_atom(x, A), set_prolog_flag(char_conversion, on), read_from_atom('f(x, ''x'')', B), current_char_conversion(x, C).
    A = x, B = f(y,x), C = y
    ?- set_prolog_flag(date, today).
    throws error(domain_error(prolog_flag,date),set_prolog_flag/2)
    ?- set_prolog_flag(debug, trace).
    throws error(domain_error(flag_value,debug+trace),set_prolog_flag/2)
    ?- set_prolog_flag(max_arity, 40).
    throws error(permission_error(modify,flag,max_arity),set_prolog_flag/2)
    ?- current_prolog_flag(5, _).
    throws error(type_error(atom,5),current_prolog_flag/2)

- name: an unknown procedure can be a warning
  program: "main :- set_prolog_flag(unknown, warning), ( nothing(1) -> writeln(yes) ; writeln(no) )."
  run: wam build main.pl --allow-undefined -o main.wx 2>/dev/null; wam-vm main.wx
  stdout: "no\n"
  stderr: unknown procedure nothing/1

- name: an operator may come and go for ever
  run: wam run --memory 256K -g 'forall(between(1, 1500, _), ( op(200, xfy, a), op(0, xfy, a) ))'
