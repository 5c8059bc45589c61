- name: a program sees its arguments and environment, and chooses its status
  program: |
    main :-
        argument_counter(N), argument_list(L), argument_value(1, A), current_prolog_flag(argv, [_|L]),
        environ('COLOUR', C), getenv('COLOUR', C), \+ getenv('NO SUCH NAME', _), writeq([N, L, A, C]), halt(7).
  run: COLOUR=red wam run main.pl -- 'a b' 2
  status: 7
  stdout: "[3,['a b','2'],'a b',red]"

- name: commands run after what has been written
  queries: |
    ?- writeln(first), tell(f), writeln(second), tell(user), shell('cat f; exit 3', S), \+ system(false), spawn(echo, ['$a']).
    first
    second
    $a
    S = 3

- name: files and folders are made, examined and removed
  queries: |
    ?- make_directory(d), tell('d/a'), write(abc), told, rename_file('d/a', 'd/b'), directory_files(d, L), file_property('d/b', size(N)), file_property(d, type(T)), file_permission(d, [read, search]), delete_file('d/b'), unlink('d/b'), delete_directory(d), \+ file_exists(d).
    L = ['.',..,b], N = 3, T = directory
    ?- change_directory(/), working_directory(W), absolute_file_name('a/./b/../c.pl', A), decompose_file_name(A, D, S, X).
    W = (/), A = '/a/c.pl', D = '/a/', S = c, X = '.pl'
    ?- temporary_file('', t, _A), temporary_file('', t, _B), _A \== _B, \+ file_exists(_A).
    true
    ?- delete_file(missing).
    throws error(system_error('No such file or directory'),delete_file/1)

- name: random numbers keep to their range and follow the seed
  program: |
    draws(Goal, X, Xs) :- findall(X, (between(1, 200, _), Goal), Xs).
  queries: |
    ?- draws(random(-1, 2, _X), _X, _Xs), sort(_Xs, A), draws(random_between(1, 3, _Y), _Y, _Ys), sort(_Ys, B).
    A = [-1,0,1], B = [1,2,3]
    ?- draws(random(_X), _X, _Xs), sort(_Xs, [_Least|_Rest]), length(_Rest, N), last(_Rest, _Most), _Least >= 0.0, _Most < 1.0.
    N = 199
    ?- randomize, get_seed(_S), random(_A), random(_B), set_seed(_S), random(_A2), _A == _A2, _A \== _B.
    true
    ?- random(1, 1, _).
    false

- name: clocks and statistics have the usual shapes
  queries: |
    ?- statistics(runtime, [_T, _]), integer(_T), statistics(cputime, _C), float(_C), statistics(global_stack, [_U, _]), _U > 0, get_time(_N), float(_N), date_time(dt(_, _M, _, _, _, _)), between(1, 12, _M), sleep(0).
    true
    ?- statistics(weight, _).
    throws error(domain_error(statistics_key,weight),statistics/2)

- name: the sandbox leaves only the standard streams
  program: |
    outside(open(f, write, _)). outside(see(f)). outside(tell(f)). outside(append(f)).
    outside(file_exists(f)). outside(file_permission(f, read)). outside(file_property(f, _)).
    outside(delete_file(f)). outside(unlink(f)). outside(rename_file(f, g)).
    outside(make_directory(d)). outside(delete_directory(d)). outside(directory_files('.', _)).
    outside(working_directory(_)). outside(change_directory('.')). outside(absolute_file_name(f, _)).
    outside(temporary_file('', t, _)). outside(environ(_, _)). outside(getenv('HOME', _)).
    outside(shell(true)). outside(system(true, _)). outside(spawn(true, [])). outside(prolog_pid(_)).
    outside(popen(true, read, _)).
    refused(Goal) :- catch((Goal, fail), error(permission_error(leave, sandbox, _), _), true).
    main :- outside(Goal), \+ refused(Goal), writeln(Goal), fail.
    main :- read(X), format(atom(A), '~w', [X]), writeln(A).
  run: echo kept >f; wam run main.pl --sandbox; cat f
  stdin: inside.
  stdout: "inside\nkept\n"

- name: a stream may lead to or from a command
  queries: |
    ?- popen('echo "a(1)."', read, _S), read(_S, A), read(_S, B), close(_S).
    A = a(1), B = end_of_file
    ?- writeln(first), popen(sort, write, _S), format(_S, 'b~na~n', []), close(_S), writeln(last).
    first
    a
    b
    last
    true
    %% Closing does not wait for output that never ends.
    ?- popen(yes, read, _S), get_char(_S, C), close(_S).
    C = y
