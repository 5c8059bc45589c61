- name: a built-in on terms or text answers, fails or raises, whatever its arguments
  too-big-to-collect: it makes tens of thousands of calls
  program: |
    main :-
        (   builtins(Arity, Names), member(Name, Names),
            length(Arguments, Arity), maplist(sample(Arity), Arguments), Goal =.. [Name|Arguments],
            catch(Goal, error(_, _), true),
            fail
        ;   function(Expression), catch(_ is Expression, error(_, _), true),
            fail
        ;   write(done), nl
        ).

    builtins(1, [ground, acyclic_term, is_list, numbervars, sort, msort, keysort, new_atom]).
    builtins(2, [is, <, succ, =.., copy_term, term_variables, term_hash, subsumes_term, unify_with_occurs_check,
                 sort, msort, keysort, atom_length, atom_chars, atom_codes, number_chars, number_codes, number_atom,
                 atom_number, name, char_code, lower_upper, upcase_atom, new_atom, atomic_list_concat,
                 '$must_be', '$char_class']).
    builtins(3, [plus, functor, arg, setarg, compare, numbervars, atomic_list_concat, '$atom_concat']).
    builtins(4, [sort, '$find_atom']).

    % The more arguments, the fewer samples of each.
    sample(_, X) :- member(X, [_, 0, 2, '', 'é€', [49, 50]]).
    sample(Arity, X) :- Arity =< 3, ( member(X, [-1, 1.5, f(_, a), [a-1, b|_]]) ; X is -(2 ^ 70) ).
    sample(Arity, X) :- Arity =< 2, X = [a|X].

    function(Expression) :-
        member(Name, [+, -, *, /, //, div, mod, rem, gcd, min, ^, **, <<, >>, xor, log, atan2]),
        operand(X), operand(Y), Expression =.. [Name, X, Y].
    function(Expression) :-
        member(Name, [-, abs, sign, \, msb, lsb, popcount, float, integer, round, floor, float_integer_part, log]),
        operand(X), Expression =.. [Name, X].

    operand(X) :- member(X, [0, -1, 64, -64, max_integer, 2 ^ 63 - 1, -(2 ^ 63), 2 ^ 1100, -(2 ^ 64), 0.0, 1.0e308, inf, nan]).
  run: wam run main.pl --memory 512K
  stdout: |
    done
